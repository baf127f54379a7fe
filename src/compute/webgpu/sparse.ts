import type { SparseMatrix, SparseOperator } from '../backend';
import type { ArenaBuffers, GpuGrid } from './buffers';
import type { Gpu } from './gpu';
import { sweep, sweepWorkgroups } from './shader';

/** One thread per row of the matrix. No two rows land in the same pixel. */
const ADD_PRODUCT = {
  name: 'add sparse product',
  buffers: {
    rows: ['read', 'i32'],
    starts: ['read', 'i32'],
    columns: ['read', 'i32'],
    values: ['read', 'f32'],
    source: ['read', 'f32'],
    destination: ['read_write', 'f32'],
  },
  parameters: { items: 'i32' },
  code: sweep(`
    var total = destination[rows[item]];
    let end = starts[item + 1];
    for (var entry = starts[item]; entry < end; entry++) { total += values[entry] * source[columns[entry]]; }
    destination[rows[item]] = total;`),
} as const;

export function createSparse(gpu: Gpu, buffers: ArenaBuffers, matrix: SparseMatrix): SparseOperator {
  const program = gpu.programs.get(ADD_PRODUCT);
  const items = matrix.rows.length;
  const arrays = {
    rows: buffers.copyOf(matrix.rows),
    starts: buffers.copyOf(matrix.starts),
    columns: buffers.copyOf(matrix.columns),
    values: buffers.copyOf(matrix.values),
  };
  return {
    addTo(destination, source) {
      if (items === 0) return;
      const grids = { source: (source as GpuGrid).buffer, destination: (destination as GpuGrid).buffer };
      gpu.commands.dispatch(program, { ...arrays, ...grids }, { items }, sweepWorkgroups(items));
    },
  };
}
