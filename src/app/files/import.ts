import type { ImportOptions } from '../../catalogue/import-file';
import type { Polygon } from '../../geometry/polygon';
import { filesWorker } from '../engine/workers';
import { inform } from '../shell/notify';
import { currentDocument, editDocument } from '../state/document';
import { applyProcess, openTarget } from '../state/open-clip';
import { useSolverSettings } from '../state/solver-settings';
import { runTask } from '../state/tasks';
import { showLayer } from '../state/view';
import { chooseFiles } from './browser-files';

export const clipNameOf = (file: File): string => file.name.replace(/(?<=.)\.\w+(\.gz)?$/, '');

/** The next run refines this mask, unless the user says otherwise. */
export function adoptMask(mask: readonly Polygon[]): void {
  editDocument({ mask, maskOrigin: 'imported' });
  useSolverSettings.setState({ startFrom: 'mask' });
  showLayer('mask');
}

// Each of these throws on a bad file before it has changed anything.

export async function importTargetFile(file: File, options?: ImportOptions): Promise<void> {
  const { process } = currentDocument();
  const { polygons, windowOrigin, notices } = await filesWorker.call((files) =>
    files.readTarget(file, process, options),
  );
  openTarget(clipNameOf(file), polygons, windowOrigin);
  notices.forEach(inform);
}

export async function importMaskFile(file: File, options?: ImportOptions): Promise<void> {
  const { target, process, windowOrigin } = currentDocument();
  const clip = { target, process, windowOrigin };
  const { polygons, notices } = await filesWorker.call((files) => files.readMask(file, clip, options));
  adoptMask(polygons);
  notices.forEach(inform);
}

export async function importProcessFile(file: File): Promise<void> {
  applyProcess(await filesWorker.call((files) => files.readProcess(file)));
}

export async function importKernelZip(file: File): Promise<void> {
  applyProcess(await filesWorker.call((files) => files.readKernelZip(file)));
}

export async function chooseKernelFolder(): Promise<void> {
  const chosen = await chooseFiles({ webkitdirectory: true });
  if (chosen.length === 0) return;
  const [name] = chosen[0].webkitRelativePath.split('/');
  const byPath = new Map(chosen.map((file) => [file.webkitRelativePath, file]));
  await runTask(`Reading ${name}…`, async () =>
    applyProcess(await filesWorker.call((files) => files.readKernelFolder(name, byPath))),
  );
}
