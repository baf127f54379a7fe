import { InputError } from '../../core/errors';

/** A box whose first and second ends are skewed by `a` and `b`; its parallel sides are level unless `vertical`. */
export function trapezoid(width: number, height: number, a: number, b: number, vertical: boolean): number[] {
  const [aForward, aBack, bForward, bBack] = [a, -a, b, -b].map((skew) => Math.max(skew, 0));
  return vertical
    ? [0, aForward, width, aBack, width, height - bForward, 0, height - bBack]
    : [aBack, 0, width - bForward, 0, width - bBack, height, aForward, height];
}

/** The sense of the 45° skew at each end, for CTRAPEZOID types 0 to 7 (level) and 8 to 15 (vertical). */
const SKEW_A = [0, 0, 1, -1, 1, -1, 1, -1, 0, 0, -1, 1, -1, 1, -1, 1];
const SKEW_B = [-1, 1, 0, 0, -1, 1, 1, -1, 1, -1, 0, 0, 1, -1, -1, 1];
/** Types 16 to 23 are triangles: these types with one side shrunk to nothing. */
const TRIANGLE_TYPES = [0, 1, 2, 3, 4, 5, 12, 13];

/** The size of a CTRAPEZOID. Some types imply one dimension, which is then not asked for. */
export function compactSize(type: number, width: () => number, height: () => number): [number, number] {
  if (type > 25) throw new InputError(`a CTRAPEZOID has the unknown type ${type}.`);
  if (type < 16 || type === 24) return [width(), height()];
  if (type === 20 || type === 21) return [2 * height(), height()];
  return [width(), (type === 22 || type === 23 ? 2 : 1) * width()];
}

export function compactTrapezoid(type: number, width: number, height: number): number[] {
  if (type >= 24) return trapezoid(width, height, 0, 0, false);
  const base = type < 16 ? type : TRIANGLE_TYPES[type - 16];
  const vertical = base >= 8;
  const skew = vertical ? width : height;
  return trapezoid(width, height, SKEW_A[base] * skew, SKEW_B[base] * skew, vertical);
}
