import { lazy } from 'react';
import type { Command } from '../commands/command';
import { openDialog } from '../shell/dialog';
import { runTask } from '../state/tasks';
import { newProject, projectWorker, saveProjectFile } from './projects';
import { currentProject } from './work';

const ProjectsDialog = lazy(() => import('./ProjectsDialog'));
const LinkDialog = lazy(() => import('./LinkDialog'));

const group = 'File';

async function shareLink(): Promise<void> {
  const project = { ...currentProject(), runs: [] };
  const link = await runTask('Making the link…', () =>
    projectWorker.call((service) => service.writeLink(project)),
  );
  if (link) openDialog(<LinkDialog link={link} />);
}

export const SAVED_PROJECTS: Command = {
  group,
  label: 'Saved projects…',
  run: () => openDialog(<ProjectsDialog />),
};

export const PROJECT_COMMANDS: readonly Command[] = [
  { group, label: 'New project', divided: true, run: newProject },
  SAVED_PROJECTS,
  { group, label: 'Save the project to a file', keys: ['Mod+S'], run: saveProjectFile },
  { group, label: 'Share the clip as a link…', run: shareLink },
];
