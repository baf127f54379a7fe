import {
  PROJECT_EXTENSION,
  readProject,
  writePackedProject,
  writeProject,
} from '../../../catalogue/project-file';
import type { Project } from '../../../catalogue/project/types';
import { inFile, InputError } from '../../../core/errors';
import { MAX_TEXT_BYTES } from '../../../formats/text';
import { loadProject } from '../../storage/database';
import { bytesOf } from './file-bytes';

export { readLink, writeLink } from '../../../catalogue/project-link';

function asFile(name: string, bytes: Uint8Array): File {
  const stem = name.replace(/[^\p{L}\p{N}_ .-]+/gu, '_').slice(0, 100) || 'project';
  return new File([bytes as Uint8Array<ArrayBuffer>], stem + PROJECT_EXTENSION);
}

export async function readProjectFile(file: File): Promise<Project> {
  // One byte over the limit is enough for the reader to refuse it.
  const bytes = await bytesOf(file, MAX_TEXT_BYTES + 1);
  return inFile(file.name, () => readProject(bytes));
}

export function projectFile(project: Project): File {
  return asFile(project.clip.name, writeProject(project));
}

/** As it is stored, unchecked, so that a damaged or newer project can be taken elsewhere. */
export async function savedProjectFile(id: string): Promise<File> {
  const saved = await loadProject(id);
  if (!saved) throw new InputError('That project has been deleted in another tab.');
  const parts = new Map([...saved.parts].map(([key, part]) => [key, () => part]));
  return asFile(saved.name, writePackedProject({ head: saved.head, parts }));
}
