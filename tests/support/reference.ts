// Naive float64 imaging and pass evaluation, sharing no arithmetic with the product.
import { seededRandom } from '../../src/core/random';

export function randomValues(count, seed, low = 0, high = 1) {
  const random = seededRandom(seed);
  return Float32Array.from({ length: count }, () => low + (high - low) * random());
}

/** Kernels with no symmetry at all, so that a flip, a transpose or a lost conjugate shows. A clear field gives 1. */
export function randomKernels(orders, count, seed) {
  const values = randomValues(2 * count * orders ** 2, seed, -1, 1);
  const weights = Float64Array.from({ length: count }, (_, k) => 1 / (k + 1));
  const middle = orders ** 2 - 1;
  const clear = weights.reduce(
    (sum, w, k) => sum + w * Math.hypot(...values.subarray(2 * k * orders ** 2 + middle).slice(0, 2)) ** 2,
    0,
  );
  return { orders, weights: weights.map((w) => w / clear), values };
}

export function maxDifference(a, b) {
  if (a.length !== b.length) return Infinity;
  let worst = 0;
  for (let i = 0; i < a.length; i++) worst = Math.max(worst, Math.abs(a[i] - b[i]));
  return worst;
}

export const dot = (a, b) => a.reduce((sum, v, i) => sum + v * b[i], 0);

/** Each order of a mask of uniform square pixels (or of points, if `boxes` is false) as { fx, fy, re, im }. */
export function naiveSpectrum(mask, orders, boxes = true) {
  const size = Math.sqrt(mask.length);
  const box = (f) => (f === 0 || !boxes ? 1 : Math.sin((Math.PI * f) / size) / ((Math.PI * f) / size));
  return Array.from({ length: orders ** 2 }, (_, i) => {
    const [fx, fy] = [(i % orders) - (orders >> 1), Math.floor(i / orders) - (orders >> 1)];
    let [re, im] = [0, 0];
    mask.forEach((value, pixel) => {
      if (value === 0) return;
      const angle =
        (-2 * Math.PI * (fx * ((pixel % size) + 0.5) + fy * (Math.floor(pixel / size) + 0.5))) / size;
      re += value * Math.cos(angle);
      im += value * Math.sin(angle);
    });
    const scale = (box(fx) * box(fy)) / size ** 2;
    return { fx, fy, re: re * scale, im: im * scale };
  });
}

/** Σ weight · |Σ filter · order · wave|² at pixel centres. Each system is { weight, filter(order, index) → [re, im] }. */
export function naiveIntensity(spectrum, systems, size) {
  const filtered = systems.map(({ filter }) =>
    spectrum.map((order, i) => {
      const [re, im] = filter(order, i);
      return [re * order.re - im * order.im, re * order.im + im * order.re];
    }),
  );
  return Float64Array.from({ length: size * size }, (_, pixel) => {
    const [x, y] = [((pixel % size) + 0.5) / size, (Math.floor(pixel / size) + 0.5) / size];
    const angles = spectrum.map(({ fx, fy }) => 2 * Math.PI * (fx * x + fy * y));
    const [cos, sin] = [angles.map(Math.cos), angles.map(Math.sin)];
    return systems.reduce((sum, { weight }, k) => {
      let re = 0,
        im = 0;
      for (let i = 0; i < cos.length; i++) {
        const term = filtered[k][i];
        re += term[0] * cos[i] - term[1] * sin[i];
        im += term[0] * sin[i] + term[1] * cos[i];
      }
      return sum + weight * (re * re + im * im);
    }, 0);
  });
}

export function socsSystems({ orders, weights, values }) {
  return [...weights].map((weight, k) => ({
    weight,
    filter: (_, i) => values.subarray(2 * (k * orders ** 2 + i)),
  }));
}

/** One coherent system per source point, straight from the optics. */
export function abbeSystems({ wavelengthNm, na, immersionIndex }, defocusNm, windowNm, points) {
  return points.map(({ x, y, weight }) => ({
    weight,
    filter({ fx, fy }) {
      const sine = Math.hypot(
        (fx * wavelengthNm) / windowNm + x * na,
        (fy * wavelengthNm) / windowNm + y * na,
      );
      const phase = (2 * Math.PI * defocusNm * Math.sqrt(immersionIndex ** 2 - sine ** 2)) / wavelengthNm;
      return sine <= na ? [Math.cos(phase), Math.sin(phase)] : [0, 0];
    },
  }));
}

export function naiveImage(mask, kernels, size) {
  return naiveIntensity(naiveSpectrum(mask, kernels.orders), socsSystems(kernels), size);
}

const OPERATORS = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  min: Math.min,
  max: Math.max,
  less: (a, b) => Number(a < b),
  abs: Math.abs,
  sqrt: Math.sqrt,
  exp: (a) => Math.exp(Math.max(-30, Math.min(30, a))),
};

/** Runs a pass on arrays and numbers by name, and returns its written grids and totals by name. */
export function interpretPass(pass, inputs) {
  const count = inputs[pass.grids[0]].length;
  const size = Math.sqrt(count);
  const wrap = (v) => ((v % size) + size) % size;
  const values = new Map();
  const evaluate = (term, i) => {
    const [a, b] = [values.get(term.a)?.[i], values.get(term.b)?.[i]];
    if (term.kind === 'constant') return term.value;
    if (term.kind === 'pixel')
      return inputs[term.grid][wrap(Math.floor(i / size) + term.dy) * size + wrap(i + term.dx)];
    if (term.kind === 'select') return values.get(term.condition)[i] !== 0 ? a : b;
    return term.operator ? OPERATORS[term.operator](a, b) : inputs[term.name];
  };
  for (const node of pass.nodes)
    values.set(
      node,
      Float64Array.from({ length: count }, (_, i) => evaluate(node.term, i)),
    );
  return Object.fromEntries([
    ...pass.writes.map(({ grid, value }) => [grid, values.get(value)]),
    ...pass.totals.map(({ register, operator, value }) => [
      register,
      values.get(value).reduce((a, b) => (operator === 'sum' ? a + b : Math.max(a, b))),
    ]),
  ]);
}
