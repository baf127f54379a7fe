import { intersect, merge } from './boolean';
import {
  comparePoints,
  edgesCross,
  edgesOf,
  extent,
  followRings,
  indexEdges,
  liesWithin,
  linkCorners,
  pointsOf,
  toRing,
  turn,
  withoutStraights,
  type Corner,
  type Edge,
} from './linked-rings';
import {
  boundingBox,
  boxPolygon,
  isManhattan,
  reverseRing,
  signedArea,
  type Box,
  type Point,
  type Polygon,
  type Ring,
} from './polygon';
import { untangle } from './untangle';

/**
 * The same area as plain rings of at most `maxVertices` (4 or more): holes are joined to their outline by cut
 * lines, and larger rings are split. No vertex is ever rounded, so the same 1 nm pixel centres stay covered.
 * Manhattan polygons stay Manhattan.
 */
export function withoutHoles(polygons: readonly Polygon[], maxVertices = Infinity): Ring[] {
  return polygons.flatMap((polygon) => {
    const { outline, holes } = polygon;
    if (outline.length < 6) return [];
    if (holes.length === 0 && outline.length <= 2 * maxVertices) return [outline];
    const manhattan = isManhattan([polygon]);
    let rings = joinHoles(boundaryOf(polygon, manhattan), manhattan);
    if (!rings && manhattan) return withoutHoles(merge([polygon]), maxVertices);
    rings ??= joinHoles(untangle(polygon), false);
    if (!rings) throw new Error('An untangled polygon still crosses itself.');
    if (rings.every((ring) => ring.length <= maxVertices)) return rings.map(toRing);
    if (manhattan) return withoutHoles(halves(polygon), maxVertices);
    return rings.flatMap((ring) => splitRing(ring, maxVertices)).map(toRing);
  });
}

/** Whether the way from `at` to `target` starts strictly inside the filled wedge at `at`. */
function opensTo(previous: Point, at: Point, next: Point, target: Point): boolean {
  const [pastNext, beforePrevious] = [turn(at, next, target) > 0, turn(at, target, previous) > 0];
  return turn(at, next, previous) > 0 ? pastNext && beforePrevious : pastNext || beforePrevious;
}

function blocks(edge: Edge, cut: Edge): boolean {
  return edgesCross(edge, cut) || liesWithin(edge.from, cut);
}

function leftmost<P extends Point>(points: readonly P[]): P {
  return points.reduce((best, point) => (comparePoints(point, best) < 0 ? point : best));
}

/** Where a level line leftward from each hole of a Manhattan polygon first lands, as edges of no length. */
function landings(edges: readonly Edge[], holes: readonly Ring[]): Edge[] {
  const index = indexEdges(edges);
  return holes.flatMap((hole) => {
    const { x, y } = leftmost(pointsOf(hole));
    const walls = index.search(-Infinity, y, x - 1, y).map((i) => edges[i]);
    const ends = walls.filter(({ from, to }) => from.x === to.x).map(({ from }) => from.x);
    const landing = { x: ends.reduce((a, b) => Math.max(a, b), -Infinity), y };
    return ends.length > 0 ? [{ from: landing, to: landing }] : [];
  });
}

function boundaryOf(polygon: Polygon, manhattan: boolean): Edge[] {
  const holes = polygon.holes.filter((hole) => hole.length >= 6);
  const edges = [polygon.outline, ...holes].flatMap((ring, i) =>
    edgesOf(signedArea(ring) > 0 === (i === 0) ? ring : reverseRing(ring)),
  );
  return manhattan ? edges.concat(landings(edges, holes)) : edges;
}

/**
 * Taking holes from left to right, cuts from each one's leftmost corner to a near corner further left, which is
 * by then part of the outline. Undefined if rings cross or a hole lies outside the filled area.
 */
function joinHoles(boundary: readonly Edge[], manhattan: boolean): Point[][] | undefined {
  const corners = linkCorners(boundary);
  if (!corners?.length) return corners && [];
  const starts = followRings(corners)
    .filter((ring) => signedArea(toRing(ring)) < 0)
    .map((ring) => leftmost(ring.filter((corner) => turn(corner, corner.next, corner.previous) < 0)));
  const edges = corners.map((corner) => ({ from: corner, to: corner.next }));
  const index = indexEdges(edges);
  const copies = new Map(corners.map((corner) => [corner, [corner]]));
  const cuts: Edge[] = [];
  const isClear = (cut: Edge): boolean => {
    for (let i = cuts.length - 1; i >= 0 && cuts[i].from.x >= cut.to.x; i--) {
      if (edgesCross(cuts[i], cut)) return false;
    }
    return !index.search(...extent(cut)).some((i) => blocks(edges[i], cut));
  };
  for (const from of starts.sort(comparePoints)) {
    const facing = (i: number): Corner | undefined =>
      copies.get(corners[i])?.find((corner) => opensTo(corner.previous, corner, corner.next, from));
    const [nearest] = index.neighbors(from.x, from.y, 1, Infinity, (i) => {
      const to = corners[i];
      if (comparePoints(to, from) >= 0 || (manhattan && to.y !== from.y)) return false;
      return facing(i) !== undefined && isClear({ from, to });
    });
    const to = nearest === undefined ? undefined : facing(nearest);
    if (!to) return undefined;
    const [fromCopy, toCopy] = splice(from, to);
    copies.get(corners[nearest])?.push(toCopy);
    copies.get(from)?.push(fromCopy);
    cuts.push({ from, to });
  }
  return followRings([...copies.values()].flat()).map(withoutStraights);
}

/** Joins two rings by a cut there and back, and returns the copies of its two ends. */
function splice(a: Corner, b: Corner): [Corner, Corner] {
  const [aCopy, bCopy] = [{ ...a }, { ...b }];
  a.next.previous = aCopy;
  b.previous.next = bCopy;
  [a.next, b.previous] = [b, a];
  [bCopy.next, aCopy.previous] = [aCopy, bCopy];
  return [aCopy, bCopy];
}

/** A Manhattan polygon cut across its longer side, which is exact. */
function halves(polygon: Polygon): Polygon[] {
  const box = boundingBox([polygon]) as Box;
  const [x, y] = [Math.floor((box.left + box.right) / 2), Math.floor((box.bottom + box.top) / 2)];
  const sides =
    box.right - box.left > box.top - box.bottom ? [{ right: x }, { left: x }] : [{ top: y }, { bottom: y }];
  return sides.flatMap((side) => intersect([polygon], [boxPolygon({ ...box, ...side })]));
}

function splitRing(ring: Point[], maxVertices: number): Point[][] {
  const [done, waiting]: Point[][][] = [[], [ring]];
  for (let points = waiting.pop(); points; points = waiting.pop()) {
    if (points.length <= maxVertices) done.push(points);
    else {
      const [i, j] = findDiagonal(points).sort((a, b) => a - b);
      waiting.push(points.slice(i, j + 1), points.slice(j).concat(points.slice(0, i + 1)));
    }
  }
  return done;
}

/** Tries a few short, even cuts first, and widens the search until it covers every pair of vertices. */
function findDiagonal(points: readonly Point[]): [number, number] {
  const count = points.length;
  const at = (i: number): Point => points[(i + count) % count];
  const opens = (i: number, j: number): boolean => opensTo(at(i - 1), at(i), at(i + 1), at(j));
  const edges = points.map((from, i) => ({ from, to: at(i + 1) }));
  for (let effort = 4; effort < 8 * count; effort *= 2) {
    const leastGap = Math.max(2, Math.floor(count / effort));
    for (let i = 0; i < count; i += Math.ceil(count / (4 * effort))) {
      const from = points[i];
      const ends: { j: number; length: number }[] = [];
      for (let gap = leastGap; gap <= count - leastGap; gap++) {
        const j = (i + gap) % count;
        if (opens(i, j) && opens(j, i))
          ends.push({ j, length: Math.hypot(at(j).x - from.x, at(j).y - from.y) });
      }
      for (const { j } of ends.sort((a, b) => a.length - b.length).slice(0, effort)) {
        const cut = { from, to: points[j] };
        if (!edges.some((edge) => blocks(edge, cut))) return [i, j];
      }
    }
  }
  throw new Error('A ring has no diagonal, so it is not simple.');
}
