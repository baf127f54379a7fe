import { notifications } from '@mantine/notifications';
import { create } from 'zustand';
import type { Project } from '../../catalogue/project/types';
import { messageOf } from '../../core/errors';
import { Slot } from './slot';
import { rememberTabProject } from './tab-project';
import { currentProject, showProject, watchProject } from './work';

interface SaveState {
  /** `untouched` is a sample or a new project that holds nothing of the user's yet. */
  readonly status: 'untouched' | 'saving' | 'saved' | 'full' | 'unavailable';
  /** Of the open project, once it is in storage. */
  readonly projectId?: string;
}

export const useSaveState = create<SaveState>(() => ({ status: 'untouched' }));

const FAILURE_NOTICE = 'autosave-failure';
/** Room may come free without an edit to prompt another try. */
const RETRY_MS = 30_000;

let slot = new Slot();
let unsaved = false;
let saving: Promise<void> | undefined;
let retry: ReturnType<typeof setTimeout> | undefined;

/** It stays until it is dismissed, since the user may be looking at another tab. */
export function warn(title: string, message: string, id = message): void {
  const closeButtonProps = { 'aria-label': 'Dismiss' };
  notifications.show({ id, title, message, color: 'orange', autoClose: false, closeButtonProps });
}

export const hasFailed = ({ status }: SaveState): boolean => status === 'full' || status === 'unavailable';

export function reportStorageFailure(error: unknown): void {
  const status = (error as Error | undefined)?.name === 'QuotaExceededError' ? 'full' : 'unavailable';
  if (useSaveState.getState().status === status) return;
  useSaveState.setState({ status });
  notifications.hide(FAILURE_NOTICE);
  const [cause, remedy] =
    status === 'full'
      ? ["The browser's storage is full", ', or delete projects under File › Saved projects']
      : [`The browser's storage is unavailable (${messageOf(error).replace(/\.$/, '')})`, ''];
  const message = `${cause}. Your work stays open in this tab: save the project to a file${remedy}.`;
  warn('Autosave failed', message, FAILURE_NOTICE);
}

async function saveChanges(): Promise<void> {
  clearTimeout(retry);
  if (!hasFailed(useSaveState.getState())) useSaveState.setState({ status: 'saving' });
  try {
    while (unsaved) {
      unsaved = false;
      const project = currentProject();
      if ((await slot.save(project)) === 'copied') {
        warn(
          'Another tab changed this project',
          `This tab now saves "${project.clip.name}" as a separate copy. Both are under File › Saved projects.`,
        );
      }
      rememberTabProject(slot.id);
    }
    useSaveState.setState({ status: 'saved', projectId: slot.id });
    notifications.hide(FAILURE_NOTICE);
  } catch (error) {
    unsaved = true;
    reportStorageFailure(error);
    retry = setTimeout(saveNow, RETRY_MS);
  }
  saving = undefined;
}

/** Says whether everything is now in storage. One save runs at a time, and takes in what changed meanwhile. */
export async function saveNow(): Promise<boolean> {
  // Begun after the present task's changes to the other stores, so that it sees them all.
  if (unsaved) saving ??= Promise.resolve().then(() => (unsaved ? saveChanges() : (saving = undefined)));
  await saving;
  return !unsaved;
}

/** Replaces the open work, whose saving must have ended. `home` is the slot that already holds the project. */
export function adoptProject(project: Project, home: Slot | 'unsaved' | 'untouched'): void {
  showProject(project);
  slot = home instanceof Slot ? home : new Slot();
  unsaved = home === 'unsaved';
  const projectId = home instanceof Slot ? home.id : undefined;
  useSaveState.setState({ status: projectId ? 'saved' : 'untouched', projectId });
  notifications.hide(FAILURE_NOTICE);
  if (projectId) rememberTabProject(projectId);
  void saveNow();
}

/** There is no delay: a drag changes the document only when it ends, and a save writes only the new parts. */
export function startAutosave(): void {
  watchProject(() => {
    unsaved = true;
    void saveNow();
  });
  window.addEventListener('beforeunload', (event) => {
    if (unsaved || saving) event.preventDefault();
  });
}
