/**
 * Arithmetic on the pixels of a grid, as a graph that each back end compiles into one fused loop.
 * All values are float32. A node that is used twice is computed once.
 */
export type Operand = Expression | number;

export type UnaryOperator = 'abs' | 'sqrt' | 'exp';
/** `less` gives 1 or 0. */
export type BinaryOperator = 'add' | 'sub' | 'mul' | 'div' | 'min' | 'max' | 'less';

export type Term =
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'scalar'; readonly name: string }
  | { readonly kind: 'register'; readonly name: string }
  /** The pixel at an offset from the current one; the grid wraps around. */
  | { readonly kind: 'pixel'; readonly grid: string; readonly dx: number; readonly dy: number }
  /** `exp` is accurate to 1e-6 relative, and clamps its argument to ±EXP_LIMIT. */
  | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly a: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly a: Expression;
      readonly b: Expression;
    }
  /** `a` where `condition` is not zero, else `b`. */
  | {
      readonly kind: 'select';
      readonly condition: Expression;
      readonly a: Expression;
      readonly b: Expression;
    };

/** Keeps sigmoids and their products clear of subnormal numbers, which are a hundred times slower on some CPUs. */
export const EXP_LIMIT = 30;

export class Expression {
  constructor(readonly term: Term) {}

  plus(b: Operand): Expression {
    return this.binary('add', b);
  }
  minus(b: Operand): Expression {
    return this.binary('sub', b);
  }
  times(b: Operand): Expression {
    return this.binary('mul', b);
  }
  over(b: Operand): Expression {
    return this.binary('div', b);
  }
  min(b: Operand): Expression {
    return this.binary('min', b);
  }
  max(b: Operand): Expression {
    return this.binary('max', b);
  }
  /** 1 where this is below `b`, else 0. */
  below(b: Operand): Expression {
    return this.binary('less', b);
  }
  above(b: Operand): Expression {
    return lift(b).below(this);
  }
  clamp(low: Operand, high: Operand): Expression {
    return this.max(low).min(high);
  }
  negated(): Expression {
    return this.times(-1);
  }
  /** 1 − this. */
  complement(): Expression {
    return lift(1).minus(this);
  }
  squared(): Expression {
    return this.times(this);
  }
  abs(): Expression {
    return new Expression({ kind: 'unary', operator: 'abs', a: this });
  }
  sqrt(): Expression {
    return new Expression({ kind: 'unary', operator: 'sqrt', a: this });
  }
  exp(): Expression {
    return new Expression({ kind: 'unary', operator: 'exp', a: this });
  }
  sigmoid(): Expression {
    return lift(1).over(this.negated().exp().plus(1));
  }

  private binary(operator: BinaryOperator, b: Operand): Expression {
    return new Expression({ kind: 'binary', operator, a: this, b: lift(b) });
  }
}

/** A grid's value at the current pixel. */
export class Pixel extends Expression {
  constructor(private readonly grid: string) {
    super({ kind: 'pixel', grid, dx: 0, dy: 0 });
  }

  at(dx: number, dy: number): Expression {
    return dx === 0 && dy === 0 ? this : new Expression({ kind: 'pixel', grid: this.grid, dx, dy });
  }
}

export function lift(value: Operand): Expression {
  return typeof value === 'number' ? new Expression({ kind: 'constant', value }) : value;
}

export function select(condition: Expression, a: Operand, b: Operand): Expression {
  return new Expression({ kind: 'select', condition, a: lift(a), b: lift(b) });
}

/** Adds pairwise, so that the additions do not wait for each other. */
export function sum(terms: readonly Expression[]): Expression {
  const half = terms.length >> 1;
  return half === 0 ? terms[0] : sum(terms.slice(0, half)).plus(sum(terms.slice(half)));
}

export function operandsOf({ term }: Expression): Expression[] {
  if (term.kind === 'unary') return [term.a];
  if (term.kind === 'binary') return [term.a, term.b];
  return term.kind === 'select' ? [term.condition, term.a, term.b] : [];
}

/** Every node that the roots depend on, each once and after its operands. */
export function inEvaluationOrder(roots: readonly Expression[]): Expression[] {
  const seen = new Set<Expression>();
  const visit = (node: Expression): void => {
    if (seen.has(node)) return;
    operandsOf(node).forEach(visit);
    seen.add(node);
  };
  roots.forEach(visit);
  return [...seen];
}
