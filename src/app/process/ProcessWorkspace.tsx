import type { ReactNode } from 'react';
import ProcessPanel from '../panels/ProcessPanel';
import { Fallible } from '../shell/Fallible';
import { PanelTabs } from '../shell/Panels';
import { useView } from '../state/view';
import { PROCESS_VIEWS } from './views';
import './process.css';

const TABS = PROCESS_VIEWS.map(({ id, label, View }) => ({ id, label, Panel: View }));

export default function ProcessWorkspace(): ReactNode {
  const open = useView(({ processTab }) => processTab);
  return (
    <>
      <main className="process-views">
        <PanelTabs tabs={TABS} open={open} onOpen={(processTab = open) => useView.setState({ processTab })} />
      </main>
      <aside className="side-panel process-settings" aria-label="Process settings">
        <Fallible>
          <ProcessPanel />
        </Fallible>
      </aside>
    </>
  );
}
