import { forEachEdge, ringsOf, type Polygon } from './polygon';
import type { ClipWindow, Field } from './window';

/** The exact share of each pixel that merged polygons cover. What lies outside the window is cut off. */
export function areaCoverage(merged: readonly Polygon[], window: ClipWindow, size: number): Field {
  // Each edge leaves the change in coverage from one pixel to the next; summing along rows gives the coverage.
  const steps = new Float64Array(size * (size + 2));
  const scale = size / window.sizeNm;
  for (const ring of merged.flatMap(ringsOf)) {
    forEachEdge(ring, (x0, y0, x1, y1) => {
      if (y0 !== y1)
        addEdge(
          steps,
          size,
          (x0 - window.x) * scale,
          (y0 - window.y) * scale,
          (x1 - window.x) * scale,
          (y1 - window.y) * scale,
        );
    });
  }
  const data = new Float32Array(size * size);
  for (let y = 0; y < size; y++) {
    for (let x = 0, covered = 0; x < size; x++) {
      covered += steps[y * (size + 2) + x];
      data[y * size + x] = covered < 1e-9 ? 0 : Math.min(1, covered);
    }
  }
  return { size, data };
}

function addEdge(steps: Float64Array, size: number, x0: number, y0: number, x1: number, y1: number): void {
  const [low, high] = [Math.max(0, Math.min(y0, y1)), Math.min(size, Math.max(y0, y1))];
  const slope = (x1 - x0) / (y1 - y0);
  for (let row = Math.floor(low); row < high; row++) {
    const bottom = Math.max(low, row),
      top = Math.min(high, row + 1);
    const a = x0 + (bottom - y0) * slope,
      b = x0 + (top - y0) * slope;
    const left = Math.min(a, b),
      right = Math.max(a, b),
      height = y1 < y0 ? top - bottom : bottom - top;
    // The piece in this row is cut at each column border; what lies left of the window counts at its border.
    for (let from = left; from < size;) {
      const to = Math.min(right, from < 0 ? 0 : Math.floor(from) + 1);
      const share = right > left ? (height * (to - from)) / (right - left) : height;
      const column = Math.max(0, Math.floor(from));
      const before = Math.max(0, (from + to) / 2 - column);
      steps[row * (size + 2) + column] += share * (1 - before);
      steps[row * (size + 2) + column + 1] += share * before;
      if (to >= right) break;
      from = to;
    }
  }
}
