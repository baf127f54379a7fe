import {
  edgesOf,
  followRings,
  indexEdges,
  linkCorners,
  toRing,
  windingsLeftOf,
  withoutStraights,
} from './linked-rings';
import { ringsOf, signedArea, type Polygon, type Ring } from './polygon';

/**
 * The merged polygons bounded by rings that have the filled side on their left. Rings may touch, abut and have
 * cut lines; no vertex moves. Undefined if they cross or overlap.
 */
export function nestRings(boundary: readonly Ring[]): Polygon[] | undefined {
  const corners = linkCorners(boundary.flatMap(edgesOf));
  if (!corners?.length) return corners && [];
  const loops = followRings(corners);
  const edges = loops.flatMap((loop, ring) => loop.map((from) => ({ from, to: from.next, ring })));
  const index = indexEdges(edges);
  const rings = loops.map((loop) => toRing(withoutStraights(loop)));
  const areas = rings.map(signedArea);
  const polygons = rings.map((outline) => ({ outline, holes: [] as Ring[] }));
  for (const [ring, [from]] of loops.entries()) {
    const around = [...windingsLeftOf({ from, to: from.next }, edges, index)];
    if (around.reduce((sum, [, winding]) => sum + winding, 0) !== 1) return undefined;
    if (areas[ring] > 0) continue;
    const outlines = around.filter(([, winding]) => winding > 0).map(([outline]) => outline);
    polygons[outlines.reduce((a, b) => (areas[b] < areas[a] ? b : a))].holes.push(rings[ring]);
  }
  return polygons.filter((_, ring) => areas[ring] > 0);
}

/** Mends the result of a Boolean operation. Where rings touch, Clipper may file one under the wrong parent. */
export function renest(merged: Polygon[]): Polygon[] {
  if (merged.every(({ outline, holes }) => holes.length === 0 && signedArea(outline) > 0)) return merged;
  return nestRings(merged.flatMap(ringsOf)) ?? merged;
}
