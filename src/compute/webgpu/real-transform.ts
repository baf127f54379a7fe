// A pruned transform between a real grid and its low orders. Along x, two rows go at once as one complex line.
// Along y, only fx = 0 … reach is transformed, and symmetry gives the rest. `bands` lies between the two steps, by y
// and then fx; `spectrum` is by fy and then fx.
import type { Grid } from '../backend';
import type { OrderFactors } from '../order-factors';
import type { ArenaBuffers, GpuGrid } from './buffers';
import { COMPLEX_BYTES } from './fft';
import type { LineTransform, LineTransformer } from './line-transform';

const ANALYSE_ROWS: LineTransform<'grid' | 'bands'> = {
  name: 'analyse rows',
  buffers: { grid: ['read', 'f32'], bands: ['read_write', 'vec2f'] },
  direction: 'analyse',
  axis: 'x',
  firstOrder: 0,
  load: 'let at = 2 * line * SIZE + sample; return vec2f(grid[at], grid[at + SIZE]);',
  store: `
    let ahead = 0.5 * result(lane, order);
    let mirrored = 0.5 * conjugate(result(lane, -order));
    let at = 2 * line * (reach + 1) + order;
    bands[at] = ahead + mirrored;
    bands[at + reach + 1] = over_i(ahead - mirrored);`,
};

const ANALYSE_COLUMNS: LineTransform<'bands' | 'factors' | 'spectrum'> = {
  name: 'analyse columns',
  buffers: { bands: ['read', 'vec2f'], factors: ['read', 'vec2f'], spectrum: ['read_write', 'vec2f'] },
  direction: 'analyse',
  axis: 'y',
  load: 'return bands[sample * (reach + 1) + line];',
  store: `
    let value = times(result(lane, order), times(factors[reach + line], factors[reach + order]));
    spectrum[(reach + order) * orders + reach + line] = value;
    if (line > 0) { spectrum[(reach - order) * orders + reach - line] = conjugate(value); }`,
};

/** Averaging each order with its mirror's conjugate takes the real part. */
const SYNTHESISE_COLUMNS: LineTransform<'spectrum' | 'factors' | 'bands'> = {
  name: 'synthesise columns',
  buffers: { spectrum: ['read', 'vec2f'], factors: ['read', 'vec2f'], bands: ['read_write', 'vec2f'] },
  direction: 'synthesise',
  axis: 'y',
  load: `
    let ahead = spectrum[(reach + order) * orders + reach + line];
    let mirrored = conjugate(spectrum[(reach - order) * orders + reach - line]);
    return times(0.5 * (ahead + mirrored), times(factors[reach + line], factors[reach + order]));`,
  store: 'bands[sample * (reach + 1) + line] = result(lane, sample);',
};

const SYNTHESISE_ROWS: LineTransform<'bands' | 'grid'> = {
  name: 'synthesise rows',
  buffers: { bands: ['read', 'vec2f'], grid: ['read_write', 'f32'] },
  direction: 'synthesise',
  axis: 'x',
  load: `
    let at = 2 * line * (reach + 1) + abs(order);
    let mirror = vec2f(1.0, f32(sign(order)));
    return mirror * bands[at] - over_i(mirror * bands[at + reach + 1]);`,
  store: `
    let pair = result(lane, sample);
    let at = 2 * line * SIZE + sample;
    grid[at] = pair.x;
    grid[at + SIZE] = pair.y;`,
};

export interface RealTransform {
  analyse(grid: Grid, spectrum: GPUBuffer): void;
  synthesise(spectrum: GPUBuffer, grid: Grid): void;
}

export function createRealTransform(
  transformer: LineTransformer,
  buffers: ArenaBuffers,
  factors: Record<'analyse' | 'synthesise', OrderFactors>,
): RealTransform {
  const { size } = transformer;
  const reach = factors.analyse.length >> 2;
  const bands = buffers.zeros(size * (reach + 1) * COMPLEX_BYTES);
  const analyseFactors = buffers.copyOf(factors.analyse);
  const synthesiseFactors = buffers.copyOf(factors.synthesise);
  const rows = { lines: size / 2, reach };
  const columns = { lines: reach + 1, reach };
  const analyseRows = transformer.prepare(ANALYSE_ROWS, rows);
  const analyseColumns = transformer.prepare(ANALYSE_COLUMNS, columns);
  const synthesiseColumns = transformer.prepare(SYNTHESISE_COLUMNS, columns);
  const synthesiseRows = transformer.prepare(SYNTHESISE_ROWS, rows);
  const bufferOf = (grid: Grid): GPUBuffer => {
    if (grid.size !== size)
      throw new Error(`The imager was planned for a grid of ${size}, not ${grid.size}.`);
    return (grid as GpuGrid).buffer;
  };

  return {
    analyse(grid, spectrum) {
      analyseRows({ grid: bufferOf(grid), bands });
      analyseColumns({ bands, factors: analyseFactors, spectrum });
    },
    synthesise(spectrum, grid) {
      synthesiseColumns({ spectrum, factors: synthesiseFactors, bands });
      synthesiseRows({ bands, grid: bufferOf(grid) });
    },
  };
}
