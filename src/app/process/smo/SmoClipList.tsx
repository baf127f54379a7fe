import { ActionIcon, Button, Menu } from '@mantine/core';
import { IconPlus, IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { attempt } from '../../commands/command';
import { chooseFiles } from '../../files/browser-files';
import { Section } from '../../forms/Section';
import { useDocument } from '../../state/document';
import { runName, useRuns } from '../../state/runs';
import { addClipFiles, addClipOfRun, removeClip, useFurtherClips } from './smo-clips';

function AddMenu(): ReactNode {
  const { clips } = useFurtherClips();
  const target = useDocument(({ document }) => document.target);
  const listed = new Set([target, ...clips.map(({ clip }) => clip.target)]);
  // Of the runs on one target, the newest stands for them all.
  const latest = new Map(useRuns(({ runs }) => runs).map((run) => [run.request.target, run]));
  const runs = [...latest.values()].filter(({ request }) => !listed.has(request.target));
  return (
    <Menu position="bottom-start">
      <Menu.Target>
        <Button size="compact-xs" variant="default" leftSection={<IconPlus size={12} />}>
          Add clips
        </Button>
      </Menu.Target>
      <Menu.Dropdown className="smo-add-menu">
        <Menu.Item onClick={async () => addClipFiles(await chooseFiles({ multiple: true }))}>
          From files…
        </Menu.Item>
        <Menu.Label>{runs.length > 0 ? 'From runs' : 'No run is of another clip'}</Menu.Label>
        {runs.map((run) => (
          <Menu.Item key={run.id} onClick={() => attempt(() => addClipOfRun(run))}>
            {run.clipName} ({runName(run)})
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}

/** The clips that the source must serve. */
export function SmoClipList(): ReactNode {
  const { clips } = useFurtherClips();
  const name = useDocument(({ document }) => document.name);
  return (
    <Section title="Clips" action={<AddMenu />}>
      <ul className="smo-clips">
        <li className="spread">
          <span title={name}>{name}</span> <span className="note">open</span>
        </li>
        {clips.map((clip, i) => (
          <li key={i} className="spread">
            <span title={clip.name}>{clip.name}</span>
            <ActionIcon size="xs" aria-label={`Remove ${clip.name}`} onClick={() => removeClip(clip)}>
              <IconX size={12} />
            </ActionIcon>
          </li>
        ))}
      </ul>
    </Section>
  );
}
