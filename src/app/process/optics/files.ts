import type { SOURCE_FORMATS } from '../../../catalogue/source-file';
import type { Source } from '../../../optics/source';
import { EngineWorker } from '../../engine/engine-worker';
import { download } from '../../files/browser-files';
import { inform } from '../../shell/notify';
import { currentDocument } from '../../state/document';
import { editProcess } from '../../state/edit-process';
import { runTask } from '../../state/tasks';

/** Apart from the live image's, since writing kernels builds them. */
const worker = new EngineWorker('optics');

export async function importSource(file: File): Promise<void> {
  await runTask(`Reading ${file.name}…`, async () => {
    const { source, notices } = await worker.call((optics) => optics.readSource(file));
    const { optics } = currentDocument().process;
    editProcess({ optics: { ...optics, source } });
    notices.forEach(inform);
  });
}

export async function exportSource(source: Source, extension: keyof typeof SOURCE_FORMATS): Promise<void> {
  await runTask('Writing the source…', async () =>
    download(await worker.call((optics) => optics.writeSource(source, extension))),
  );
}

/** Gives the warnings about what the file cannot carry. */
export function exportKernelZip(): Promise<string[] | undefined> {
  const { process } = currentDocument();
  return runTask('Writing the kernels…', async () => {
    const { file, warnings } = await worker.call((optics) => optics.writeKernels(process));
    download(file);
    return warnings;
  });
}
