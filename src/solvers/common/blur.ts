import { sum, type Expression, type Pixel } from '../../compute/expression';

/** The tail beyond this many σ holds under one percent. */
const REACH_SIGMAS = 2.6;

/** One axis of a periodic Gaussian blur. It is symmetric, so it is its own adjoint. */
export function gaussianAlong(axis: 'x' | 'y', grid: Pixel, sigmaPx: number): Expression {
  const weights = Array.from({ length: Math.ceil(REACH_SIGMAS * sigmaPx) + 1 }, (_, i) =>
    Math.exp(-((i / sigmaPx) ** 2) / 2),
  );
  const total = 2 * weights.reduce((a, b) => a + b) - weights[0];
  const at = (offset: number): Expression => (axis === 'x' ? grid.at(offset, 0) : grid.at(0, offset));
  return sum(weights.map((weight, i) => (i === 0 ? grid : at(-i).plus(at(i))).times(weight / total)));
}

/** The squared length of a grid's gradient, per pixel, by central differences. */
export function squaredSlope(grid: Pixel): Expression {
  return grid
    .at(1, 0)
    .minus(grid.at(-1, 0))
    .squared()
    .plus(grid.at(0, 1).minus(grid.at(0, -1)).squared())
    .times(0.25);
}
