import Flatbush from 'flatbush';
import {
  forEachEdge,
  ringContains,
  snapNm,
  solid,
  type Box,
  type Point,
  type Ring,
} from '../../geometry/polygon';
import { labelRegions } from '../../geometry/regions';
import { invertSpans, rasterise } from '../../geometry/spans';
import type { MaskRules } from '../../optics/process';
import type { RuleViolation } from '../types';
import type { Loop } from './outline';

/** How far from a sharp tip its raster is searched for loose pixels. */
const CRUMB_REACH_NM = 12;
/** A tip that is cut off by an edge up to this long can still shed a pixel. */
const BLUNT_TIP_NM = 2;

function areaViolation(inside: boolean, box: Box, measured: number, rules: MaskRules): RuleViolation[] {
  const limit = inside ? rules.minAreaNm2 : rules.minHoleAreaNm2;
  return measured < limit ? [{ kind: inside ? 'area' : 'hole', box, measured, limit, inside }] : [];
}

/** A shape's area leaves out its holes, and a hole's area leaves out the islands in it. */
export function checkAreas(loops: readonly Loop[], rules: MaskRules): RuleViolation[] {
  const children = nestLoops(loops);
  const largestLimit = Math.max(rules.minAreaNm2, rules.minHoleAreaNm2);
  return loops.flatMap((loop, index) => {
    const net = (measure: (loop: Loop) => number): number =>
      children[index].reduce((rest, child) => rest - measure(child), measure(loop));
    const areaNm2 = net((each) => each.areaNm2);
    // The count of pixels differs from the area by less than the length of the boundary.
    const boundaryNm = children[index].reduce((sum, child) => sum + child.perimeterNm, loop.perimeterNm);
    if (areaNm2 - boundaryNm >= largestLimit) return [];
    const pixels = net((each) => (each.isManhattan ? each.areaNm2 : countPixels(each.ring)));
    return areaViolation(!loop.isHole, loop.box, Math.min(areaNm2, pixels), rules);
  });
}

/** For each loop, the loops directly inside it. A polygon's holes follow its outline in `loops`. */
function nestLoops(loops: readonly Loop[]): Loop[][] {
  const children = loops.map((): Loop[] => []);
  const holes = [...loops.keys()].filter((index) => loops[index].isHole);
  if (holes.length === 0) return children;
  const tree = new Flatbush(holes.length);
  for (const { box } of holes.map((hole) => loops[hole])) tree.add(box.left, box.bottom, box.right, box.top);
  tree.finish();
  let outline = 0;
  loops.forEach((loop, index) => {
    if (loop.isHole) {
      children[outline].push(loop);
      return;
    }
    outline = index;
    // The middle of an edge, since a vertex may kiss the hole.
    const [x, y] = [(loop.ring[0] + loop.ring[2]) / 2, (loop.ring[1] + loop.ring[3]) / 2];
    const [parent] = tree
      .search(x, y, x, y)
      .map((found) => holes[found])
      .filter((hole) => loops[hole].areaNm2 > loop.areaNm2 && ringContains(loops[hole].ring, x, y))
      .sort((a, b) => loops[a].areaNm2 - loops[b].areaNm2);
    if (parent !== undefined) children[parent].push(loop);
  });
  return children;
}

/** The 1 nm pixel centres inside a ring that does not cross itself. */
function countPixels(ring: Ring): number {
  let count = 0;
  forEachEdge(ring, (x0, y0, x1, y1) => {
    for (let y = Math.min(y0, y1); y < Math.max(y0, y1); y++) {
      count += Math.sign(y1 - y0) * snapNm(x0 + ((y + 0.5 - y0) * (x1 - x0)) / (y1 - y0));
    }
  });
  return Math.abs(count);
}

/**
 * On the 1 nm grid a sharp diagonal tip can shed a pixel that touches the rest only by a corner, which is then a
 * shape or a pinhole of its own. Places that are `known` already are left out.
 */
export function findCrumbs(
  loops: readonly Loop[],
  rules: MaskRules,
  known: readonly RuleViolation[],
): RuleViolation[] {
  const crumbs: RuleViolation[] = [];
  const sizeNm = 2 * CRUMB_REACH_NM;
  for (const { ring, isHole, isManhattan } of loops) {
    if (isManhattan) continue;
    for (const tip of diagonalTips(ring)) {
      const isMarked = ({ box }: RuleViolation): boolean =>
        Math.max(box.left - tip.x, tip.x - box.right, box.bottom - tip.y, tip.y - box.top) <= CRUMB_REACH_NM;
      if (known.some(isMarked) || crumbs.some(isMarked)) continue;
      const [x, y] = [tip.x - CRUMB_REACH_NM, tip.y - CRUMB_REACH_NM];
      const enclosed = rasterise([solid(ring)], { x, y, sizeNm });
      for (const spans of [enclosed, invertSpans(enclosed)]) {
        for (const { area, box } of labelRegions(spans).regions) {
          if (Math.min(box.left, box.bottom) === 0 || Math.max(box.right, box.top) === sizeNm) continue;
          const marker = {
            left: x + box.left,
            bottom: y + box.bottom,
            right: x + box.right,
            top: y + box.top,
          };
          crumbs.push(...areaViolation((spans === enclosed) !== isHole, marker, area, rules));
        }
      }
    }
  }
  return crumbs;
}

/** Where the ring doubles back in both x and y. From any other corner a row or a column of pixels leads away. */
function diagonalTips(ring: Ring): Point[] {
  const tips: Point[] = [];
  const size = ring.length;
  let farX = ring[size - 2] - ring[size - 4];
  let farY = ring[size - 1] - ring[size - 3];
  let inX = ring[0] - ring[size - 2];
  let inY = ring[1] - ring[size - 1];
  for (let i = 0; i < size; i += 2) {
    const next = i + 2 === size ? 0 : i + 2;
    const outX = ring[next] - ring[i];
    const outY = ring[next + 1] - ring[i + 1];
    const isBlunt = inX * inX + inY * inY <= BLUNT_TIP_NM ** 2;
    const turnsInX = inX * outX < 0 || (isBlunt && farX * outX < 0);
    const turnsInY = inY * outY < 0 || (isBlunt && farY * outY < 0);
    if (turnsInX && turnsInY) tips.push({ x: ring[i], y: ring[i + 1] });
    farX = inX;
    farY = inY;
    inX = outX;
    inY = outY;
  }
  return tips;
}
