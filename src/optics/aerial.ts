import type { KernelSet } from '../core/kernel-set';
import type { Field } from '../geometry/window';
import { FourierGrid, nextFourierSize, type Spectrum } from './fourier';

/** The exact spectrum of the aerial image. Fields of n orders give 2n − 1, so a small grid holds all of it. */
export function intensitySpectrum(mask: Spectrum, { orders, weights, values }: KernelSet): Spectrum {
  const grid = new FourierGrid(nextFourierSize(2 * orders - 1));
  const intensity = new Float64Array(grid.size ** 2);
  const filtered = new Float64Array(mask.values.length);
  weights.forEach((weight, kernel) => {
    multiply(mask.values, values.subarray(kernel * filtered.length), filtered);
    addPower(intensity, grid.synthesise({ orders, values: filtered }), weight);
  });
  return grid.analyse(intensity, 2 * orders - 1);
}

function multiply(a: Float64Array, b: Float32Array, product: Float64Array): void {
  for (let i = 0; i < a.length; i += 2) {
    product[i] = a[i] * b[i] - a[i + 1] * b[i + 1];
    product[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
  }
}

function addPower(intensity: Float64Array, field: Float64Array, weight: number): void {
  for (let i = 0; i < intensity.length; i++)
    intensity[i] += weight * (field[2 * i] * field[2 * i] + field[2 * i + 1] * field[2 * i + 1]);
}

/** The image at the pixel centres of a grid of any size. */
export function sampleIntensity(spectrum: Spectrum, size: number): Field {
  const fast = size >= spectrum.orders && size === nextFourierSize(size) && size <= MAX_FFT_SIZE;
  return { size, data: fast ? sampleByFft(spectrum, size) : sampleBySums(spectrum, size) };
}

/** Above this, the transform's two complex grids would take more memory than the time saved is worth. */
const MAX_FFT_SIZE = 2048;

function sampleByFft({ orders, values }: Spectrum, size: number): Float32Array {
  // Transposed on the way in, since `synthesise` transposes, and moved by half a pixel.
  const shifted = new Float64Array(values.length);
  const angles = Array.from({ length: 2 * orders }, (_, sum) => (Math.PI * (sum - orders + 1)) / size);
  const [cosines, sines] = [angles.map(Math.cos), angles.map(Math.sin)];
  for (let fy = 0; fy < orders; fy++) {
    for (let fx = 0; fx < orders; fx++) {
      const from = 2 * (fy * orders + fx),
        to = 2 * (fx * orders + fy);
      shifted[to] = values[from] * cosines[fx + fy] - values[from + 1] * sines[fx + fy];
      shifted[to + 1] = values[from] * sines[fx + fy] + values[from + 1] * cosines[fx + fy];
    }
  }
  const image = new FourierGrid(size).synthesise({ orders, values: shifted });
  const data = new Float32Array(size * size);
  for (let i = 0; i < data.length; i++) data[i] = image[2 * i];
  return data;
}

function sampleBySums({ orders, values }: Spectrum, size: number): Float32Array {
  const reach = orders >> 1;
  const angle = (order: number, pixel: number): number => (2 * Math.PI * order * (pixel + 0.5)) / size;
  const waves = (wave: (angle: number) => number): Float64Array[] =>
    Array.from({ length: reach + 1 }, (_, fx) =>
      Float64Array.from({ length: size }, (_, x) => wave(angle(fx, x))),
    );
  const [cosines, sines] = [waves(Math.cos), waves(Math.sin)];
  const data = new Float32Array(size * size);
  const row = new Float64Array(size);
  for (let y = 0; y < size; y++) {
    row.fill(0);
    for (let fx = 0; fx <= reach; fx++) {
      let re = 0,
        im = 0;
      for (let fy = -reach, at = 2 * (reach + fx); fy <= reach; fy++, at += 2 * orders) {
        const cos = cosines[Math.abs(fy)][y],
          sin = Math.sign(fy) * sines[Math.abs(fy)][y];
        re += values[at] * cos - values[at + 1] * sin;
        im += values[at] * sin + values[at + 1] * cos;
      }
      const both = fx === 0 ? 1 : 2,
        cos = cosines[fx],
        sin = sines[fx];
      for (let x = 0; x < size; x++) row[x] += both * (re * cos[x] - im * sin[x]);
    }
    data.set(row, y * size);
  }
  return data;
}
