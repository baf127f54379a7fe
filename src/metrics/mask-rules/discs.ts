import { forEachEdge, ringContains, type Ring } from '../../geometry/polygon';
import type { MaskRules } from '../../optics/process';
import type { RuleViolation } from '../types';
import type { Gap } from './gaps';
import { limitNm, type Loop, type Outline } from './outline';

/** A loop longer than this many limits that holds no disc has a stretch that is too long to pass as a tip. */
const MAX_PERIMETER_IN_LIMITS = 12;
const RADIUS_TOLERANCE_NM = 0.1;

/** Finds the curved shapes and holes that are all tip: too small for any gap to count, yet too thin for the rule. */
export function checkDiscs(
  { loops, chains }: Outline,
  gaps: readonly Gap[],
  rules: MaskRules,
): RuleViolation[] {
  const reported = new Set<number>();
  for (const gap of gaps) {
    for (const chain of gap.chains) {
      const { loop } = chains[chain];
      if (gap.across === (loops[loop].isHole ? 'background' : 'mask')) reported.add(loop);
    }
  }
  return loops.flatMap((loop, index): RuleViolation[] => {
    const inside = !loop.isHole;
    const limit = limitNm(rules, inside);
    if (loop.isManhattan || loop.perimeterNm > MAX_PERIMETER_IN_LIMITS * limit || reported.has(index))
      return [];
    const enoughNm = limit / 2 - RADIUS_TOLERANCE_NM;
    const radiusNm = inscribedRadiusNm(loop, enoughNm);
    if (radiusNm >= enoughNm) return [];
    return [{ kind: inside ? 'width' : 'notch', box: loop.box, measured: 2 * radiusNm, limit, inside }];
  });
}

/** Branch and bound over ever smaller squares, which stops as soon as a radius of `enoughNm` is found. */
function inscribedRadiusNm({ ring, box }: Loop, enoughNm: number): number {
  let best = 0;
  let centres = [{ x: (box.left + box.right) / 2, y: (box.bottom + box.top) / 2 }];
  for (let half = Math.max(box.right - box.left, box.top - box.bottom) / 2; centres.length > 0; half /= 2) {
    const depths: number[] = [];
    for (const { x, y } of centres) {
      depths.push(depthNm(ring, x, y));
      best = Math.max(best, depths[depths.length - 1]);
      if (best >= enoughNm) return best;
    }
    centres = centres
      .filter((_, i) => depths[i] + half * Math.SQRT2 > best + RADIUS_TOLERANCE_NM)
      .flatMap(({ x, y }) =>
        [0, 1, 2, 3].map((i) => ({ x: x + half * ((i & 1) - 0.5), y: y + half * ((i >> 1) - 0.5) })),
      );
  }
  return best;
}

/** The distance to the ring, negative outside it. */
function depthNm(ring: Ring, x: number, y: number): number {
  let squared = Infinity;
  forEachEdge(ring, (x0, y0, x1, y1) => {
    const [dx, dy] = [x1 - x0, y1 - y0];
    const t = Math.min(1, Math.max(0, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1)));
    squared = Math.min(squared, (x0 + t * dx - x) ** 2 + (y0 + t * dy - y) ** 2);
  });
  return Math.sqrt(squared) * (ringContains(ring, x, y) ? 1 : -1);
}
