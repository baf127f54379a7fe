import Flatbush from 'flatbush';
import type { Point, Ring } from './polygon';

/** Directed so that the filled side is on its left. */
export interface Edge {
  readonly from: Point;
  readonly to: Point;
}

export interface RingEdge extends Edge {
  /** The index of its ring. */
  readonly ring: number;
}

/** One filled wedge at a vertex. Where rings touch, several corners share a position. */
export interface Corner extends Point {
  previous: Corner;
  next: Corner;
}

export function pointsOf(ring: Ring): Point[] {
  return Array.from({ length: ring.length / 2 }, (_, i) => ({ x: ring[2 * i], y: ring[2 * i + 1] }));
}

export function toRing(points: readonly Point[]): Ring {
  const ring: number[] = [];
  for (const { x, y } of points) ring.push(x, y);
  return ring;
}

export function edgesOf(ring: Ring): Edge[] {
  return pointsOf(ring).map((from, i, points) => ({ from, to: points[(i + 1) % points.length] }));
}

/** Positive when `b` lies to the left of the line from `origin` through `a`. */
export function turn(origin: Point, a: Point, b: Point): number {
  return (a.x - origin.x) * (b.y - origin.y) - (a.y - origin.y) * (b.x - origin.x);
}

/** Orders points from left to right, then upward. */
export function comparePoints(a: Point, b: Point): number {
  return a.x - b.x || a.y - b.y;
}

/** Whether the point lies on the edge, other than at its ends. */
export function liesWithin(point: Point, { from, to }: Edge): boolean {
  return turn(from, to, point) === 0 && comparePoints(from, point) * comparePoints(point, to) > 0;
}

/** Edges that only touch do not cross. */
export function edgesCross(a: Edge, b: Edge): boolean {
  return (
    turn(a.from, a.to, b.from) * turn(a.from, a.to, b.to) < 0 &&
    turn(b.from, b.to, a.from) * turn(b.from, b.to, a.to) < 0
  );
}

export function indexEdges(edges: readonly Edge[]): Flatbush {
  const index = new Flatbush(edges.length);
  for (const edge of edges) index.add(...extent(edge));
  index.finish();
  return index;
}

export function extent({ from, to }: Edge): [number, number, number, number] {
  return [Math.min(from.x, to.x), Math.min(from.y, to.y), Math.max(from.x, to.x), Math.max(from.y, to.y)];
}

/** How often each ring winds around the point just left of the middle of a piece that nothing crosses or ends on. */
export function windingsLeftOf(
  { from, to }: Edge,
  edges: readonly RingEdge[],
  index: Flatbush,
): Map<number, number> {
  const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
  const isBelow = ({ y }: Point): boolean => y < middle.y || (y === middle.y && to.x > from.x);
  const windings = new Map<number, number>();
  for (const i of index.search(-Infinity, middle.y, middle.x, middle.y)) {
    const edge = edges[i];
    const sense = Number(isBelow(edge.to)) - Number(isBelow(edge.from));
    const side = sense * turn(edge.from, edge.to, middle) || from.y - to.y;
    if (side > 0) windings.set(edge.ring, (windings.get(edge.ring) ?? 0) + sense);
  }
  return windings;
}

/** The edge, split at those of the points that lie on it. */
export function piecesOf(edge: Edge, points: readonly Point[]): Edge[] {
  const direction = comparePoints(edge.to, edge.from);
  const stops = points
    .filter((point) => liesWithin(point, edge))
    .sort((a, b) => direction * comparePoints(a, b));
  return [...stops, edge.to]
    .map((to, i) => ({ from: i === 0 ? edge.from : stops[i - 1], to }))
    .filter(({ from, to }) => comparePoints(from, to) !== 0);
}

const keyOf = ({ x, y }: Point): string => `${x},${y}`;

/** Splits edges wherever another starts on them, and cancels pieces that run both ways. */
function splitAtTouches(edges: readonly Edge[]): Edge[] | undefined {
  const index = indexEdges(edges);
  const pieces = new Map<string, Edge>();
  for (const edge of edges) {
    const near = index.search(...extent(edge)).map((i) => edges[i]);
    if (near.some((other) => edgesCross(edge, other))) return undefined;
    const stops = near.map(({ from }) => from);
    for (const { from, to } of piecesOf(edge, stops)) {
      const [start, end] = [keyOf(from), keyOf(to)];
      if (pieces.has(`${start} ${end}`)) return undefined;
      if (!pieces.delete(`${end} ${start}`)) pieces.set(`${start} ${end}`, { from, to });
    }
  }
  return [...pieces.values()];
}

/**
 * Links closed loops of edges into rings whose corners are each one filled wedge, however the loops touch.
 * An edge of no length only adds a vertex. Undefined if the loops cross or overlap.
 */
export function linkCorners(edges: readonly Edge[]): Corner[] | undefined {
  const pieces = edges.length > 0 ? splitAtTouches(edges) : [];
  if (!pieces) return undefined;
  const junctions = new Map<string, { corner: Corner; angle: number; leaves: boolean }[]>();
  const corners = pieces.map(({ from, to }) => {
    const corner = { x: from.x, y: from.y } as Corner;
    for (const [at, far] of [
      [from, to],
      [to, from],
    ]) {
      const spokes = junctions.get(keyOf(at)) ?? [];
      spokes.push({ corner, angle: Math.atan2(far.y - at.y, far.x - at.x), leaves: at === from });
      junctions.set(keyOf(at), spokes);
    }
    return corner;
  });
  for (const spokes of junctions.values()) {
    spokes.sort((a, b) => a.angle - b.angle);
    for (const [i, { corner, leaves }] of spokes.entries()) {
      if (!leaves) continue;
      const following = spokes[(i + 1) % spokes.length];
      if (following.leaves) return undefined;
      corner.previous = following.corner;
      following.corner.next = corner;
    }
  }
  return corners;
}

export function withoutStraights(ring: readonly Corner[]): Corner[] {
  return ring.filter((corner) => !liesWithin(corner, { from: corner.previous, to: corner.next }));
}

/** The corners of each ring, in order. */
export function followRings(corners: readonly Corner[]): Corner[][] {
  const left = new Set(corners);
  const rings: Corner[][] = [];
  for (const first of left) {
    const ring: Corner[] = [];
    for (let corner = first; left.delete(corner); corner = corner.next) ring.push(corner);
    rings.push(ring);
  }
  return rings;
}
