import type { Box, Point } from '../polygon';
import type { Orientation } from './model';

/** An orientation, then a shift. */
export interface Transform extends Orientation, Point {}

export const IDENTITY: Transform = { xx: 1, xy: 0, yx: 0, yy: 1, x: 0, y: 0 };
export const NOWHERE: Box = { left: Infinity, bottom: Infinity, right: -Infinity, top: -Infinity };

/** Mirrors in the x axis first, then turns counter-clockwise, as both layout formats do. */
export function orient(mirrored: boolean, angleDegrees: number, magnification: number): Orientation {
  const radians = ((angleDegrees % 360) * Math.PI) / 180;
  const exact = angleDegrees % 90 === 0 ? Math.round : Number;
  const [cos, sin] = [magnification * exact(Math.cos(radians)), magnification * exact(Math.sin(radians))];
  const flip = mirrored ? -1 : 1;
  return { xx: cos, xy: -sin * flip, yx: sin, yy: cos * flip };
}

/** `inner` and a shift by (x, y), followed by `outer`. */
export function compose(outer: Transform, inner: Orientation, x: number, y: number): Transform {
  return {
    xx: outer.xx * inner.xx + outer.xy * inner.yx,
    xy: outer.xx * inner.xy + outer.xy * inner.yy,
    yx: outer.yx * inner.xx + outer.yy * inner.yx,
    yy: outer.yx * inner.xy + outer.yy * inner.yy,
    x: outer.xx * x + outer.xy * y + outer.x,
    y: outer.yx * x + outer.yy * y + outer.y,
  };
}

export function invert({ xx, xy, yx, yy, x, y }: Transform): Transform {
  const det = xx * yy - xy * yx;
  return compose({ xx: yy / det, xy: -xy / det, yx: -yx / det, yy: xx / det, x: 0, y: 0 }, IDENTITY, -x, -y);
}

/** The bounds of a box once oriented and shifted by (x, y). */
export function placeBox(box: Box, { xx, xy, yx, yy }: Orientation, x: number, y: number): Box {
  const { left, bottom, right, top } = box;
  return {
    left: x + xx * (xx > 0 ? left : right) + xy * (xy > 0 ? bottom : top),
    bottom: y + yx * (yx > 0 ? left : right) + yy * (yy > 0 ? bottom : top),
    right: x + xx * (xx > 0 ? right : left) + xy * (xy > 0 ? top : bottom),
    top: y + yx * (yx > 0 ? right : left) + yy * (yy > 0 ? top : bottom),
  };
}

/** The bounds of a box moved by every offset within `spread`. */
export function sweepBox(box: Box, spread: Box): Box {
  return {
    left: box.left + spread.left,
    bottom: box.bottom + spread.bottom,
    right: box.right + spread.right,
    top: box.top + spread.top,
  };
}

export function uniteBoxes(a: Box, b: Box): Box {
  return {
    left: Math.min(a.left, b.left),
    bottom: Math.min(a.bottom, b.bottom),
    right: Math.max(a.right, b.right),
    top: Math.max(a.top, b.top),
  };
}

export function boxesTouch(a: Box, b: Box): boolean {
  return a.left <= b.right && b.left <= a.right && a.bottom <= b.top && b.bottom <= a.top;
}

export function boxHolds(outer: Box, inner: Box): boolean {
  return (
    outer.left <= inner.left &&
    inner.right <= outer.right &&
    outer.bottom <= inner.bottom &&
    inner.top <= outer.top
  );
}

export function mapBox({ left, bottom, right, top }: Box, map: (value: number) => number): Box {
  return { left: map(left), bottom: map(bottom), right: map(right), top: map(top) };
}

/** The bounds of the points x, y, x, y, … from `start` up to `end`. */
export function boundsOfPoints(points: ArrayLike<number>, start = 0, end = points.length): Box {
  let left = Infinity;
  let bottom = Infinity;
  let right = -Infinity;
  let top = -Infinity;
  for (let i = start; i < end; i += 2) {
    if (points[i] < left) left = points[i];
    if (points[i] > right) right = points[i];
    if (points[i + 1] < bottom) bottom = points[i + 1];
    if (points[i + 1] > top) top = points[i + 1];
  }
  return { left, bottom, right, top };
}

/** Halves go away from zero, so that mirrored shapes stay mirror images. */
export function roundDbu(value: number): number {
  return (value < 0 ? -Math.round(-value) : Math.round(value)) + 0;
}

/** Drops the error of the product, so that 425 dbu of 0.1 nm is exactly the half that `snapNm` expects. */
export function dbuToNm(value: number, dbuUm: number): number {
  const nm = value * dbuUm * 1000;
  const whole = Math.round(nm);
  return whole + Math.round((nm - whole) * 1e6) / 1e6;
}
