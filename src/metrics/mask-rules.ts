import { merge } from '../geometry/boolean';
import type { Polygon } from '../geometry/polygon';
import type { MaskRules } from '../optics/process';
import { checkAreas, findCrumbs } from './mask-rules/areas';
import { checkDiscs } from './mask-rules/discs';
import { findGaps } from './mask-rules/gaps';
import { buildOutline, measureLoops } from './mask-rules/outline';
import { describeGap, narrowestOfEachPlace } from './mask-rules/places';
import type { RuleViolation } from './types';

/**
 * Lists each place where the mask breaks a rule, as docs/mask-rules.md defines them. `merged` promises that no two
 * polygons overlap or share an edge and that no hole is joined by a cut line, which saves most of the time.
 */
export function checkMaskRules(
  mask: readonly Polygon[],
  rules: MaskRules,
  { merged = false }: { merged?: boolean } = {},
): RuleViolation[] {
  const loops = measureLoops(merged ? mask : merge(mask), rules);
  const violations = checkAreas(loops, rules);
  if (loops.length > 0 && Math.max(rules.minWidthNm, rules.minSpaceNm) > 0) {
    const outline = buildOutline(loops, rules);
    const gaps = findGaps(outline, rules);
    for (const gap of narrowestOfEachPlace(outline, gaps)) violations.push(describeGap(outline, gap, rules));
    for (const violation of checkDiscs(outline, gaps, rules)) violations.push(violation);
  }
  return violations.concat(findCrumbs(loops, rules, violations));
}
