import type { Clip } from '../../catalogue/types';
import type { Process } from '../../optics/process';
import { filesWorker } from '../engine/workers';
import { fittedWindow } from '../state/open-clip';

export interface ReadClip {
  readonly clip: Clip;
  readonly notices: readonly string[];
}

/** Reads a target with no dialog. */
export async function readClip(file: File, base: Process, layer = '', pixelNm?: number): Promise<ReadClip> {
  const { kind } = await filesWorker.call((files) => files.recognise(file));
  const options = { pixelNm, layer: (kind === 'layout' && layer.trim()) || undefined };
  const { polygons, windowOrigin, notices } = await filesWorker.call((files) =>
    files.readTarget(file, base, options),
  );
  if (windowOrigin) return { clip: { target: polygons, process: base, windowOrigin }, notices };
  // Nobody looks at a batch's clip before it runs, so one that no window holds is refused instead of being cut.
  const { process } = fittedWindow(polygons, base);
  const enlarged = process === base ? [] : [`The window was enlarged to ${process.windowNm} nm.`];
  return { clip: { target: polygons, process }, notices: [...notices, ...enlarged] };
}
