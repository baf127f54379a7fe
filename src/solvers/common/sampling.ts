import type { SparseMatrix } from '../../compute/backend';
import type { Point } from '../../geometry/polygon';
import { cubicTaps, wrapIndex } from '../../geometry/resample';

/** Row i reads a periodic grid at `points[i]`, given in pixels from its corner, and lands in pixel i. */
export function samplingMatrix(points: readonly Point[], size: number): SparseMatrix {
  const columns = new Int32Array(16 * points.length);
  const values = new Float32Array(16 * points.length);
  points.forEach(({ x, y }, row) => {
    const [alongX, alongY] = [cubicTaps(x), cubicTaps(y)];
    for (let tap = 0; tap < 16; tap++) {
      columns[16 * row + tap] =
        wrapIndex(alongY.first + (tap >> 2), size) * size + wrapIndex(alongX.first + (tap & 3), size);
      values[16 * row + tap] = alongY.weights[tap >> 2] * alongX.weights[tap & 3];
    }
  });
  return {
    rows: Int32Array.from(points.keys()),
    starts: Int32Array.from({ length: points.length + 1 }, (_, row) => 16 * row),
    columns,
    values,
  };
}

/** The adjoint. Gathering by destination needs no atomic additions on a GPU. */
export function transposed({ rows, starts, columns, values }: SparseMatrix): SparseMatrix {
  const count = columns.length;
  const rowOf = new Int32Array(count);
  rows.forEach((row, i) => rowOf.fill(row, starts[i], starts[i + 1]));
  // One number for column and entry sorts natively, many times faster than with a comparison function.
  const keys = new Float64Array(count).map((_, entry) => columns[entry] * count + entry).sort();
  const result = { columns: new Int32Array(count), values: new Float32Array(count) };
  const [newRows, newStarts]: number[][] = [[], []];
  for (let i = 0; i < count; i++) {
    const entry = keys[i] % count;
    if (columns[entry] !== newRows[newRows.length - 1]) {
      newRows.push(columns[entry]);
      newStarts.push(i);
    }
    result.columns[i] = rowOf[entry];
    result.values[i] = values[entry];
  }
  return { ...result, rows: Int32Array.from(newRows), starts: Int32Array.from([...newStarts, count]) };
}
