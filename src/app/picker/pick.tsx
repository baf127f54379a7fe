import { lazy } from 'react';
import { filesWorker } from '../engine/workers';
import { importMaskFile, importTargetFile } from '../files/import';
import type { OpenedFile } from '../files/open';
import { openDialog } from '../shell/dialog';

const LayoutPicker = lazy(() => import('./LayoutPicker'));
const ImagePicker = lazy(() => import('./ImagePicker'));
const GlpPicker = lazy(() => import('./GlpPicker'));

/** A key for each, so that a file dropped on an open picker starts afresh. */
let pickers = 0;

export function pickFromLayout({ file, role }: OpenedFile): void {
  openDialog(<LayoutPicker key={++pickers} file={file} role={role} />);
}

export function pickFromImage({ file }: OpenedFile): void {
  openDialog(<ImagePicker key={++pickers} file={file} />);
}

/** With one level there is nothing to choose, and the file opens at once. */
export async function pickFromGlp({ file, role }: OpenedFile): Promise<void> {
  const levels = await filesWorker.call((files) => files.readGlpLevels(file));
  if (levels.length > 1) openDialog(<GlpPicker key={++pickers} file={file} role={role} levels={levels} />);
  else await (role === 'mask' ? importMaskFile : importTargetFile)(file);
}
