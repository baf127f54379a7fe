import { Clipper, ClipType, EndType, FillRule, JoinType, PolyTree64 } from 'clipper2-ts';
import type { Path64, PolyPath64 } from 'clipper2-ts';
import { renest } from './nest-rings';
import { ringsOf, type Polygon, type Ring } from './polygon';

// Every result is merged: no two polygons overlap, outlines run counter-clockwise and holes clockwise.

function toPath(ring: Ring): Path64 {
  return Array.from({ length: ring.length / 2 }, (_, i) => ({ x: ring[2 * i], y: ring[2 * i + 1] }));
}

function toRing(path: Path64 | null): Ring {
  return Clipper.trimCollinear(path ?? [], false).flatMap(({ x, y }) => [x, y]);
}

/** Each polygon is resolved alone first, so that no orientation or hole cancels a neighbour that overlaps it. */
function toPaths(polygons: readonly Polygon[]): Path64[] {
  return polygons.flatMap((polygon) => {
    const [outline, ...holes] = ringsOf(polygon).map(toPath);
    return Clipper.difference([outline], holes, FillRule.NonZero);
  });
}

function collectPolygons(parent: PolyPath64, polygons: Polygon[]): Polygon[] {
  for (let i = 0; i < parent.count; i++) {
    const node = parent.child(i);
    const holes = Array.from({ length: node.count }, (_, j) => node.child(j));
    const outline = toRing(node.poly);
    if (outline.length >= 6) {
      polygons.push({
        outline,
        holes: holes.map((hole) => toRing(hole.poly)).filter((ring) => ring.length >= 6),
      });
    }
    for (const hole of holes) collectPolygons(hole, polygons);
  }
  return polygons;
}

function combine(type: ClipType, subject: Path64[], clip: Path64[]): Polygon[] {
  const tree = new PolyTree64();
  Clipper.booleanOpWithPolyTree(type, subject, clip, tree, FillRule.NonZero);
  return renest(collectPolygons(tree, []));
}

export function merge(polygons: readonly Polygon[]): Polygon[] {
  return combine(ClipType.Union, toPaths(polygons), []);
}

export function subtract(from: readonly Polygon[], remove: readonly Polygon[]): Polygon[] {
  return combine(ClipType.Difference, toPaths(from), toPaths(remove));
}

export function intersect(a: readonly Polygon[], b: readonly Polygon[]): Polygon[] {
  return combine(ClipType.Intersection, toPaths(a), toPaths(b));
}

/** Moves every edge outward by `biasNm`, or inward if that is negative. */
export function bias(
  polygons: readonly Polygon[],
  biasNm: number,
  corners: 'square' | 'round' = 'square',
): Polygon[] {
  const merged = Clipper.union(toPaths(polygons), FillRule.NonZero);
  const join = corners === 'round' ? JoinType.Round : JoinType.Miter;
  return combine(ClipType.Union, Clipper.inflatePaths(merged, biasNm, join, EndType.Polygon), []);
}
