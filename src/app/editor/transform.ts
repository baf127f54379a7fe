import { InputError } from '../../core/errors';
import { boundingBox, reverseRing, snapNm, type Box, type Point } from '../../geometry/polygon';
import { mapShape, type Shape } from './shapes';

/** What a GDSII coordinate holds at 1 nm, so that whatever is drawn can be exported. */
const MAX_COORDINATE_NM = 2 ** 31 - 1;
const MAX_ARRAY_VERTICES = 200_000;

function onGrid(nm: number): number {
  if (Math.abs(nm) <= MAX_COORDINATE_NM) return snapNm(nm);
  throw new InputError(`Coordinates must lie within ±${MAX_COORDINATE_NM} nm.`);
}

function mapPoints(shapes: readonly Shape[], map: (x: number, y: number) => [number, number]): Shape[] {
  return shapes.map((shape) =>
    mapShape(shape, (ring) => ring.flatMap((x, i) => (i % 2 ? [] : map(x, ring[i + 1]).map(onGrid)))),
  );
}

export function boxAround(a: Point, b: Point): Box {
  const [left, right] = [Math.min(a.x, b.x), Math.max(a.x, b.x)];
  return { left, right, bottom: Math.min(a.y, b.y), top: Math.max(a.y, b.y) };
}

export function moved(shapes: readonly Shape[], dx: number, dy: number): Shape[] {
  return mapPoints(shapes, (x, y) => [x + dx, y + dy]);
}

/** Stretches the shapes so that their bounding box becomes `to`. */
export function fitted(shapes: readonly Shape[], to: Box): Shape[] {
  const from = boundingBox(shapes) ?? to;
  const scaleX = (to.right - to.left) / (from.right - from.left || 1);
  const scaleY = (to.top - to.bottom) / (from.top - from.bottom || 1);
  return mapPoints(shapes, (x, y) => [
    to.left + (x - from.left) * scaleX,
    to.bottom + (y - from.bottom) * scaleY,
  ]);
}

/** Counter-clockwise about the centre of the bounding box. Quarter turns are exact, and four of them change nothing. */
export function rotated(shapes: readonly Shape[], degrees: number): Shape[] {
  const box = boundingBox(shapes);
  if (!box) return [];
  const exact = (value: number): number => (degrees % 90 === 0 ? Math.round(value) : value);
  const [cos, sin] = [Math.cos, Math.sin].map((wave) => exact(wave((degrees * Math.PI) / 180)));
  const [cx, cy] = [(box.left + box.right) / 2, (box.bottom + box.top) / 2];
  // A quarter turn may land on half nanometres. Rounding up for odd widths and down for even ones cancels the drift.
  const nudge = cos === 0 && (box.right - box.left) % 2 === 1 ? 0.25 : 0;
  return mapPoints(shapes, (x, y) => [
    cx + (x - cx) * cos - (y - cy) * sin + nudge,
    cy + (x - cx) * sin + (y - cy) * cos + nudge,
  ]);
}

/** Within the bounding box. Rings keep their sense. */
export function mirrored(shapes: readonly Shape[], direction: 'horizontal' | 'vertical'): Shape[] {
  const box = boundingBox(shapes);
  if (!box) return [];
  return mapPoints(shapes, (x, y) =>
    direction === 'horizontal' ? [box.left + box.right - x, y] : [x, box.bottom + box.top - y],
  ).map((shape) => mapShape(shape, reverseRing));
}

export interface Lattice {
  readonly columns: number;
  readonly rows: number;
  readonly pitchXNm: number;
  readonly pitchYNm: number;
}

/** The shapes themselves come first. */
export function arrayed(shapes: readonly Shape[], { columns, rows, pitchXNm, pitchYNm }: Lattice): Shape[] {
  const vertices = columns * rows * shapes.reduce((sum, { outline }) => sum + outline.length / 2, 0);
  if (vertices > MAX_ARRAY_VERTICES) {
    throw new InputError(
      `This array would have ${vertices} vertices, above the limit of ${MAX_ARRAY_VERTICES}.`,
    );
  }
  return Array.from({ length: columns * rows }, (_, i) =>
    moved(shapes, (i % columns) * pitchXNm, Math.floor(i / columns) * pitchYNm),
  ).flat();
}
