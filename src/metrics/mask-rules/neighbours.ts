import type { Box } from '../../geometry/polygon';

/** Visits each pair `a <= b` of boxes that are less than `reachNm` apart. The boxes should be of like size. */
export function forEachNearPair(
  boxes: readonly Box[],
  reachNm: number,
  visit: (a: number, b: number, apartNm: number) => void,
): void {
  let [left, bottom, right, top, largest] = [Infinity, Infinity, -Infinity, -Infinity, 0];
  for (const box of boxes) {
    left = Math.min(left, box.left);
    bottom = Math.min(bottom, box.bottom);
    right = Math.max(right, box.left);
    top = Math.max(top, box.bottom);
    largest = Math.max(largest, box.right - box.left, box.top - box.bottom);
  }
  // Cells grow on a sparse layout, so that there are never many more of them than boxes.
  const cellNm = Math.max(largest + reachNm, (right - left + top - bottom) / (4 * Math.sqrt(boxes.length)));
  // A margin of empty cells spares the bounds checks.
  const columns = Math.floor((right - left) / cellNm) + 3;
  const rows = Math.floor((top - bottom) / cellNm) + 3;
  const lastInCell = new Int32Array(columns * rows).fill(-1);
  const earlierInCell = new Int32Array(boxes.length);
  for (let b = 0; b < boxes.length; b++) {
    const box = boxes[b];
    const cell =
      (Math.floor((box.bottom - bottom) / cellNm) + 1) * columns + Math.floor((box.left - left) / cellNm) + 1;
    earlierInCell[b] = lastInCell[cell];
    lastInCell[cell] = b;
    for (let middle = cell - columns; middle <= cell + columns; middle += columns) {
      for (let near = middle - 1; near <= middle + 1; near++) {
        for (let a = lastInCell[near]; a >= 0; a = earlierInCell[a]) {
          const other = boxes[a];
          const dx = positivePart(other.left - box.right) + positivePart(box.left - other.right);
          const dy = positivePart(other.bottom - box.top) + positivePart(box.bottom - other.top);
          const squared = dx * dx + dy * dy;
          if (squared < reachNm * reachNm) visit(a, b, Math.sqrt(squared));
        }
      }
    }
  }
}

/** `Math.max(0, value)` without its branches. */
export function positivePart(value: number): number {
  return (value + Math.abs(value)) / 2;
}
