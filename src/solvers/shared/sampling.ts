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
  const rowOf = new Int32Array(columns.length);
  rows.forEach((row, i) => rowOf.fill(row, starts[i], starts[i + 1]));
  const order = Int32Array.from(columns.keys()).sort((a, b) => columns[a] - columns[b] || a - b);
  const firsts = [...order.keys()].filter((i) => i === 0 || columns[order[i]] !== columns[order[i - 1]]);
  return {
    rows: Int32Array.from(firsts, (i) => columns[order[i]]),
    starts: Int32Array.from([...firsts, order.length]),
    columns: order.map((entry) => rowOf[entry]),
    values: Float32Array.from(order, (entry) => values[entry]),
  };
}
