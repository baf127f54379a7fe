import { InputError } from '../core/errors';
import { minimumRectangles } from '../geometry/fracture';
import type { Box, Polygon } from '../geometry/polygon';
import { appendRun, rasterise, type Spans } from '../geometry/spans';
import type { ClipWindow } from '../geometry/window';

/**
 * The fewest rectangles that tile the mask on a grid of `gridNm` laid from the window's corner, in the mask's
 * coordinates. `spans` is the mask's 1 nm raster in that window, for a caller that has it already.
 */
export function fractureMask(
  mask: readonly Polygon[],
  window: ClipWindow,
  gridNm: number,
  spans: Spans = rasterise(mask, window),
): Box[] {
  if (!Number.isInteger(gridNm) || gridNm < 1 || gridNm > window.sizeNm) {
    throw new InputError(
      `The shot grid must be a whole number of nanometres from 1 to ${window.sizeNm}, not ${gridNm}.`,
    );
  }
  const toNm = (cells: number): number => Math.min(window.sizeNm, cells * gridNm);
  return minimumRectangles(gridNm === 1 ? spans : sampleCells(spans, gridNm)).map((box) => ({
    left: window.x + toNm(box.left),
    bottom: window.y + toNm(box.bottom),
    right: window.x + toNm(box.right),
    top: window.y + toNm(box.top),
  }));
}

/** A cell takes the value of the pixel at its centre; on an even grid, the one above and to the right of it. */
function sampleCells(spans: Spans, gridNm: number): Spans {
  const centre = gridNm >> 1;
  const firstCellFrom = (pixel: number): number => Math.floor((pixel - centre + gridNm - 1) / gridNm);
  return Array.from({ length: firstCellFrom(spans.length) }, (_, y) => {
    const pixels = spans[y * gridNm + centre];
    const cells: number[] = [];
    for (let i = 0; i < pixels.length; i += 2) {
      appendRun(cells, firstCellFrom(pixels[i]), firstCellFrom(pixels[i + 1]));
    }
    return cells;
  });
}
