import { EXP_LIMIT, operandsOf, type Expression } from '../expression';
import type { Pass } from '../pass';
import { doWhile, f32x4, i32, I32, ifElse, local, taskModule, v128, V128, type Code } from './encoding';

/**
 * A pass as a task over rows. Its argument words are: the grid size, the bytes per row, the address for partial
 * totals (a vector per row and total), each grid's address, and then floats: scalars, registers and `constants`.
 */
export interface CompiledPass {
  readonly bytes: Uint8Array;
  readonly constants: readonly number[];
}

export const FIRST_GRID_WORD = 3;
const [ARGS, ROW, END_ROW] = [0, 1, 2];
const PARAMETER_COUNT = 4;
/** 2^f on [−½, ½], interpolated at Chebyshev nodes; highest power first. */
const EXP2_COEFFICIENTS = [0.00133908634, 0.00967603192, 0.0555035711, 0.240221075, 0.693147188, 1.00000008];
/** Adding it rounds a float32 to an integer, and leaves that integer in the low bits. */
const ROUNDING_BIAS = 1.5 * 2 ** 23;

/** Steps a loop's counter, and gives whether it is still below `end`. */
function advance(counter: number, step: number, end: Code): Code {
  return [
    local.get(counter),
    i32.constant(step),
    i32.add,
    local.set(counter),
    local.get(counter),
    end,
    i32.below,
  ].flat();
}

/** Code is appended to the outermost scope that its operands allow, which hoists it out of the loops. */
class PassCompiler {
  private readonly types: number[] = [];
  private readonly constants: number[] = [];
  private readonly perCall: number[] = [];
  private readonly perRow: number[] = [];
  private readonly columnSteps: number[] = [];
  private readonly perVector: number[] = [];
  private readonly known = new Map<string | Expression, Code>();
  private readonly varying = new Set<Expression>();
  private readonly size = this.assign(this.perCall, I32, local.get(ARGS), i32.load(0));
  private readonly rowBytes = this.assign(this.perCall, I32, local.get(ARGS), i32.load(4));
  private readonly widthBytes = this.assign(this.perCall, I32, this.size, i32.constant(4), i32.mul);
  private readonly xBytes = this.declare(I32);

  constructor(private readonly pass: Pass) {}

  compile(sharedMemory: boolean): CompiledPass {
    const { nodes, guard, totals } = this.pass;
    let guardCode: Code = [];
    for (const node of nodes) {
      if (node.term.kind === 'pixel' || operandsOf(node).some((operand) => this.varying.has(operand)))
        this.varying.add(node);
      this.known.set(node, this.evaluate(node, this.varying.has(node) ? this.perVector : this.perCall));
      if (node === guard) guardCode = [...this.perVector.splice(0), ...this.valueOf(guard), ...v128.anyTrue];
    }
    const rowTotals = totals.map(() => this.declare(V128));
    const work = [...this.perVector, ...this.outputs(rowTotals, (value) => this.valueOf(value))];
    const vector = guard
      ? ifElse(
          guardCode,
          work,
          this.outputs(rowTotals, () => this.constant(0)),
        )
      : work;
    const partials = [
      local.get(ARGS),
      i32.load(8),
      local.get(ROW),
      i32.constant(16 * totals.length),
      i32.mul,
      i32.add,
    ].flat();
    const row = [
      this.perRow,
      ...totals.flatMap(({ operator }, i) => [
        this.constant(operator === 'sum' ? 0 : -Infinity),
        local.set(rowTotals[i]),
      ]),
      [...i32.constant(0), ...local.set(this.xBytes)],
      doWhile([...this.columnSteps, ...vector], advance(this.xBytes, 16, this.widthBytes)),
      ...rowTotals.flatMap((total, i) => [partials, local.get(total), v128.store(16 * i)]),
    ];
    const body = [...this.perCall, ...doWhile(row.flat(), advance(ROW, 1, local.get(END_ROW)))];
    return { bytes: taskModule(this.types, body, sharedMemory), constants: this.constants };
  }

  /** Stores the writes, and adds the totals to those of the row. */
  private outputs(rowTotals: readonly number[], codeOf: (value: Expression) => Code): Code {
    const { writes, totals } = this.pass;
    return [
      ...writes.flatMap(({ grid, value }) => [this.address(grid, 0, 0), codeOf(value), v128.store(0)]),
      ...totals.flatMap(({ operator, value }, i) => [
        local.get(rowTotals[i]),
        codeOf(value),
        operator === 'sum' ? f32x4.add : f32x4.max,
        local.set(rowTotals[i]),
      ]),
    ].flat();
  }

  private evaluate({ term }: Expression, scope: number[]): Code {
    const { scalars, registers } = this.pass;
    switch (term.kind) {
      case 'constant':
        return this.constant(term.value);
      case 'scalar':
        return this.uniform(scalars.indexOf(term.name));
      case 'register':
        return this.uniform(scalars.length + registers.indexOf(term.name));
      case 'pixel': {
        const vectors = Math.floor(term.dx / 4);
        const first = this.vector(term.grid, vectors, term.dy);
        if (term.dx === 4 * vectors) return first;
        return this.assign(
          scope,
          V128,
          first,
          this.vector(term.grid, vectors + 1, term.dy),
          v128.slide(term.dx - 4 * vectors),
        );
      }
      case 'unary':
        if (term.operator === 'exp') return this.exponential(this.valueOf(term.a), scope);
        return this.assign(scope, V128, this.valueOf(term.a), f32x4[term.operator]);
      case 'binary': {
        const toOneOrZero = term.operator === 'less' ? [this.constant(1), v128.and] : [];
        return this.assign(
          scope,
          V128,
          this.valueOf(term.a),
          this.valueOf(term.b),
          f32x4[term.operator],
          ...toOneOrZero,
        );
      }
      case 'select': {
        const operands = [term.a, term.b, term.condition].map((operand) => this.valueOf(operand));
        return this.assign(scope, V128, ...operands, this.constant(0), f32x4.notEqual, v128.bitselect);
      }
    }
  }

  /** 2^n · 2^f with n whole: a polynomial gives 2^f, and n is added to its exponent bits. */
  private exponential(argument: Code, scope: number[]): Code {
    const clamped = [argument, this.constant(-EXP_LIMIT), f32x4.max, this.constant(EXP_LIMIT), f32x4.min];
    const power = this.assign(scope, V128, ...clamped, this.constant(Math.LOG2E), f32x4.mul);
    const biased = this.assign(scope, V128, power, this.constant(ROUNDING_BIAS), f32x4.add);
    const fraction = this.assign(
      scope,
      V128,
      power,
      biased,
      this.constant(ROUNDING_BIAS),
      f32x4.sub,
      f32x4.sub,
    );
    const [highest, ...rest] = EXP2_COEFFICIENTS.map((coefficient) => this.constant(coefficient));
    const horner = rest.flatMap((coefficient) => [fraction, f32x4.mul, coefficient, f32x4.add]);
    return this.assign(
      scope,
      V128,
      highest,
      ...horner,
      biased,
      i32.constant(23),
      v128.shiftLeft32,
      v128.add32,
    );
  }

  private vector(grid: string, vectors: number, dy: number): Code {
    return this.once(`vector ${grid} ${vectors} ${dy}`, () =>
      this.assign(this.perVector, V128, this.address(grid, vectors, dy), v128.load(0)),
    );
  }

  private address(grid: string, vectors: number, dy: number): Code {
    const row = this.once(`row ${grid} ${dy}`, () => {
      const base = [local.get(ARGS), i32.load(4 * (FIRST_GRID_WORD + this.pass.grids.indexOf(grid)))];
      return this.assign(
        this.perRow,
        I32,
        ...base,
        this.wrapped(local.get(ROW), dy, this.size),
        this.rowBytes,
        i32.mul,
        i32.add,
      );
    });
    return [...row, ...this.column(vectors), ...i32.add];
  }

  /** A neighbouring vector's offset in its row. It is stepped and reset, because a division per vector is slow. */
  private column(vectors: number): Code {
    if (vectors === 0) return local.get(this.xBytes);
    return this.once(`column ${vectors}`, () => {
      const offset = this.declare(I32);
      this.perRow.push(
        ...this.wrapped(i32.constant(0), 16 * (vectors - 1), this.widthBytes),
        ...local.set(offset),
      );
      const next = this.assign(this.columnSteps, I32, local.get(offset), i32.constant(16), i32.add);
      this.columnSteps.push(...[next, next, this.widthBytes, i32.below, i32.mul, local.set(offset)].flat());
      return local.get(offset);
    });
  }

  /** (position + shift) modulo period, for a shift of either sign and any size. */
  private wrapped(position: Code, shift: number, period: Code): Code {
    if (shift === 0) return position;
    return [
      position,
      i32.constant(shift),
      i32.add,
      period,
      i32.constant(Math.abs(shift)),
      i32.mul,
      i32.add,
      period,
      i32.remainder,
    ].flat();
  }

  /** Constants come from the arguments too: V8 would rebuild a literal vector at every use, in three instructions. */
  private constant(value: number): Code {
    return this.once(`constant ${value}`, () =>
      this.uniform(this.pass.scalars.length + this.pass.registers.length + this.constants.push(value) - 1),
    );
  }

  private uniform(index: number): Code {
    return this.assign(
      this.perCall,
      V128,
      local.get(ARGS),
      v128.loadSplat(4 * (FIRST_GRID_WORD + this.pass.grids.length + index)),
    );
  }

  private valueOf(node: Expression): Code {
    return this.known.get(node) as Code;
  }

  private once(key: string, make: () => Code): Code {
    const code = this.known.get(key) ?? make();
    this.known.set(key, code);
    return code;
  }

  private declare(type: number): number {
    return PARAMETER_COUNT + this.types.push(type) - 1;
  }

  /** Computes `pieces` into a new local, and returns the code that reads it. */
  private assign(scope: number[], type: number, ...pieces: Code[]): Code {
    const index = this.declare(type);
    scope.push(...pieces.flat(), ...local.set(index));
    return local.get(index);
  }
}

export function compilePass(pass: Pass, sharedMemory: boolean): CompiledPass {
  return new PassCompiler(pass).compile(sharedMemory);
}
