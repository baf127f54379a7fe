import { cubicTaps, wrapIndex } from '../../geometry/resample';
import type { ClipWindow, Field } from '../../geometry/window';
import type { Camera } from '../canvas/camera';

/** A square piece of a field, on a grid whose outer samples lie on the piece's border. Row 0 is the smallest y. */
export interface Relief {
  readonly region: ClipWindow;
  readonly size: number;
  readonly values: Float32Array;
  /** The height axis, which always has `level` strictly inside it. Lower values are raised to `low`. */
  readonly low: number;
  readonly high: number;
  /** Where the plane cuts. */
  readonly level: number;
  /** What lies under the plane prints, as under opaque shapes. */
  readonly printsBelow?: boolean;
}

/** In heights above the plane. A signed distance falls far between shapes, which would flatten all the rest. */
const MAX_DEPTH = 2;

/** The square that the canvas is looking at, kept inside the window. */
export function regionInView({ x, y, spanNm }: Camera, frame: ClipWindow): ClipWindow {
  const sizeNm = Math.min(spanNm, frame.sizeNm);
  const corner = (centre: number, start: number): number =>
    Math.max(start, Math.min(centre - sizeNm / 2, start + frame.sizeNm - sizeNm));
  return { x: corner(x, frame.x), y: corner(y, frame.y), sizeNm };
}

/** Up to one significant digit, so that the axis does not twitch from frame to frame. */
function roundedUp(value: number): number {
  const step = 10 ** Math.floor(Math.log10(value));
  return Number((Math.ceil(value / step - 1e-6) * step).toPrecision(2));
}

/** The axis spans the whole field, so that panning does not rescale it. */
function heightAxis({ data }: Field, level: number): Pick<Relief, 'low' | 'high'> {
  let [least, most] = [0, level];
  for (const value of data) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  if (level > 0) return { low: 0, high: Math.ceil(11 * most) / 10 };
  const margin = 0.1 * (most - least) || 1;
  const high = roundedUp(Math.max(margin, most));
  return { low: -Math.min(MAX_DEPTH * high, roundedUp(Math.max(margin, -least))), high };
}

/** `level` is zero for a level-set function and the threshold for an intensity. */
export function reliefOf(
  field: Field,
  frame: ClipWindow,
  region: ClipWindow,
  level: number,
  size: number,
): Relief {
  const [across, up] = (['x', 'y'] as const).map((axis) =>
    Array.from({ length: size }, (_, i) => {
      const nm = region[axis] - frame[axis] + (region.sizeNm * i) / (size - 1);
      const { first, weights } = cubicTaps((nm * field.size) / frame.sizeNm);
      return { weights, indices: weights.map((_, tap) => wrapIndex(first + tap, field.size)) };
    }),
  );
  const values = new Float32Array(size * size);
  const line = new Float32Array(field.size);
  up.forEach((row, y) => {
    line.fill(0);
    row.indices.forEach((index, tap) => {
      for (let x = 0; x < field.size; x++) line[x] += row.weights[tap] * field.data[index * field.size + x];
    });
    across.forEach(({ indices, weights }, x) => {
      for (let tap = 0; tap < 4; tap++) values[y * size + x] += weights[tap] * line[indices[tap]];
    });
  });
  const { low, high } = heightAxis(field, level);
  return { region, size, values: values.map((value) => Math.max(low, value)), level, low, high };
}
