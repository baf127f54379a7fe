import type { ProjectClip } from '../../catalogue/project/types';
import { sampleClip } from '../../catalogue/samples';
import type { Clip, MaskedClip } from '../../catalogue/types';
import type { Polygon } from '../../geometry/polygon';
import { placeWindow, type ClipWindow } from '../../geometry/window';
import { PRESETS, type PresetId } from '../../optics/presets';
import type { Process } from '../../optics/process';

/** All that the user makes, as plain data that is never changed in place. */
export type ClipDocument = ProjectClip;

export type DocumentPatch = Partial<ClipDocument>;

export const NO_MASK = { mask: undefined, maskOrigin: undefined } satisfies DocumentPatch;

export function newDocument(name: string, target: readonly Polygon[], process: Process): ClipDocument {
  return { name, target, process, keepOut: [], keepIn: [], priorityRegions: [] };
}

export function sampleDocument(preset: PresetId): ClipDocument {
  return newDocument(`${PRESETS[preset].name} sample`, sampleClip(preset), PRESETS[preset]);
}

/** An optimised mask goes with the target it was made for. One that the user brought or edited stays. */
export function patched(document: ClipDocument, patch: DocumentPatch): ClipDocument {
  if (Object.keys(patch).every((key) => key === 'name' || key === 'gauges')) return { ...document, ...patch };
  const outdated = patch.target && patch.target !== document.target && document.maskOrigin === 'optimised';
  return { ...document, runId: undefined, ...(outdated && NO_MASK), ...patch };
}

export function maskedClip({ target, mask = target, process, windowOrigin }: ClipDocument): MaskedClip {
  return { target, mask, process, windowOrigin };
}

export function windowOf({ target, process, windowOrigin }: Clip): ClipWindow {
  return placeWindow(target, process.windowNm, windowOrigin);
}

export function sameClip(a: Clip | undefined, b: Clip): boolean {
  return a?.target === b.target && a.process === b.process && a.windowOrigin === b.windowOrigin;
}

export function samePrint(a: ClipDocument | undefined, b: ClipDocument): boolean {
  return sameClip(a, b) && a?.mask === b.mask;
}

/** Whether an optimisation of one is also an optimisation of the other. */
export function sameProblem(a: ClipDocument, b: ClipDocument): boolean {
  return (
    samePrint(a, b) &&
    a.keepOut === b.keepOut &&
    a.keepIn === b.keepIn &&
    a.priorityRegions === b.priorityRegions
  );
}
