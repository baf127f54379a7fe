import { forEachEdge, reverseRing, ringsOf, type Box, type Polygon, type Ring } from '../../geometry/polygon';
import type { MaskRules } from '../../optics/process';

/** An outline or a hole, directed so that the mask lies on its left. */
export interface Loop {
  readonly ring: Ring;
  /** The index of its polygon. */
  readonly shape: number;
  readonly isHole: boolean;
  readonly areaNm2: number;
  readonly perimeterNm: number;
  readonly box: Box;
  /** Manhattan and not the staircase of a curve, so that every jog is meant. */
  readonly isManhattan: boolean;
  /** Edges up to this long are steps of the grid that a curve was snapped to. */
  readonly stepNm: number;
}

/** A few consecutive segments of one loop: those that start at points `first` up to `end - 1`. */
export interface Chain extends Box {
  readonly loop: number;
  readonly first: number;
  readonly end: number;
  previous: number;
  next: number;
}

/** All loops as short segments. Segment `i` runs from point `i` to point `i + 1`; a loop repeats its first point. */
export interface Outline {
  readonly loops: readonly Loop[];
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The distance of each point along its loop, with the steps of the grid smoothed out. */
  readonly alongNm: Float64Array;
  /** The whole of that distance for each loop. */
  readonly aroundNm: Float64Array;
  /** For each segment, where the edge that it is part of starts in its ring. */
  readonly edge: Int32Array;
  readonly chains: readonly Chain[];
}

/** Pixels coarser than this share of the smaller limit are too coarse to stand for a curve. */
const MAX_PIXEL_IN_LIMITS = 0.2;
/** About half the edges of a rasterised curve are one pixel long. */
const STAIRCASE_SHARE = 1 / 3;
const STAIRCASE_MIN_STEPS = 8;
/** Steps of over half the coarsest pixel may be meant as jogs, unless some follow each other closely. */
const STAIRCASE_MIN_TIGHT_CORNERS = 4;
/** Takes in a pixel's diagonal. */
const STEP_IN_PIXELS = 1.5;
const MIN_SEGMENT_NM = 1.5;
/** Segments lengthen on a layout so large that it would need more. */
const MAX_EXTRA_SEGMENTS = 1e6;
const MAX_CHAIN_SEGMENTS = 24;

export function limitNm(rules: MaskRules, inside: boolean): number {
  return inside ? rules.minWidthNm : rules.minSpaceNm;
}

/** The smaller of the width and space limits, not counting one that is switched off. */
export function smallerLimitNm({ minWidthNm, minSpaceNm }: MaskRules): number {
  return Math.min(minWidthNm, minSpaceNm) || Math.max(minWidthNm, minSpaceNm);
}

export function measureLoops(polygons: readonly Polygon[], rules: MaskRules): Loop[] {
  const maxPixelNm = Math.max(1, MAX_PIXEL_IN_LIMITS * smallerLimitNm(rules));
  return polygons
    .flatMap((polygon, shape) =>
      ringsOf(polygon).map((ring, i) => measureLoop(ring, shape, i > 0, maxPixelNm)),
    )
    .filter((loop) => loop.perimeterNm > 0);
}

function measureLoop(ring: Ring, shape: number, isHole: boolean, maxPixelNm: number): Loop {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  let [twiceArea, perimeterNm, slanted] = [0, 0, false];
  for (let i = 0, before = ring.length - 2; i < ring.length; before = i, i += 2) {
    const x = ring[i];
    const y = ring[i + 1];
    const dx = x - ring[before];
    const dy = y - ring[before + 1];
    const length = Math.sqrt(dx * dx + dy * dy);
    twiceArea += (2 * (x - ring[0]) - dx) * dy;
    perimeterNm += length;
    if (dx !== 0 && dy !== 0) slanted = true;
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < bottom) bottom = y;
    if (y > top) top = y;
  }
  const pixelNm = slanted ? 1 : staircasePixelNm(ring, maxPixelNm);
  return {
    ring: twiceArea < 0 === isHole ? ring : reverseRing(ring),
    shape,
    isHole,
    areaNm2: Math.abs(twiceArea) / 2,
    perimeterNm,
    box: { left, bottom, right, top },
    isManhattan: pixelNm === 0,
    stepNm: STEP_IN_PIXELS * pixelNm,
  };
}

/** The size of the pixels in which a Manhattan ring follows a curve, or 0 if it does not look like a curve. */
function staircasePixelNm(ring: Ring, maxPixelNm: number): number {
  const lengths: number[] = [];
  forEachEdge(ring, (x0, y0, x1, y1) => lengths.push(Math.abs(x1 - x0) + Math.abs(y1 - y0)));
  const steps = lengths.filter((length) => length > 0 && length <= maxPixelNm);
  if (steps.length < Math.max(STAIRCASE_MIN_STEPS, STAIRCASE_SHARE * lengths.length)) return 0;
  const pixelNm = steps.reduce((least, length) => Math.min(least, length), Infinity);
  if (pixelNm <= Math.max(1, maxPixelNm / 2)) return pixelNm;
  const tight = lengths.filter((length, i) => length + lengths[(i + 1) % lengths.length] <= 3 * pixelNm);
  return tight.length >= STAIRCASE_MIN_TIGHT_CORNERS ? pixelNm : 0;
}

export function buildOutline(loops: readonly Loop[], rules: MaskRules): Outline {
  const totalNm = loops.reduce((sum, loop) => sum + loop.perimeterNm, 0);
  const segmentNm = Math.max(MIN_SEGMENT_NM, smallerLimitNm(rules) / 2, totalNm / MAX_EXTRA_SEGMENTS);
  const capacity = loops.reduce((sum, { ring }) => sum + ring.length / 2 + 1, Math.ceil(totalNm / segmentNm));
  const chains: Chain[] = [];
  const outline: Outline = {
    loops,
    x: new Float64Array(capacity),
    y: new Float64Array(capacity),
    alongNm: new Float64Array(capacity),
    aroundNm: new Float64Array(loops.length),
    edge: new Int32Array(capacity),
    chains,
  };
  for (let loop = 0, first = 0; loop < loops.length; loop++) {
    const last = addPoints(outline, loops[loop], first, segmentNm);
    outline.aroundNm[loop] = outline.alongNm[last];
    addChains(outline, chains, loop, first, last, 0.75 * Math.max(rules.minWidthNm, rules.minSpaceNm));
    first = last + 1;
  }
  return outline;
}

/** Returns the index of the loop's closing point. */
function addPoints({ x, y, alongNm, edge }: Outline, loop: Loop, first: number, segmentNm: number): number {
  const { ring, stepNm } = loop;
  let at = first;
  let along = 0;
  let lastDx = 0;
  let lastDy = 0;
  let lastLength = Infinity;
  for (let i = 0; i < ring.length; i += 2) {
    const next = i + 2 === ring.length ? 0 : i + 2;
    const dx = ring[next] - ring[i];
    const dy = ring[next + 1] - ring[i + 1];
    const length = Math.sqrt(dx * dx + dy * dy);
    if (length === 0) continue;
    // A staircase is up to √2 longer than its curve. The path through the middles of its edges is not.
    const isStep = at > first && Math.min(length, lastLength) <= stepNm;
    const shortcut = isStep
      ? (length + lastLength - Math.sqrt((dx + lastDx) ** 2 + (dy + lastDy) ** 2)) / 2
      : 0;
    const smoothed = Math.max(length - shortcut, length / 2);
    const pieces = Math.ceil(length / segmentNm);
    for (let piece = 0; piece < pieces; piece++, at++) {
      const share = piece / pieces;
      x[at] = ring[i] + dx * share;
      y[at] = ring[i + 1] + dy * share;
      alongNm[at] = along + smoothed * share;
      edge[at] = i;
    }
    along += smoothed;
    lastDx = dx;
    lastDy = dy;
    lastLength = length;
  }
  x[at] = x[first];
  y[at] = y[first];
  alongNm[at] = along;
  return at;
}

function addChains(
  { x, y, alongNm }: Outline,
  chains: Chain[],
  loop: number,
  loopFirst: number,
  loopLast: number,
  chainNm: number,
): void {
  const head = chains.length;
  for (let first = loopFirst, end = first; first < loopLast; first = end) {
    let left = x[first];
    let right = left;
    let bottom = y[first];
    let top = bottom;
    do {
      end++;
      if (x[end] < left) left = x[end];
      if (x[end] > right) right = x[end];
      if (y[end] < bottom) bottom = y[end];
      if (y[end] > top) top = y[end];
    } while (end < loopLast && end - first < MAX_CHAIN_SEGMENTS && alongNm[end] - alongNm[first] < chainNm);
    const index = chains.length;
    chains.push({ left, bottom, right, top, loop, first, end, previous: index - 1, next: index + 1 });
  }
  chains[head].previous = chains.length - 1;
  chains[chains.length - 1].next = head;
}
