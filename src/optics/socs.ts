import type { KernelSet } from '../core/kernel-set';
import { hermitianEigensystem, type HermitianMatrix } from './eigen';
import { passedOrders, type PhysicalOptics } from './process';
import { shiftedPupil, type ShiftedPupil } from './pupil';
import { sampleSource } from './source';

/** The eigenproblem grows with the cube of this, and the sampling error falls only slowly. */
export const SOURCE_POINTS = 360;

export interface Socs {
  readonly kernels: KernelSet;
  /** The kept eigenvalues' share of the trace of the transmission cross coefficients. */
  readonly capturedEnergy: number;
}

/**
 * The leading eigenvectors of the transmission cross coefficients A·Aᴴ, where A has one shifted pupil per column.
 * They come from the much smaller Aᴴ·A, whose size does not grow with the window. A clear field gives 1.
 */
export function buildSocs(optics: PhysicalOptics, windowNm: number, defocusNm: number): Socs {
  const orders = passedOrders(optics, windowNm);
  const pupils = sampleSource(optics.source, SOURCE_POINTS).map((point) =>
    shiftedPupil(optics, defocusNm, windowNm, orders, point),
  );
  const { values: eigenvalues, vector } = hermitianEigensystem(overlaps(pupils));
  const weights = Float64Array.from(eigenvalues.slice(0, kernelCount(eigenvalues, optics)));
  const values = new Float32Array(weights.length * 2 * orders ** 2);
  const kernel = new Float64Array(2 * orders ** 2);
  weights.forEach((weight, rank) => {
    const { re, im } = vector(rank);
    const norm = Math.sqrt(weight);
    kernel.fill(0);
    pupils.forEach((pupil, i) => addPupil(kernel, pupil, re[i] / norm, im[i] / norm));
    values.set(kernel, rank * kernel.length);
  });
  const capturedEnergy = Math.min(1, total(weights) / total(eigenvalues));
  const clearField = clearFieldIntensity({ orders, weights, values });
  return {
    kernels: { orders, weights: weights.map((weight) => weight / clearField), values },
    capturedEnergy,
  };
}

export function clearFieldIntensity({ orders, weights, values }: KernelSet): number {
  const zeroOrder = (kernel: number): number => (2 * kernel + 1) * orders ** 2 - 1;
  return total(
    weights.map((weight, k) => weight * (values[zeroOrder(k)] ** 2 + values[zeroOrder(k) + 1] ** 2)),
  );
}

function total(values: Iterable<number>): number {
  return [...values].reduce((sum, value) => sum + value, 0);
}

/** Equal eigenvalues are kept or dropped together: half of such a pair would favour one direction. */
function kernelCount(eigenvalues: readonly number[], { kernelEnergy, maxKernels }: PhysicalOptics): number {
  const wanted = (kernelEnergy - 1e-12) * total(eigenvalues);
  const splitsPair = (count: number): boolean => eigenvalues[count] > (1 - 1e-6) * eigenvalues[count - 1];
  let count = 0;
  for (let kept = 0; count < eigenvalues.length && (kept < wanted || splitsPair(count)); count++)
    kept += eigenvalues[count];
  while (count > 1 && (count > maxKernels || splitsPair(count))) count--;
  return count;
}

function overlaps(pupils: readonly ShiftedPupil[]): HermitianMatrix {
  const size = pupils.length;
  const [re, im] = [new Float64Array(size * size), new Float64Array(size * size)];
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const a = pupils[i],
        b = pupils[j],
        left = a.values,
        right = b.values;
      let sumRe = 0,
        sumIm = 0;
      for (let fy = 0; fy < a.starts.length; fy++) {
        const start = Math.max(a.starts[fy], b.starts[fy]);
        const end = a.offsets[fy] + 2 * Math.min(a.ends[fy], b.ends[fy]);
        for (let p = a.offsets[fy] + 2 * start, q = b.offsets[fy] + 2 * start; p < end; p += 2, q += 2) {
          sumRe += left[p] * right[q] + left[p + 1] * right[q + 1];
          sumIm += left[p] * right[q + 1] - left[p + 1] * right[q];
        }
      }
      re[i * size + j] = sumRe;
      im[i * size + j] = sumIm;
    }
  }
  return { size, re, im };
}

function addPupil(
  kernel: Float64Array,
  { starts, ends, offsets, values }: ShiftedPupil,
  re: number,
  im: number,
): void {
  const orders = starts.length;
  for (let fy = 0; fy < orders; fy++) {
    const end = offsets[fy] + 2 * ends[fy];
    for (
      let from = offsets[fy] + 2 * starts[fy], to = 2 * (fy * orders + starts[fy]);
      from < end;
      from += 2, to += 2
    ) {
      kernel[to] += re * values[from] - im * values[from + 1];
      kernel[to + 1] += re * values[from + 1] + im * values[from];
    }
  }
}
