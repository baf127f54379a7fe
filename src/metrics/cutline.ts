import { InputError } from '../core/errors';
import { forEachEdge, polygonContains, ringsOf, type Point, type Polygon } from '../geometry/polygon';
import { wrapIndex } from '../geometry/resample';
import type { ClipWindow, Field } from '../geometry/window';
import { developmentOf } from '../optics/development';
import type { Corner } from '../optics/exposure';
import type { Process } from '../optics/process';
import { lagrangeWeights, TAPS } from '../optics/resist';

export interface Cutline {
  readonly from: Point;
  readonly to: Point;
}

/** Intensities at nominal dose, as a print or a solver's frame has them. */
export interface CutImages {
  readonly window: ClipWindow;
  readonly aerial: Field;
  readonly defocusedAerial: Field;
}

/** Positions are distances along the line from its `from` end. */
export interface Stretch {
  readonly startNm: number;
  readonly endNm: number;
}

/** Where the nominal image prints. A width is absent if the line ends inside what it would measure. */
export interface PrintedFeature extends Stretch {
  readonly cdNm?: number;
  /** Each of these is the whole length of what overlaps the feature, and so zero if nothing does. */
  readonly targetCdNm?: number;
  readonly outerCdNm?: number;
  readonly innerCdNm?: number;
  /** CD × |d ln I / ds| at each printed edge, and the lower of the two. */
  readonly startNils?: number;
  readonly endNils?: number;
  readonly nils?: number;
}

/** The part of a cutline that lies in the window. */
export interface CutProfile extends Cutline, Stretch {
  readonly threshold: number;
  readonly positionsNm: readonly number[];
  /** At each position, with the corner's dose applied. */
  readonly intensities: Readonly<Record<Corner, readonly number[]>>;
  readonly target: readonly Stretch[];
  readonly features: readonly PrintedFeature[];
}

const SAMPLES_PER_PIXEL = 4;
const MIN_STEPS = 200;
const EDGE_TOLERANCE_NM = 1e-6;
/** Short enough that the central difference is exact to float32, long enough that rounding does not show. */
const SLOPE_STEP_PIXELS = 0.01;

export const lengthOf = ({ from, to }: Cutline): number => Math.hypot(to.x - from.x, to.y - from.y);

export function pointAlong(line: Cutline, positionNm: number): Point {
  const { from, to } = line;
  const share = positionNm / lengthOf(line);
  return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
}

/** Through 8 × 8 samples, as the scores read the image. */
function interpolator({ size, data }: Field, frame: ClipWindow): (at: Point) => number {
  const weights = new Float64Array(2 * TAPS);
  const firstTap = (nm: number, offset: number): number => {
    const pixels = (nm * size) / frame.sizeNm - 0.5;
    lagrangeWeights(pixels - Math.floor(pixels), weights, offset);
    return Math.floor(pixels) + 1 - TAPS / 2;
  };
  return ({ x, y }) => {
    const [column, row] = [firstTap(x - frame.x, 0), firstTap(y - frame.y, TAPS)];
    let value = 0;
    for (let j = 0; j < TAPS; j++) {
      const start = wrapIndex(row + j, size) * size;
      for (let i = 0; i < TAPS; i++)
        value += weights[TAPS + j] * weights[i] * data[start + wrapIndex(column + i, size)];
    }
    return value;
  };
}

/** Beyond the window the image merely repeats, which says nothing about the layout there. */
export function partInWindow(line: Cutline, frame: ClipWindow, subject = 'The cutline'): Stretch {
  const { from, to } = line;
  const lengthNm = lengthOf(line);
  if (!(lengthNm > 0)) throw new InputError(`${subject} has no length; its two ends must differ.`);
  let [first, last] = [0, 1];
  for (const axis of ['x', 'y'] as const) {
    const [low, run] = [frame[axis] - from[axis], to[axis] - from[axis]];
    const [a, b] = [low / run, (low + frame.sizeNm) / run];
    if (run !== 0) [first, last] = [Math.max(first, Math.min(a, b)), Math.min(last, Math.max(a, b))];
    else if (low > 0 || low + frame.sizeNm < 0) last = 0;
  }
  if (first < last) return { startNm: first * lengthNm, endNm: last * lengthNm };
  const { x, y, sizeNm } = frame;
  throw new InputError(
    `${subject} lies outside the window, which spans x from ${x} to ${x + sizeNm} nm and y from ${y} to ${y + sizeNm} nm.`,
  );
}

function stretchesInside(polygon: Polygon, line: Cutline, { startNm, endNm }: Stretch): Stretch[] {
  const { from, to } = line;
  const [dx, dy, lengthNm] = [to.x - from.x, to.y - from.y, lengthOf(line)];
  const cuts = [startNm, endNm];
  for (const ring of ringsOf(polygon)) {
    forEachEdge(ring, (x0, y0, x1, y1) => {
      const [side0, side1] = [
        dx * (y0 - from.y) - dy * (x0 - from.x),
        dx * (y1 - from.y) - dy * (x1 - from.x),
      ];
      if (side0 === side1 || side0 * side1 > 0) return;
      const share = side0 / (side0 - side1);
      const cutNm =
        (dx * (x0 + share * (x1 - x0) - from.x) + dy * (y0 + share * (y1 - y0) - from.y)) / lengthNm;
      if (cutNm > startNm && cutNm < endNm) cuts.push(cutNm);
    });
  }
  cuts.sort((a, b) => a - b);
  return cuts.slice(1).flatMap((cutNm, i) => {
    const { x, y } = pointAlong(line, (cuts[i] + cutNm) / 2);
    const inside = cutNm - cuts[i] > EDGE_TOLERANCE_NM && polygonContains(polygon, x, y);
    return inside ? [{ startNm: cuts[i], endNm: cutNm }] : [];
  });
}

function united(stretches: readonly Stretch[]): Stretch[] {
  const union: Stretch[] = [];
  for (const next of stretches.toSorted((a, b) => a.startNm - b.startNm)) {
    const last = union.at(-1);
    if (!last || next.startNm > last.endNm + EDGE_TOLERANCE_NM) union.push(next);
    else union[union.length - 1] = { startNm: last.startNm, endNm: Math.max(last.endNm, next.endNm) };
  }
  return union;
}

/** Where a part of a line runs inside the shapes, in rising order. */
export function stretchesInShapes(shapes: readonly Polygon[], line: Cutline, part: Stretch): Stretch[] {
  return united(shapes.flatMap((polygon) => stretchesInside(polygon, line, part)));
}

/** The samples bracket each edge, and bisection on the image itself finds it. */
function develop(
  intensityAt: (positionNm: number) => number,
  positionsNm: readonly number[],
  prints: (intensity: number) => boolean,
): { samples: number[]; printed: Stretch[] } {
  const samples = positionsNm.map(intensityAt);
  const edges = prints(samples[0]) ? [positionsNm[0]] : [];
  for (let i = 1; i < samples.length; i++) {
    const printsAfter = prints(samples[i]);
    if (printsAfter === prints(samples[i - 1])) continue;
    let [before, after] = [positionsNm[i - 1], positionsNm[i]];
    for (let spanNm = after - before; spanNm > EDGE_TOLERANCE_NM; spanNm /= 2) {
      const middle = (before + after) / 2;
      if (prints(intensityAt(middle)) === printsAfter) after = middle;
      else before = middle;
    }
    edges.push((before + after) / 2);
  }
  if (edges.length % 2 === 1) edges.push(positionsNm[positionsNm.length - 1]);
  const printed = edges.flatMap((startNm, i) => (i % 2 === 0 ? [{ startNm, endNm: edges[i + 1] }] : []));
  return { samples, printed };
}

/** The aerial image along a line at the three process corners, with the CD and NILS of all that prints on it. */
export function measureCutline(
  line: Cutline,
  images: CutImages,
  targetShapes: readonly Polygon[],
  resist: Pick<Process, 'threshold' | 'doseSpread' | 'tone'>,
): CutProfile {
  const { threshold } = resist;
  const { polarity, outerDose, innerDose } = developmentOf(resist);
  const prints = (intensity: number): boolean => polarity * (intensity - threshold) >= 0;
  const part = partInWindow(line, images.window);
  const [pixelNm, partNm] = [images.window.sizeNm / images.aerial.size, part.endNm - part.startNm];
  const steps = Math.max(MIN_STEPS, Math.ceil((SAMPLES_PER_PIXEL * partNm) / pixelNm));
  const positionsNm = Array.from({ length: steps }, (_, i) => part.startNm + (partNm * i) / steps);
  positionsNm.push(part.endNm);

  const along = (field: Field, dose: number): ((positionNm: number) => number) => {
    const valueAt = interpolator(field, images.window);
    return (positionNm) => dose * valueAt(pointAlong(line, positionNm));
  };
  const nominalAt = along(images.aerial, 1);
  const [nominal, outer, inner] = [
    nominalAt,
    along(images.aerial, outerDose),
    along(images.defocusedAerial, innerDose),
  ].map((intensityAt) => develop(intensityAt, positionsNm, prints));
  const target = stretchesInShapes(targetShapes, line, part);

  const widthOver = (feature: Stretch, stretches: readonly Stretch[]): number | undefined => {
    const overlapping = stretches.filter(
      (each) => each.startNm < feature.endNm && each.endNm > feature.startNm,
    );
    if (overlapping.some(({ startNm, endNm }) => startNm === part.startNm || endNm === part.endNm))
      return undefined;
    return overlapping.reduce((sum, { startNm, endNm }) => sum + endNm - startNm, 0);
  };
  const stepNm = SLOPE_STEP_PIXELS * pixelNm;
  const logSlopeAt = (edgeNm: number): number =>
    Math.abs(nominalAt(edgeNm + stepNm) - nominalAt(edgeNm - stepNm)) / (2 * stepNm * threshold);

  const features = nominal.printed.map((feature): PrintedFeature => {
    const [cdNm, targetCdNm, outerCdNm, innerCdNm] = [[feature], target, outer.printed, inner.printed].map(
      (stretches) => widthOver(feature, stretches),
    );
    const widths = { ...feature, cdNm, targetCdNm, outerCdNm, innerCdNm };
    if (cdNm === undefined) return widths;
    const [startNils, endNils] = [cdNm * logSlopeAt(feature.startNm), cdNm * logSlopeAt(feature.endNm)];
    return { ...widths, startNils, endNils, nils: Math.min(startNils, endNils) };
  });
  const intensities = { nominal: nominal.samples, outer: outer.samples, inner: inner.samples };
  return { from: line.from, to: line.to, ...part, threshold, positionsNm, intensities, target, features };
}
