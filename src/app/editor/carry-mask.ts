import { bias, intersect, merge, subtract } from '../../geometry/boolean';
import type { Polygon } from '../../geometry/polygon';

export interface MaskedTarget {
  readonly target: readonly Polygon[];
  readonly mask: readonly Polygon[];
}

/**
 * A start for optimising an edited target: the old mask, but the new target itself within `reachNm` of the edit.
 * A short run cannot grow a shape from nothing, nor clear away one that has gone.
 */
export function carriedMask(old: MaskedTarget, target: readonly Polygon[], reachNm: number): Polygon[] {
  const edited = bias([...subtract(old.target, target), ...subtract(target, old.target)], reachNm);
  if (edited.length === 0) return [...old.mask];
  return merge([...subtract(old.mask, edited), ...intersect(target, edited)]);
}
