import type { Point } from '../../geometry/polygon';
import type { MaskRules } from '../../optics/process';
import { forEachNearPair, positivePart } from './neighbours';
import { limitNm, smallerLimitNm, type Chain, type Outline } from './outline';

/** What lies between two outline points. */
export type Across = 'mask' | 'background' | 'nothing';

/** The two closest points of two chains that break a rule. The pairs are all in the same order. */
export interface Gap {
  readonly across: Across;
  readonly distanceNm: number;
  readonly chains: readonly [number, number];
  readonly segments: readonly [number, number];
  readonly points: readonly [Point, Point];
}

/** Absorbs floating-point error, so that exactly the limit is legal. */
export const EPSILON_NM = 1e-6;
/** The way round a half circle is π/2 times the way across, and round a right angle at most √2 times. */
const TIP_RATIO = 1.6;
/** With this share of the limit on top, a legal tip is at most twice the limit around. */
const TIP_ALLOWANCE = 0.4;
/** A bump of one pixel stays legal under the smallest rules. */
const MIN_TIP_ALLOWANCE_NM = 4;

function tipAllowanceNm(limit: number): number {
  return Math.max(MIN_TIP_ALLOWANCE_NM, TIP_ALLOWANCE * limit);
}

export function findGaps(outline: Outline, rules: MaskRules): Gap[] {
  const search = new GapSearch(outline, rules);
  forEachNearPair(outline.chains, search.reachNm, (a, b, apartNm) => search.compare(a, b, apartNm));
  return search.gaps;
}

class GapSearch {
  readonly gaps: Gap[] = [];
  readonly reachNm: number;
  private readonly outline: Outline;
  private readonly rules: MaskRules;
  private readonly leastAllowanceNm: number;
  private readonly closest: Record<Across, Gap | undefined> = {
    mask: undefined,
    background: undefined,
    nothing: undefined,
  };

  constructor(outline: Outline, rules: MaskRules) {
    this.outline = outline;
    this.rules = rules;
    this.reachNm = Math.max(rules.minWidthNm, rules.minSpaceNm);
    this.leastAllowanceNm = tipAllowanceNm(smallerLimitNm(rules));
  }

  compare(a: number, b: number, apartNm: number): void {
    const { chains } = this.outline;
    if (chains[a].loop === chains[b].loop && this.isTooStraight(chains[a], chains[b], apartNm)) return;
    this.comparePoints(a, b);
    if (a !== b) this.comparePoints(b, a);
    const { closest, gaps } = this;
    if (closest.mask) gaps.push(closest.mask);
    if (closest.background) gaps.push(closest.background);
    if (closest.nothing) gaps.push(closest.nothing);
    closest.mask = closest.background = closest.nothing = undefined;
  }

  /**
   * No part of a stretch of outline makes more of a detour than the whole stretch does. That clears nearly all
   * neighbouring chains without a look at their segments. `a` does not come after `b`.
   */
  private isTooStraight(a: Chain, b: Chain, apartNm: number): boolean {
    const { x, y, alongNm, aroundNm, loops } = this.outline;
    const forwardNm = alongNm[b.end] - alongNm[a.first];
    const backwardNm = aroundNm[a.loop] - alongNm[b.first] + alongNm[a.end];
    const from = forwardNm <= backwardNm ? a.first : b.first;
    const to = forwardNm <= backwardNm ? b.end : a.end;
    const detourNm =
      Math.min(forwardNm, backwardNm) - Math.sqrt((x[to] - x[from]) ** 2 + (y[to] - y[from]) ** 2);
    if (loops[a.loop].isManhattan) return detourNm < EPSILON_NM;
    // Smoothing can make a path shorter than the straight line, by about a step.
    return detourNm + loops[a.loop].stepNm <= this.leastAllowanceNm + (TIP_RATIO - 1) * apartNm;
  }

  /** Segments that do not cross are closest at an end of one of them, so points against segments is enough. */
  private comparePoints(a: number, b: number): void {
    const { x, y, alongNm, aroundNm, chains, loops } = this.outline;
    const own = chains[a];
    const other = chains[b];
    const reachSquared = (this.reachNm - EPSILON_NM) ** 2;
    const sameLoop = own.loop === other.loop;
    const sparesTips = sameLoop && !loops[own.loop].isManhattan;
    for (let p = own.first; p <= own.end; p++) {
      const outsideX = positivePart(other.left - x[p]) + positivePart(x[p] - other.right);
      const outsideY = positivePart(other.bottom - y[p]) + positivePart(y[p] - other.top);
      if (outsideX * outsideX + outsideY * outsideY >= reachSquared) continue;
      for (let s = other.first; s < other.end; s++) {
        const sx = x[s + 1] - x[s];
        const sy = y[s + 1] - y[s];
        const projection = ((x[p] - x[s]) * sx + (y[p] - y[s]) * sy) / (sx * sx + sy * sy);
        const t = projection < 0 ? 0 : projection > 1 ? 1 : projection;
        const dx = x[s] + t * sx - x[p];
        const dy = y[s] + t * sy - y[p];
        const squared = dx * dx + dy * dy;
        if (squared >= reachSquared) continue;
        const distanceNm = Math.sqrt(squared);
        const oneWayNm = Math.abs(alongNm[s] + t * (alongNm[s + 1] - alongNm[s]) - alongNm[p]);
        const pathNm = sameLoop ? Math.min(oneWayNm, aroundNm[own.loop] - oneWayNm) : Infinity;
        const excessNm = sparesTips ? pathNm - TIP_RATIO * distanceNm : Infinity;
        if (excessNm <= this.leastAllowanceNm || pathNm < EPSILON_NM) continue;
        for (let r = Math.max(own.first, p - 1); r <= p && r < own.end; r++) {
          const across = distanceNm < EPSILON_NM ? 'nothing' : this.facingAcross(r, s, dx, dy);
          if (!across || !this.isCloser(across, distanceNm, excessNm, own, other)) continue;
          if (this.isAskew(own, r, p, dx, dy, across)) continue;
          if (Number.isInteger(t) && this.isAskew(other, s, s + t, -dx, -dy, across)) continue;
          const points: Gap['points'] = [
            { x: x[p], y: y[p] },
            { x: x[p] + dx, y: y[p] + dy },
          ];
          this.closest[across] = { across, distanceNm, chains: [a, b], segments: [r, s], points };
        }
      }
    }
  }

  /** Segments face each other if they run in opposed directions and each sees the other on the same side. */
  private facingAcross(r: number, s: number, dx: number, dy: number): Across | undefined {
    const { x, y } = this.outline;
    const rx = x[r + 1] - x[r];
    const ry = y[r + 1] - y[r];
    const sx = x[s + 1] - x[s];
    const sy = y[s + 1] - y[s];
    if (rx * sx + ry * sy > -EPSILON_NM) return undefined;
    const leftOfR = rx * dy - ry * dx;
    const leftOfS = sy * dx - sx * dy;
    if (leftOfR > EPSILON_NM && leftOfS > EPSILON_NM) return 'mask';
    return leftOfR < -EPSILON_NM && leftOfS < -EPSILON_NM ? 'background' : undefined;
  }

  /**
   * Keeps a line from counting when it cuts across the waist of a jog: it may not set off from a corner through the
   * wrong material, and on a Manhattan loop it must start from the closest point of its segment's whole edge.
   */
  private isAskew(
    chain: Chain,
    segment: number,
    point: number,
    dx: number,
    dy: number,
    across: Across,
  ): boolean {
    const { x, y, chains, loops } = this.outline;
    const before = (point === chain.first ? chains[chain.previous].end : point) - 1;
    const after = (point === chain.end ? chains[chain.next].first : point) + 1;
    const [inX, inY] = [x[point] - x[before], y[point] - y[before]];
    const [outX, outY] = [x[after] - x[point], y[after] - y[point]];
    const turn = inX * outY - inY * outX;
    if (loops[chain.loop].isManhattan) {
      if ((turn === 0 || segment < point) && inX * dx + inY * dy < -EPSILON_NM) return true;
      if ((turn === 0 || segment === point) && outX * dx + outY * dy > EPSILON_NM) return true;
    }
    const side = across === 'mask' ? 1 : -1;
    const closesIn = side * turn > EPSILON_NM;
    return closesIn && Math.min(side * (inX * dy - inY * dx), side * (outX * dy - outY * dx)) < -EPSILON_NM;
  }

  /** Whether the gap breaks its rule, and by more than any other between these chains so far. */
  private isCloser(across: Across, distanceNm: number, excessNm: number, a: Chain, b: Chain): boolean {
    if (distanceNm >= (this.closest[across]?.distanceNm ?? Infinity) - EPSILON_NM) return false;
    if (across === 'nothing') return true;
    const { loops } = this.outline;
    if (across === 'mask' && loops[a.loop].shape !== loops[b.loop].shape) return false;
    const limit = limitNm(this.rules, across === 'mask');
    return distanceNm < limit - EPSILON_NM && excessNm > tipAllowanceNm(limit);
  }
}
