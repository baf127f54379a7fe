import { fittingWindowNm } from '../../catalogue/placement';
import { boxPolygon, rectangle, type Box } from '../../geometry/polygon';
import { MAX_ORDERS, MAX_WINDOW_NM, passedOrders, type Process } from '../../optics/process';
import { formatNumber } from '../format';

export interface Verdict {
  readonly level: 'fine' | 'slow' | 'refused';
  readonly text: string;
}

/** Beyond about this many diffraction orders, the print no longer follows an edit at once. */
const SLOW_ORDERS = 128;

/** In the unit of the box's fields, which stays on the number's line. */
export const inNm = (lengthNm: number): string => `${formatNumber(lengthNm)}\u00a0nm`;

function isAllowed({ optics }: Process, windowNm: number): boolean {
  return (
    optics.kind === 'physical' && windowNm <= MAX_WINDOW_NM && passedOrders(optics, windowNm) <= MAX_ORDERS
  );
}

/** The side of the largest clip for which the process has a window. */
export function largestClipNm(process: Process): number {
  let [fits, tooLarge] = [process.windowNm, MAX_WINDOW_NM + 1];
  while (tooLarge - fits > 1) {
    const side = Math.floor((fits + tooLarge) / 2);
    if (isAllowed(process, fittingWindowNm([rectangle(0, 0, side, side)], process))) fits = side;
    else tooLarge = side;
  }
  return fits;
}

/** What becomes of the window if a target with these bounds is opened. */
export function windowVerdict(bounds: Box, process: Process): Verdict {
  const { optics } = process;
  const extentNm = Math.max(bounds.right - bounds.left, bounds.top - bounds.bottom);
  if (extentNm <= process.windowNm) {
    return { level: 'fine', text: `It fits the ${inNm(process.windowNm)} window.` };
  }
  const windowNm = fittingWindowNm([boxPolygon(bounds)], process);
  if (optics.kind === 'imported' || !isAllowed(process, windowNm)) {
    return {
      level: 'refused',
      text: `Too large: it is ${inNm(extentNm)} across, and a clip under ${process.name} may be ${inNm(largestClipNm(process))} at most. Drag out a smaller box.`,
    };
  }
  const growth = `The window will grow from ${inNm(process.windowNm)} to ${inNm(windowNm)}`;
  if (passedOrders(optics, windowNm) <= SLOW_ORDERS) return { level: 'fine', text: `${growth}.` };
  return {
    level: 'slow',
    text: `${growth}, which is slow to print and to optimise. A smaller box is quicker.`,
  };
}
