import type { KernelSet } from '../../core/kernel-set';
import type { Grid, Imager, ImagerPlan } from '../backend';
import { orderFactors, type OrderFactors } from '../order-factors';
import { allocateGrid, type WasmGrid } from './grid';
import type { Allocations } from './heap';
import { lineBytes, type Runtime } from './runtime';

const LANES = 4;
const LANE_COMPLEX_BYTES = 32;
const SMALLEST_SHARED_GRID = 96;

/** Between real grids of one size and their low orders; see assembly/real-transform.ts. */
class RealTransform {
  private readonly plan: number;
  private readonly reach: number;
  private readonly bandCount: number;
  private readonly bands: number;
  private readonly analyseFactors: number;
  private readonly synthesiseFactors: number;

  constructor(
    private readonly runtime: Runtime,
    allocations: Allocations,
    private readonly size: number,
    factors: Record<'analyse' | 'synthesise', OrderFactors>,
  ) {
    this.plan = runtime.fftPlan(size);
    this.reach = factors.analyse.length >> 2;
    this.bandCount = Math.ceil((this.reach + 1) / LANES);
    this.bands = allocations.zeros(this.bandCount * lineBytes(size));
    this.analyseFactors = allocations.copyOf(factors.analyse);
    this.synthesiseFactors = allocations.copyOf(factors.synthesise);
  }

  analyse(grid: Grid, spectrum: number): void {
    const fields = this.fields(grid as WasmGrid, this.analyseFactors, spectrum);
    this.runtime.runAssembly('analyseColumns', fields, this.size / 8, this.size >= SMALLEST_SHARED_GRID);
    this.runtime.runAssembly('analyseRows', fields, this.bandCount, this.bandCount >= 8);
  }

  synthesise(spectrum: number, grid: Grid): void {
    const fields = this.fields(grid as WasmGrid, this.synthesiseFactors, spectrum);
    this.runtime.runAssembly('synthesiseRows', fields, this.bandCount, this.bandCount >= 8);
    this.runtime.runAssembly('synthesiseColumns', fields, this.size / 8, this.size >= SMALLEST_SHARED_GRID);
  }

  private fields(grid: WasmGrid, factors: number, spectrum: number): number[] {
    if (grid.size !== this.size)
      throw new Error(`The imager was planned for a grid of ${this.size}, not ${grid.size}.`);
    return [this.plan, grid.address, grid.rowBytes, this.reach, factors, this.bands, spectrum];
  }
}

/** Lays kernels out as assembly/fields.ts reads them. Lanes past the last kernel stay zero. */
function interleaveKernels({ orders, weights, values }: KernelSet, groups: number): Float32Array {
  const lanes = new Float32Array(orders * groups * orders * 2 * LANES);
  weights.forEach((weight, kernel) => {
    const scale = Math.sqrt(weight);
    for (let fy = 0; fy < orders; fy++) {
      for (let fx = 0; fx < orders; fx++) {
        const from = 2 * ((kernel * orders + fy) * orders + fx);
        const to = 2 * LANES * ((fx * groups + Math.floor(kernel / LANES)) * orders + fy) + (kernel % LANES);
        lanes[to] = scale * values[from];
        lanes[to + LANES] = scale * values[from + 1];
      }
    }
  });
  return lanes;
}

export function createImager(runtime: Runtime, allocations: Allocations, plan: ImagerPlan): Imager {
  const { kernelSets, maskSize, imageSize, fieldSize, intensityOrders } = plan;
  const { orders } = kernelSets[0];
  const factors = orderFactors(plan);
  const maskTransform = new RealTransform(runtime, allocations, maskSize, factors.mask);
  const fieldTransform = new RealTransform(runtime, allocations, fieldSize, factors.field);
  const imageTransform = new RealTransform(runtime, allocations, imageSize, factors.image);
  const maskSpectrum = allocations.zeros(8 * orders ** 2);
  const intensitySpectrum = allocations.zeros(8 * intensityOrders ** 2);
  const intensity = allocateGrid(allocations, fieldSize);
  const groupCounts = kernelSets.map(({ weights }) => Math.ceil(weights.length / LANES));
  const halfway = allocations.zeros(fieldSize * Math.max(...groupCounts) * orders * LANE_COMPLEX_BYTES);
  const fieldsOfSets = kernelSets.map((set, index) => {
    const groups = groupCounts[index];
    const kernels = allocations.copyOf(interleaveKernels(set, groups));
    const fields = allocations.zeros(fieldSize * groups * fieldSize * LANE_COMPLEX_BYTES);
    const accumulate = index === 0 ? 0 : 1;
    return [
      runtime.fftPlan(fieldSize),
      orders >> 1,
      groups,
      kernels,
      maskSpectrum,
      halfway,
      fields,
      intensity.address,
      intensity.rowBytes,
      accumulate,
    ];
  });

  return {
    forward(mask, images) {
      maskTransform.analyse(mask, maskSpectrum);
      fieldsOfSets.forEach((fields, index) => {
        runtime.runAssembly('spreadColumns', fields, orders, true);
        runtime.runAssembly('squareRows', fields, fieldSize, true);
        fieldTransform.analyse(intensity, intensitySpectrum);
        imageTransform.synthesise(intensitySpectrum, images[index]);
      });
    },
    adjoint(imageGradients, maskGradient) {
      fieldsOfSets.forEach((fields, index) => {
        imageTransform.analyse(imageGradients[index], intensitySpectrum);
        fieldTransform.synthesise(intensitySpectrum, intensity);
        runtime.runAssembly('weighRows', fields, fieldSize, true);
        runtime.runAssembly('gatherColumns', fields, orders, true);
      });
      maskTransform.synthesise(maskSpectrum, maskGradient);
    },
  };
}
