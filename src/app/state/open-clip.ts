import { fittingWindowNm } from '../../catalogue/placement';
import { sampleClip } from '../../catalogue/samples';
import type { Clip } from '../../catalogue/types';
import { boundingBox, type Point, type Polygon } from '../../geometry/polygon';
import { placeWindow } from '../../geometry/window';
import { PRESETS, type PresetId } from '../../optics/presets';
import { MAX_ORDERS, MAX_WINDOW_NM, passedOrders, type Process } from '../../optics/process';
import { newDocument, sampleDocument, type ClipDocument } from './clip-document';
import { currentDocument, editDocument, openDocument } from './document';
import { chooseLayer } from './editor';
import { frameClip } from './view';

export const PRESET_IDS = Object.keys(PRESETS) as PresetId[];

export function outgrowsWindow({ target, process }: Clip): boolean {
  const box = boundingBox(target);
  return box !== undefined && Math.max(box.right - box.left, box.top - box.bottom) > process.windowNm;
}

/** Enlarges the window to hold the target or, where the optics allow no such window, places it on the target's middle. */
export function fittedWindow(
  target: readonly Polygon[],
  process: Process,
): Pick<Clip, 'process' | 'windowOrigin'> {
  if (!outgrowsWindow({ target, process })) return { process, windowOrigin: undefined };
  const { optics } = process;
  const windowNm = fittingWindowNm(target, process);
  if (
    optics.kind === 'physical' &&
    windowNm <= MAX_WINDOW_NM &&
    passedOrders(optics, windowNm) <= MAX_ORDERS
  ) {
    return { process: { ...process, windowNm }, windowOrigin: undefined };
  }
  const { x, y } = placeWindow(target, process.windowNm);
  return { process, windowOrigin: { x, y } };
}

/** A new clip under the open clip's process. */
export function openTarget(name: string, target: readonly Polygon[], windowOrigin?: Point): void {
  const { process } = currentDocument();
  openDocument({
    ...newDocument(name, target, process),
    ...(windowOrigin ? { windowOrigin } : fittedWindow(target, process)),
  });
  chooseLayer('target');
}

/** Keeps the clip, and the window's place if the user chose it. */
export function applyProcess(process: Process): void {
  const { target, windowOrigin } = currentDocument();
  editDocument(windowOrigin ? { process } : fittedWindow(target, process));
  frameClip(currentDocument());
}

function isUntouchedSample({
  target,
  maskOrigin = 'optimised',
  keepIn,
  keepOut,
  priorityRegions,
  gauges = [],
}: ClipDocument): boolean {
  const hasOwnWork =
    maskOrigin !== 'optimised' || keepIn.length + keepOut.length + priorityRegions.length + gauges.length > 0;
  const text = JSON.stringify(target);
  return !hasOwnWork && PRESET_IDS.some((id) => JSON.stringify(sampleClip(id)) === text);
}

/** A sample gives way to the preset's own; the user's clip stays. */
export function applyPreset(preset: PresetId): void {
  if (isUntouchedSample(currentDocument())) openDocument(sampleDocument(preset));
  else applyProcess(PRESETS[preset]);
}
