import { boundingBox, type Box, type Point, type Polygon } from './polygon';

/** The square, periodic piece of the layout that is simulated. (x, y) is its lower left corner, in nm. */
export interface ClipWindow extends Point {
  readonly sizeNm: number;
}

/** One value per pixel of a window, sampled at the pixel centres. Row 0 is the smallest y. */
export interface Field {
  readonly size: number;
  readonly data: Float32Array;
}

/** Centres the target's bounding box, rounding down, unless the user gave an `origin`. */
export function placeWindow(target: readonly Polygon[], sizeNm: number, origin?: Point): ClipWindow {
  if (origin) return { x: origin.x, y: origin.y, sizeNm };
  const { left, bottom, right, top } = boundingBox(target) ?? {
    left: 0,
    bottom: 0,
    right: sizeNm,
    top: sizeNm,
  };
  const start = (low: number, high: number): number => low - Math.floor((sizeNm - (high - low)) / 2);
  return { x: start(left, right), y: start(bottom, top), sizeNm };
}

export function windowBox({ x, y, sizeNm }: ClipWindow): Box {
  return { left: x, bottom: y, right: x + sizeNm, top: y + sizeNm };
}
