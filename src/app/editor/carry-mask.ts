import { bias, intersect, merge, subtract } from '../../geometry/boolean';
import type { Polygon } from '../../geometry/polygon';

export interface MaskedTarget {
  readonly target: readonly Polygon[];
  readonly mask: readonly Polygon[];
}

/**
 * A start for optimising an edited target: the old mask, but the new target itself within `reachNm` of the edit.
 * That clears the assist features which a shape has moved onto or left behind, as a short run could not.
 */
export function carriedMask(old: MaskedTarget, target: readonly Polygon[], reachNm: number): Polygon[] {
  const edited = bias([...subtract(old.target, target), ...subtract(target, old.target)], reachNm);
  if (edited.length === 0) return [...old.mask];
  return merge([...subtract(old.mask, edited), ...intersect(target, edited)]);
}
