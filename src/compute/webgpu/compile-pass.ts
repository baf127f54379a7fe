import { EXP_LIMIT, type BinaryOperator, type Expression, type Term } from '../expression';
import { GRID_MULTIPLE } from '../fft-size';
import type { Pass } from '../pass';
import { sweep, type Shader } from './shader';
import { foldFunctions, storeParts } from './totals';

const BINARY: Record<BinaryOperator, (a: string, b: string) => string> = {
  add: (a, b) => `${a} + ${b}`,
  sub: (a, b) => `${a} - ${b}`,
  mul: (a, b) => `${a} * ${b}`,
  div: (a, b) => `${a} / ${b}`,
  min: (a, b) => `min(${a}, ${b})`,
  max: (a, b) => `max(${a}, ${b})`,
  less: (a, b) => `f32(${a} < ${b})`,
};

/** Short enough that its product with any power in range is exact. */
const LN2_HIGH = 355 / 512;

const FUNCTIONS = `
  // The error that WGSL allows its exp grows with the argument, so whole powers of two are taken out first.
  fn clamped_exp(argument: f32) -> f32 {
    let x = clamp(argument, -${EXP_LIMIT}f, ${EXP_LIMIT}f);
    let power = round(x * ${Math.LOG2E});
    let rest = (x - power * ${LN2_HIGH}) - power * ${Math.LN2 - LN2_HIGH};
    return exp(rest) * bitcast<f32>((i32(power) + 127) << 23);
  }

  // Through a function, a constant escapes WGSL's compile-time errors for overflow and division by zero.
  fn from_bits(bits: u32) -> f32 { return bitcast<f32>(bits); }

  fn wrap_once(index: i32) -> i32 {
    return index + select(0, given.size, index < 0) - select(0, given.size, index >= given.size);
  }`;

/** Offsets within the smallest grid wrap without a division. */
function wrapped(axis: 'x' | 'y', offset: number): string {
  if (offset === 0) return axis;
  if (Math.abs(offset) <= GRID_MULTIPLE) return `wrap_once(${axis} + (${offset}))`;
  return `wrap_once(${axis} + (${offset}) % given.size)`;
}

function wgslOfTerm(term: Term, pass: Pass, nameOf: (node: Expression) => string): string {
  switch (term.kind) {
    case 'constant':
      return `from_bits(${new Uint32Array(Float32Array.of(term.value).buffer)[0]}u)`;
    case 'scalar':
      return `given.scalar${pass.scalars.indexOf(term.name)}`;
    case 'register':
      return `registers[given.slot${pass.registers.indexOf(term.name)}]`;
    case 'pixel': {
      const { grid, dx, dy } = term;
      const index = dx || dy ? `${wrapped('y', dy)} * given.size + ${wrapped('x', dx)}` : 'item';
      return `grid${pass.grids.indexOf(grid)}[${index}]`;
    }
    case 'unary':
      return `${term.operator === 'exp' ? 'clamped_exp' : term.operator}(${nameOf(term.a)})`;
    case 'binary':
      return BINARY[term.operator](nameOf(term.a), nameOf(term.b));
    case 'select':
      return `select(${nameOf(term.b)}, ${nameOf(term.a)}, ${nameOf(term.condition)} != 0.0)`;
  }
}

/**
 * A sweep over the pixels of a grid of any size. The pass's own names might be reserved in WGSL, so it binds `grid0`,
 * `scalar0`, `slot0` and so on, in the pass's order. It leaves registers as they are: see `finishShader`.
 */
export function compilePass(pass: Pass): Shader {
  const { nodes, writes, totals } = pass;
  const indices = new Map(nodes.map((node, index) => [node, index]));
  const nameOf = (node: Expression): string => `v${indices.get(node)}`;
  const statementsOf = (some: readonly Expression[]): string[] =>
    some.map((node) => `let ${nameOf(node)} = ${wgslOfTerm(node.term, pass, nameOf)};`);
  const isRegister = ({ term }: Expression): boolean => term.kind === 'register';

  const before = [
    ...statementsOf(nodes.filter(isRegister)),
    ...totals.map((_, index) => `var total${index} = start(${index});`),
  ];
  const each = [
    'let y = item / given.size;',
    'let x = item - y * given.size;',
    ...statementsOf(nodes.filter((node) => !isRegister(node))),
    ...writes.map(({ grid, value }) => `grid${pass.grids.indexOf(grid)}[item] = ${nameOf(value)};`),
    ...totals.map(({ value }, index) => `total${index} = fold(${index}, total${index}, ${nameOf(value)});`),
  ];
  const [folds, after] = totals.length > 0 ? [foldFunctions(totals), storeParts(totals)] : ['', ''];
  const grids = pass.grids.map((name, index) => [
    `grid${index}`,
    [writes.some(({ grid }) => grid === name) ? 'read_write' : 'read', 'f32'],
  ]);
  return {
    name: pass.name,
    buffers: { registers: ['read_write', 'f32'], ...Object.fromEntries(grids) },
    parameters: {
      items: 'i32',
      size: 'i32',
      ...Object.fromEntries(pass.scalars.map((_, index) => [`scalar${index}`, 'f32'])),
      ...Object.fromEntries(pass.registers.map((_, index) => [`slot${index}`, 'i32'])),
    },
    code: FUNCTIONS + folds + sweep(each.join('\n'), before.join('\n'), after),
  };
}
