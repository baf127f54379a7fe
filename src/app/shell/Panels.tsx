import { ActionIcon, Tabs } from '@mantine/core';
import { IconChevronDown, IconChevronUp } from '@tabler/icons-react';
import { Suspense, type ReactNode } from 'react';
import { BOTTOM_PANELS, SIDE_PANELS, type PanelTab } from '../panels/panels';
import { Scores } from '../panels/Scores';
import { useView } from '../state/view';
import { Timeline } from '../timeline/Timeline';
import { Fallible } from './Fallible';

interface Props {
  readonly tabs: readonly PanelTab[];
  readonly open?: string;
  readonly onOpen: (id?: string) => void;
  readonly foldable?: boolean;
}

export function PanelTabs({ tabs, open, onOpen, foldable }: Props): ReactNode {
  return (
    <Tabs
      className="panel-tabs"
      value={open ?? null}
      onChange={(id) => onOpen(id ?? undefined)}
      allowTabDeactivation={foldable}
      keepMounted={false}
    >
      <Tabs.List>
        {tabs.map(({ id, label, Badge }) => (
          <Tabs.Tab key={id} value={id} rightSection={Badge && <Badge />}>
            {label}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {tabs.map(({ id, Panel }) => (
        <Tabs.Panel key={id} value={id} tabIndex={0}>
          <Fallible>
            <Suspense>
              <Panel />
            </Suspense>
          </Fallible>
        </Tabs.Panel>
      ))}
    </Tabs>
  );
}

export function SidePanel(): ReactNode {
  const open = useView(({ sideTab }) => sideTab);
  return (
    <aside className="side-panel" aria-label="Scores and settings">
      <Scores />
      <PanelTabs tabs={SIDE_PANELS} open={open} onOpen={(sideTab = open) => useView.setState({ sideTab })} />
    </aside>
  );
}

export function BottomPanel(): ReactNode {
  const open = useView(({ bottomTab }) => bottomTab);
  const onOpen = (bottomTab?: string): void => useView.setState({ bottomTab });
  return (
    <aside className="bottom-panel" aria-label="Details" data-open={open}>
      <PanelTabs tabs={BOTTOM_PANELS} open={open} onOpen={onOpen} foldable />
      <Timeline />
      <ActionIcon
        className="fold"
        size="sm"
        aria-label="Details panel"
        aria-expanded={open !== undefined}
        onClick={() => onOpen(open ? undefined : BOTTOM_PANELS[0].id)}
      >
        {open ? <IconChevronDown size={16} /> : <IconChevronUp size={16} />}
      </ActionIcon>
    </aside>
  );
}
