import { z } from 'zod';

export const DEFAULT_SOURCE_SIZE = 21;
export const MAX_SOURCE_SIZE = 255;

/** An incoherent point of the source, in units of the pupil's radius. Weights sum to 1. */
export interface SourcePoint {
  readonly x: number;
  readonly y: number;
  readonly weight: number;
}

const fields = z.strictObject({
  shape: z.literal('freeform'),
  size: z.int().min(3).max(MAX_SOURCE_SIZE),
  values: z.array(z.number().nonnegative()).max(MAX_SOURCE_SIZE ** 2),
});

/**
 * `size` × `size` point sources, whose first and last rows and columns lie at σ = ∓1. Row 0 is the smallest y. Only
 * ratios of the values matter, and pixels outside the pupil are ignored.
 */
export type FreeformSource = z.output<typeof fields>;

export const freeformSchema = fields.superRefine((source, context) => {
  const { size, values } = source;
  if (values.length !== size * size) {
    context.addIssue({
      code: 'custom',
      message: `A source of ${size} × ${size} pixels needs ${size * size} values, not ${values.length}.`,
    });
  } else if (litPixels(source).length === 0) {
    context.addIssue({
      code: 'custom',
      message: 'The source is all dark inside the pupil; light at least one pixel.',
    });
  }
});

/** The pixels whose centres lie in the pupil, with their indices in a source's `values`. */
export function pupilPixels(size: number): { index: number; x: number; y: number }[] {
  const sigmaAt = (pixel: number): number => (2 * pixel - size + 1) / (size - 1);
  const pixels = Array.from({ length: size * size }, (_, index) => ({
    index,
    x: sigmaAt(index % size),
    y: sigmaAt(Math.floor(index / size)),
  }));
  return pixels.filter(({ x, y }) => x * x + y * y <= 1 + 1e-12);
}

export function litPixels({ size, values }: FreeformSource): SourcePoint[] {
  const lit = pupilPixels(size).filter(({ index }) => values[index] > 0);
  const total = lit.reduce((sum, { index }) => sum + values[index], 0);
  return lit.map(({ index, x, y }) => ({ x, y, weight: values[index] / total }));
}

/** The source's light over what the whole pupil would give at its peak brightness. A scanner needs enough of it. */
export function pupilFill(source: FreeformSource): number {
  return (
    1 /
    (pupilPixels(source.size).length *
      litPixels(source).reduce((peak, { weight }) => Math.max(peak, weight), 0))
  );
}

/** The lit pixels; or, if there are far more than `count`, the centres of brightness of square groups of them. */
export function sampleFreeform(source: FreeformSource, count: number): SourcePoint[] {
  const lit = litPixels(source);
  let points = lit;
  for (let side = 1.5; points.length > 1.25 * count; side += 0.5)
    points = grouped(lit, (2 * side) / (source.size - 1));
  return points;
}

function grouped(points: readonly SourcePoint[], side: number): SourcePoint[] {
  // Rounding away from zero keeps the source's mirror symmetries.
  const cellOf = (sigma: number): number => Math.sign(sigma) * Math.round(Math.abs(sigma) / side + 1e-9) + 0;
  const groups = new Map<string, SourcePoint>();
  for (const { x, y, weight } of points) {
    const key = `${cellOf(x)} ${cellOf(y)}`;
    const sum = groups.get(key) ?? { x: 0, y: 0, weight: 0 };
    groups.set(key, { x: sum.x + weight * x, y: sum.y + weight * y, weight: sum.weight + weight });
  }
  return [...groups.values()].map(({ x, y, weight }) => ({ x: x / weight, y: y / weight, weight }));
}

/** Scaled to a peak of 1 and rounded, so that a saved source stays readable. */
export function freeformSource(size: number, values: ArrayLike<number>): FreeformSource {
  const inside = pupilPixels(size);
  const peak = inside.reduce((most, { index }) => Math.max(most, values[index]), 0) || 1;
  const scaled = new Array<number>(size * size).fill(0);
  for (const { index } of inside) scaled[index] = Math.round((1e4 * values[index]) / peak) / 1e4;
  return { shape: 'freeform', size, values: scaled };
}

/** A point at the rim whose nearest pixel lies outside the pupil goes to the nearest one inside. */
export function sourceFromPoints(points: readonly SourcePoint[], size: number): FreeformSource {
  const values = new Float64Array(size * size);
  const half = (size - 1) / 2;
  const nearest = (sigma: number): number => Math.round(half + sigma * half * (1 + 1e-9));
  for (const { x, y, weight } of points) {
    let shrink = 1;
    while (Math.hypot(nearest(shrink * x) - half, nearest(shrink * y) - half) > half + 1e-9)
      shrink -= 0.25 / half;
    values[nearest(shrink * y) * size + nearest(shrink * x)] += weight;
  }
  return freeformSource(size, values);
}

export function enlargedSource({ size: from, values }: FreeformSource, size: number): FreeformSource {
  const nearest = (pixel: number): number =>
    Math.round((from - 1) / 2 + (pixel / (size - 1) - 0.5) * (from - 1) * (1 + 1e-9));
  return freeformSource(
    size,
    Array.from(
      { length: size * size },
      (_, i) => values[nearest(Math.floor(i / size)) * from + nearest(i % size)],
    ),
  );
}

/** `point` is a half turn, `mirror` both axes, and `octant` the diagonals as well. */
export const SOURCE_SYMMETRIES = ['none', 'point', 'mirror', 'octant'] as const;
export type SourceSymmetry = (typeof SOURCE_SYMMETRIES)[number];

/** A pixel and all that the symmetry ties to it. */
export function symmetricPixels(index: number, size: number, symmetry: SourceSymmetry): number[] {
  const [x, y, last] = [index % size, Math.floor(index / size), size - 1];
  const mirrored = [
    [x, y],
    [last - x, last - y],
    [last - x, y],
    [x, last - y],
  ];
  const images = [...mirrored, ...mirrored.map(([a, b]) => [b, a])].slice(
    0,
    2 ** SOURCE_SYMMETRIES.indexOf(symmetry),
  );
  return [...new Set(images.map(([column, row]) => row * size + column))];
}

/** Each value replaced by the mean of those that the symmetry ties it to. */
export function symmetrised(values: ArrayLike<number>, size: number, symmetry: SourceSymmetry): Float64Array {
  return Float64Array.from(values, (_, index) => {
    const tied = symmetricPixels(index, size, symmetry).sort((a, b) => a - b);
    return tied.reduce((sum, other) => sum + values[other], 0) / tied.length;
  });
}
