import { ActionIcon, Button } from '@mantine/core';
import { IconDownload, IconTrash } from '@tabler/icons-react';
import { useEffect, useState, type ReactNode } from 'react';
import { messageOf } from '../../core/errors';
import { attempt } from '../commands/command';
import { download } from '../files/browser-files';
import { formatBytes, formatNumber } from '../format';
import { closeDialog, Dialog } from '../shell/dialog';
import { runTask } from '../state/tasks';
import { saveNow, useSaveState } from './autosave';
import { deleteProject, listProjects, type ListedProject } from './database';
import { newProject, openSavedProject, projectWorker, saveProjectFile } from './projects';
import './projects.css';

const TIME = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

interface Listing {
  readonly projects?: readonly ListedProject[];
  readonly usedBytes?: number;
  readonly fault?: string;
}

async function readListing(): Promise<Listing> {
  try {
    // The estimate exists in secure contexts only.
    return { projects: await listProjects(), usedBytes: (await navigator.storage?.estimate())?.usage };
  } catch (error) {
    return { fault: `The browser's storage is unavailable: ${messageOf(error)}` };
  }
}

/** The dialog closes first, since leaving unsaved work asks its own question. */
function leaveFor(open: () => Promise<void>): void {
  closeDialog();
  void runTask('Opening the project…', open);
}

function Row({ project, onDelete }: { readonly project: ListedProject; onDelete(): void }): ReactNode {
  const { id, name, savedAt, shapes, runs } = project;
  const isOpen = useSaveState(({ projectId }) => projectId === id);
  const [confirming, setConfirming] = useState(false);
  const saveFile = (): Promise<unknown> =>
    isOpen
      ? saveProjectFile()
      : attempt(async () => download(await projectWorker.call((service) => service.savedProjectFile(id))));
  return (
    <tr aria-current={isOpen}>
      <th scope="row" title={name}>
        {name}
      </th>
      <td>{savedAt > 0 ? TIME.format(savedAt) : '–'}</td>
      <td className="count">{formatNumber(shapes)}</td>
      <td className="count">{formatNumber(runs)}</td>
      <td>
        {confirming ? (
          <div key="confirm" className="row">
            <Button size="compact-xs" color="red.9" onClick={onDelete}>
              Delete for good
            </Button>
            <Button size="compact-xs" variant="default" autoFocus onClick={() => setConfirming(false)}>
              Keep
            </Button>
          </div>
        ) : (
          <div className="row">
            {isOpen ? (
              <span className="note">Open here</span>
            ) : (
              <Button
                size="compact-xs"
                variant="default"
                aria-label={`Open ${name}`}
                onClick={() => leaveFor(() => openSavedProject(id))}
              >
                Open
              </Button>
            )}
            <ActionIcon
              size="sm"
              aria-label={`Save ${name} to a file`}
              title="Save to a file"
              onClick={saveFile}
            >
              <IconDownload size={14} />
            </ActionIcon>
            <ActionIcon
              size="sm"
              aria-label={`Delete ${name}`}
              title={isOpen ? 'Open another project to delete this one' : 'Delete'}
              disabled={isOpen}
              bg={isOpen ? 'none' : undefined}
              onClick={() => setConfirming(true)}
            >
              <IconTrash size={14} />
            </ActionIcon>
          </div>
        )}
      </td>
    </tr>
  );
}

export default function ProjectsDialog(): ReactNode {
  const [{ projects, usedBytes, fault }, setListing] = useState<Listing>({});
  const status = useSaveState((state) => state.status);
  useEffect(() => void readListing().then(setListing), [status]);

  async function remove(id: string): Promise<void> {
    await deleteProject(id);
    // The room that came free may be what a failed save was waiting for.
    await saveNow();
    setListing(await readListing());
  }

  return (
    <Dialog title="Saved projects" width={760}>
      <div className="stack" style={{ gap: 12 }}>
        {fault && <p className="fault">{fault}</p>}
        {projects?.length === 0 && <p>Nothing is saved yet. A project appears here with its first change.</p>}
        {Boolean(projects?.length) && (
          <div className="project-list">
            <table>
              <thead>
                <tr className="caption">
                  <th>Project</th>
                  <th style={{ width: 196 }}>Saved</th>
                  <th className="count">Shapes</th>
                  <th className="count">Runs</th>
                  <th className="actions">Actions</th>
                </tr>
              </thead>
              <tbody>
                {projects?.map((project) => (
                  <Row
                    key={project.id}
                    project={project}
                    onDelete={() => attempt(() => remove(project.id))}
                  />
                ))}
              </tbody>
            </table>
          </div>
        )}
        <div className="spread" style={{ gap: 24 }}>
          <p className="note">
            Projects are kept in this browser{usedBytes ? `, where they take ${formatBytes(usedBytes)}` : ''}.
            Clearing its site data deletes them, so save what matters to a file.
          </p>
          <Button flex="none" variant="default" onClick={() => leaveFor(newProject)}>
            New project
          </Button>
        </div>
      </div>
    </Dialog>
  );
}
