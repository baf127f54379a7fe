@unmanaged
class SparseProduct {
  rows: usize;
  starts: usize;
  columns: usize;
  values: usize;
  source: usize;
  sourceSize: u32;
  destination: usize;
  destinationSize: u32;
  /** Both grids have this many unused floats after each row. */
  rowPadding: u32;
}

function pixelAt(grid: usize, size: u32, padding: u32, index: u32): usize {
  return grid + <usize>(index + (index / size) * padding) * 4;
}

/** Over rows of the matrix. */
export function addSparseProduct(job: SparseProduct, first: i32, end: i32): void {
  const source = job.source,
    sourceSize = job.sourceSize,
    padding = job.rowPadding;
  for (let row = <usize>first * 4; row < <usize>end * 4; row += 4) {
    const to = pixelAt(job.destination, job.destinationSize, padding, load<u32>(job.rows + row));
    const stop = load<usize>(job.starts + row, 4) * 4;
    let total = load<f32>(to);
    for (let entry = load<usize>(job.starts + row) * 4; entry < stop; entry += 4) {
      total +=
        load<f32>(job.values + entry) *
        load<f32>(pixelAt(source, sourceSize, padding, load<u32>(job.columns + entry)));
    }
    store<f32>(to, total);
  }
}
