import { bias, intersect, merge, subtract } from '../../geometry/boolean';
import type { Polygon } from '../../geometry/polygon';
import type { Shape } from './shapes';

export type Combination =
  { readonly kind: 'union' | 'subtract' | 'intersect' } | { readonly kind: 'bias'; readonly biasNm: number };

function polygonsOf([first, ...others]: readonly Shape[], combination: Combination): Polygon[] {
  switch (combination.kind) {
    case 'union':
      return merge([first, ...others]);
    case 'subtract':
      return subtract([first], others);
    case 'intersect':
      return others.reduce<Polygon[]>((common, shape) => intersect(common, [shape]), [first]);
    case 'bias':
      return bias([first, ...others], combination.biasNm);
  }
}

/** `shapes` are in the order of picking. The first is what the others are subtracted from, and gives its weight. */
export function combined(shapes: readonly Shape[], combination: Combination): Shape[] {
  return polygonsOf(shapes, combination).map((polygon) => ({ ...shapes[0], ...polygon }));
}
