import { centredIndices, directTransform } from '../compute/direct-transform';
import { sinc } from '../compute/order-factors';
import type { Point } from '../geometry/polygon';
import { spansArea, type Spans } from '../geometry/spans';
import { bandLimitedMask } from '../optics/band-limited-mask';
import type { Process } from '../optics/process';
import { maskAmplitudes } from '../optics/projector';

/** The light that a mask sends into the lowest orders of its window, as shares of the incident light. */
export interface Diffraction {
  /** Odd. The zero order is central, and row 0 is the lowest fy. */
  readonly size: number;
  readonly intensities: Float32Array;
  /** In all orders but the zero order, however high. */
  readonly diffracted: number;
}

export function diffractionOf(mask: Spans, process: Process, reach: number): Diffraction {
  const orders = centredIndices(reach);
  const size = orders.length;
  const grid = bandLimitedMask(mask, size);
  const pixels = new Float64Array(2 * grid.data.length);
  grid.data.forEach((value, i) => (pixels[2 * i] = value / grid.data.length));
  const positions = Array.from({ length: grid.size }, (_, i) => -i / grid.size);
  const spectrum = directTransform(pixels, positions, orders);
  const { shape, background } = maskAmplitudes(process);
  const [contrast, coverage] = [shape - background, spansArea(mask) / mask.length ** 2];
  const boxes = orders.map((order) => sinc(order / grid.size));
  const intensities = new Float32Array(size * size).map((_, i) => {
    const gain = contrast * boxes[i % size] * boxes[Math.floor(i / size)];
    return gain ** 2 * (spectrum[2 * i] ** 2 + spectrum[2 * i + 1] ** 2);
  });
  intensities[(size * size) >> 1] = (background + contrast * coverage) ** 2;
  return { size, intensities, diffracted: contrast ** 2 * coverage * (1 - coverage) };
}

/** The share of the diffracted light that the pupil takes from one source point. Neighbouring orders are `stepSigma` apart. */
export function capturedShare(
  { size, intensities, diffracted }: Diffraction,
  stepSigma: number,
  from: Point,
): number {
  const reach = size >> 1;
  const captured = intensities.reduce((sum, intensity, i) => {
    const [fx, fy] = [(i % size) - reach, Math.floor(i / size) - reach];
    const passes = (from.x + fx * stepSigma) ** 2 + (from.y + fy * stepSigma) ** 2 <= 1;
    return passes && (fx !== 0 || fy !== 0) ? sum + intensity : sum;
  }, 0);
  return diffracted > 0 ? captured / diffracted : 0;
}
