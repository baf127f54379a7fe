import {
  comparePoints,
  edgesCross,
  edgesOf,
  extent,
  indexEdges,
  piecesOf,
  windingsLeftOf,
  type Edge,
  type RingEdge,
} from './linked-rings';
import { ringsOf, snapNm, type Point, type Polygon } from './polygon';

/**
 * The true boundary of a polygon whose rings cross or overlap, covering the same 1 nm pixel centres. `merge` cannot
 * promise that: it rounds the points where slanted edges cross, and drops tiny triangles.
 */
export function untangle(polygon: Polygon): Edge[] {
  const edges = withGridCrossings(
    ringsOf(polygon).flatMap((points, ring) => edgesOf(points).map((edge) => ({ ...edge, ring }))),
  );
  const index = indexEdges(edges);
  const fillsLeftOf = (piece: Edge): boolean => {
    // Ring 0 is the outline.
    const windings = windingsLeftOf(piece, edges, index);
    return !!windings.get(0) && [...windings].every(([ring, winding]) => ring === 0 || winding === 0);
  };
  const boundary = new Map<string, Edge>();
  for (const edge of edges) {
    const near = index.search(...extent(edge)).map((i) => edges[i]);
    const stops = near.map((other) => (edgesCross(edge, other) ? crossing(edge, other) : other.from));
    for (const piece of piecesOf(edge, stops)) {
      const reversed = { from: piece.to, to: piece.from };
      const filled = fillsLeftOf(piece);
      if (filled === fillsLeftOf(reversed)) continue;
      const { from, to } = filled ? piece : reversed;
      boundary.set(`${from.x},${from.y} ${to.x},${to.y}`, { from, to });
    }
  }
  return [...boundary.values()];
}

/** Where a level and an upright edge cross. */
function crossing(a: Edge, b: Edge): Point {
  return a.from.x === a.to.x ? { x: a.from.x, y: b.from.y } : { x: b.from.x, y: a.from.y };
}

/** Turns slanted edges that cross others into staircases, until every crossing lies on the grid. */
function withGridCrossings(edges: RingEdge[]): RingEdge[] {
  const index = indexEdges(edges);
  const tangled = edges.map(
    (edge) =>
      edge.from.x !== edge.to.x &&
      edge.from.y !== edge.to.y &&
      index.search(...extent(edge)).some((i) => edgesCross(edge, edges[i])),
  );
  if (!tangled.includes(true)) return edges;
  return withGridCrossings(edges.flatMap((edge, i) => (tangled[i] ? staircase(edge) : [edge])));
}

/** The Manhattan line that leaves the same pixel centres on each side. */
function staircase({ from, to, ring }: RingEdge): RingEdge[] {
  const step = Math.sign(to.y - from.y);
  const points = [from.x, from.y];
  for (let y = from.y; y !== to.y; y += step) {
    const x = snapNm(from.x + ((y + step / 2 - from.y) * (to.x - from.x)) / (to.y - from.y));
    points.push(x, y, x, y + step);
  }
  points.push(to.x, to.y);
  const stairs = edgesOf(points).slice(0, -1);
  return stairs.filter((edge) => comparePoints(edge.from, edge.to) !== 0).map((edge) => ({ ...edge, ring }));
}
