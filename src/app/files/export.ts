import type { ExportSource } from '../../catalogue/export-file';
import { filesWorker } from '../engine/workers';
import { maskedClip, samePrint } from '../state/clip-document';
import { currentDocument } from '../state/document';
import { usePrint } from '../state/print';
import { runOf } from '../state/runs';
import { runTask } from '../state/tasks';
import { download } from './browser-files';

/** The open clip, with its scores and its run only if they are still its own. */
export function documentSource(): ExportSource {
  const [document, { print }] = [currentDocument(), usePrint.getState()];
  const run = runOf(document);
  const last = run?.frames.at(-1);
  return {
    name: document.name,
    clip: maskedClip(document),
    evaluation: samePrint(print?.of, document) ? print?.evaluation : undefined,
    run: run?.result,
    levelSet:
      last?.iteration === run?.result.history.at(-1)?.iteration ? last?.pictures?.levelSet : undefined,
  };
}

/** `id` is one of EXPORTS in the catalogue. */
export async function exportAs(id: string, source = documentSource()): Promise<void> {
  await runTask('Writing the file…', async () =>
    download(await filesWorker.call((files) => files.exportFile(id, source))),
  );
}
