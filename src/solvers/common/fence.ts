import { bias, merge, subtract } from '../../geometry/boolean';
import { areaCoverage } from '../../geometry/coverage';
import { boundingBox, boxPolygon, rectangle, translate, type Polygon } from '../../geometry/polygon';
import { windowBox } from '../../geometry/window';
import type { MaskProblem } from '../types';

/** Within this many of the finest pitch from the target, the mask belongs to a main feature and no fence applies. */
export const MAIN_FEATURE_PITCHES = 0.4;

/**
 * Where the mask may not go, grown by `slackNm`: the user's fences, and a strip along the window's border, which
 * keeps assist features from being cut in two or from crowding their own copies.
 */
export function forbiddenArea(
  { target, window, model, keepIn, keepOut }: MaskProblem,
  slackNm: number,
): Polygon[] {
  const frame = [boxPolygon(windowBox(window))];
  const stripNm = Math.ceil(model.process.rules.minSpaceNm / 2);
  const sideNm = Math.max(0, window.sizeNm - 2 * stripNm);
  const strip = subtract(frame, [rectangle(window.x + stripNm, window.y + stripNm, sideNm, sideNm)]);
  const fences = [...keepOut, ...(keepIn.length > 0 ? subtract(frame, keepIn) : [])];
  const forbidden = merge([...strip, ...bias(fences, Math.ceil(slackNm))]);

  const reachNm = Math.round(MAIN_FEATURE_PITCHES * model.finestPitchNm);
  const nearBorder = target.filter((polygon) => {
    const { left, bottom, right, top } = boundingBox([polygon]) ?? windowBox(window);
    return (
      Math.min(
        left - window.x,
        bottom - window.y,
        window.x + window.sizeNm - right,
        window.y + window.sizeNm - top,
      ) <
      reachNm + stripNm
    );
  });
  const copies = [-1, 0, 1].flatMap((dx) =>
    [-1, 0, 1].flatMap((dy) => translate(nearBorder, dx * window.sizeNm, dy * window.sizeNm)),
  );
  return subtract(forbidden, bias(fences.length > 0 ? [...target, ...copies] : copies, reachNm));
}

/** `free` at each pixel, or `forbidden` where any of it lies in the forbidden area. */
export function fenceCeiling(
  area: readonly Polygon[],
  { window }: MaskProblem,
  size: number,
  free: number,
  forbidden: number,
): Float32Array {
  const { data } = areaCoverage(area, window, size);
  for (let i = 0; i < data.length; i++) data[i] = data[i] > 0 ? forbidden : free;
  return data;
}
