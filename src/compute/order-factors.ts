import type { ImagerPlan } from './backend';

/** One complex factor per order from −reach to reach, re and im interleaved, to apply along each axis. */
export type OrderFactors = Float32Array;

function factors(orders: number, magnitude: (order: number) => number, turnsPerOrder: number): OrderFactors {
  const table = new Float32Array(2 * orders);
  for (let i = 0; i < orders; i++) {
    const order = i - (orders >> 1);
    table[2 * i] = magnitude(order) * Math.cos(2 * Math.PI * turnsPerOrder * order);
    table[2 * i + 1] = magnitude(order) * Math.sin(2 * Math.PI * turnsPerOrder * order);
  }
  return table;
}

export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}

/**
 * What turns the plain Fourier sums of an imager's three grids into Fourier coefficients over the window, and back.
 * `analyse` goes with Σ value · exp(−2πi·kx/n), and `synthesise`, its conjugate, with Re Σ order · exp(+2πi·kx/n).
 */
export function orderFactors(
  plan: ImagerPlan,
): Record<'mask' | 'field' | 'image', Record<'analyse' | 'synthesise', OrderFactors>> {
  const { maskSize, fieldSize, imageSize, intensityOrders, blur = 0 } = plan;
  const pair = (orders: number, magnitude: (order: number) => number, centreTurns: number) => ({
    analyse: factors(orders, magnitude, -centreTurns),
    synthesise: factors(orders, magnitude, centreTurns),
  });
  return {
    // A mask pixel is a box, hence the sinc; its centre lies half a pixel from its index.
    mask: pair(plan.kernelSets[0].orders, (order) => sinc(order / maskSize) / maskSize, 0.5 / maskSize),
    field: pair(intensityOrders, () => 1 / fieldSize, 0),
    image: pair(intensityOrders, (order) => Math.exp(-2 * (Math.PI * blur * order) ** 2), 0.5 / imageSize),
  };
}
