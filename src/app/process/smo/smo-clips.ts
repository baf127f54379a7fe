import { create } from 'zustand';
import { clipWindow } from '../../../catalogue/placement';
import type { SmoClip } from '../../../catalogue/smo';
import { inFile, InputError } from '../../../core/errors';
import type { Polygon } from '../../../geometry/polygon';
import type { Process } from '../../../optics/process';
import { readClip } from '../../batch/read-clip';
import { clipNameOf } from '../../files/import';
import { inform } from '../../shell/notify';
import type { ClipDocument } from '../../state/clip-document';
import { currentDocument } from '../../state/document';
import type { Run } from '../../state/runs';
import { runTask } from '../../state/tasks';

export interface NamedClip {
  readonly name: string;
  readonly clip: SmoClip;
  /** What the result is compared with, as long as the process is the one that it goes with. */
  readonly present?: { readonly mask: readonly Polygon[]; readonly process: Process };
}

/** The clips that must share the open clip's source. */
export const useFurtherClips = create<{ readonly clips: readonly NamedClip[] }>(() => ({ clips: [] }));

function smoClipOf({ target, windowOrigin, keepIn, keepOut, priorityRegions }: SmoClip): SmoClip {
  return { target, windowOrigin, keepIn, keepOut, priorityRegions };
}

export function namedClipOf(document: ClipDocument): NamedClip {
  const { name, mask, process } = document;
  return { name, clip: smoClipOf(document), present: mask && { mask, process } };
}

/** The engine refuses the same clips, but cannot say which one it was. */
export function checkClip({ name, clip }: NamedClip, process: Process): void {
  inFile(name, () => {
    if (clip.target.length === 0) throw new InputError('The target is empty; draw or import a shape.');
    clipWindow({ ...clip, process });
  });
}

function addClip(added: NamedClip): void {
  checkClip(added, currentDocument().process);
  useFurtherClips.setState(({ clips }) => ({ clips: [...clips, added] }));
}

/** A file that cannot be used is reported, and the others are still added. */
export async function addClipFiles(files: readonly File[]): Promise<void> {
  for (const file of files) {
    await runTask(`Reading ${file.name}…`, async () => {
      const { clip, notices } = await readClip(file, currentDocument().process);
      addClip({ name: clipNameOf(file), clip: smoClipOf(clip) });
      notices.forEach(inform);
    });
  }
}

export function addClipOfRun({ clipName, request, result }: Run): void {
  addClip({
    name: clipName,
    clip: smoClipOf(request),
    present: { mask: result.mask, process: request.process },
  });
}

export function removeClip(removed: NamedClip): void {
  useFurtherClips.setState(({ clips }) => ({ clips: clips.filter((clip) => clip !== removed) }));
}
