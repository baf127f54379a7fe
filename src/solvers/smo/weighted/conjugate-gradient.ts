import type { Arena, Backend, Grid, Register } from '../../../compute/backend';
import { select, type Expression } from '../../../compute/expression';
import { definePass } from '../../../compute/pass';

const TINY = 1e-30;
/** Steps are the largest move of any value. */
const [FIRST_STEP, LEAST_STEP, MOST_STEP] = [0.2, 0.01, 1];
const [GROWTH, SHRINKAGE] = [1.3, 0.4];

/** Zero where the value is at a bound and `move` would take it beyond. */
function feasible(move: Expression, values: Expression, ceiling: Expression): Expression {
  return move.times(select(move.above(0), values.below(ceiling), values.above(0)));
}

const accept = definePass(
  {
    name: 'acceptTrial',
    grids: ['values', 'best', 'ceiling', 'gradient', 'descent', 'direction'],
    registers: ['numerator', 'denominator', 'norm', 'overlap'],
  },
  ({ values, ceiling, gradient, descent, direction }) => {
    const next = feasible(gradient.negated(), values, ceiling);
    const change = next.minus(descent);
    return {
      write: { best: values, descent: next },
      sum: {
        numerator: next.times(change),
        denominator: change.times(direction).negated(),
        norm: next.squared(),
        overlap: next.times(direction),
      },
    };
  },
);

/**
 * Table 1's coefficient, which is Hestenes and Stiefel's. It is dropped on the first step, where it divides by zero,
 * and wherever it is negative or would turn the direction uphill. `continues` is 1 or 0.
 */
const conjugateDirection = definePass(
  {
    name: 'conjugateDirection',
    grids: ['values', 'ceiling', 'descent', 'direction'],
    scalars: ['continues'],
    registers: ['numerator', 'denominator', 'norm', 'overlap', 'longest'],
  },
  ({ values, ceiling, descent, direction, continues, numerator, denominator, norm, overlap }) => {
    const coefficient = select(denominator.above(TINY), numerator.max(0).over(denominator.max(TINY)), 0);
    const descends = norm.plus(coefficient.times(overlap)).above(0);
    const kept = select(continues.times(descends), coefficient, 0);
    const next = feasible(descent.plus(direction.times(kept)), values, ceiling);
    return { write: { direction: next }, max: { longest: next.abs() } };
  },
);

const moveAlong = definePass(
  {
    name: 'moveAlong',
    grids: ['values', 'best', 'ceiling', 'direction'],
    scalars: ['step'],
    registers: ['longest'],
  },
  ({ best, ceiling, direction, step, longest }) => ({
    write: { values: best.plus(direction.times(step.over(longest.max(TINY)))).clamp(0, ceiling) },
  }),
);

type Operands = Readonly<Record<'values' | 'gradient' | 'ceiling', Grid>>;

/** Conjugate gradient on values between zero and a ceiling. A step that raises the cost is taken again, shorter. */
export class ConjugateGradient {
  private readonly state: Operands &
    Record<'best' | 'descent' | 'direction', Grid> &
    Record<'numerator' | 'denominator' | 'norm' | 'overlap' | 'longest', Register>;
  private step = FIRST_STEP;
  private lowestCost = Infinity;

  constructor(
    private readonly backend: Backend,
    arena: Arena,
    operands: Operands,
  ) {
    const { size } = operands.values;
    this.state = {
      ...operands,
      best: arena.grid(size),
      descent: arena.grid(size),
      direction: arena.grid(size),
      numerator: arena.register(),
      denominator: arena.register(),
      norm: arena.register(),
      overlap: arena.register(),
      longest: arena.register(),
    };
  }

  /** The values with the lowest cost since `finish`. */
  get best(): Grid {
    return this.state.best;
  }

  /** From the cost and gradient at `values`, writes the next values to try. Tells whether these were the best yet. */
  advance(cost: number): boolean {
    const { backend, state } = this;
    const continues = this.lowestCost < Infinity;
    const improved = cost <= this.lowestCost;
    if (improved) {
      this.lowestCost = cost;
      backend.run(accept, state);
      backend.run(conjugateDirection, { ...state, continues: Number(continues) });
    }
    if (continues) this.step = Math.min(MOST_STEP, this.step * (improved ? GROWTH : SHRINKAGE));
    backend.run(moveAlong, { ...state, step: this.step });
    return improved;
  }

  /** Goes back to the best values and forgets the direction, since the cost is about to change. */
  finish(): void {
    if (this.lowestCost < Infinity) this.backend.run(moveAlong, { ...this.state, step: 0 });
    this.lowestCost = Infinity;
    this.step = Math.max(LEAST_STEP, this.step);
  }
}
