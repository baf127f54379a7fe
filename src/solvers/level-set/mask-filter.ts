import type { Polygon } from '../../geometry/polygon';
import { appendRun, combineRows, OR, rasterise, type Row } from '../../geometry/spans';
import { traceSpans } from '../../geometry/trace';
import type { ClipWindow } from '../../geometry/window';

/** The paper's mask filter: a block of `filterNm` × `filterNm` is clear if any of its 1 nm pixels is. */
export function filterMask(mask: readonly Polygon[], window: ClipWindow, filterNm: number): Polygon[] {
  const spans = rasterise(mask, window);
  const filtered: Row[] = [];
  for (let y = 0; y < spans.length; y += filterNm) {
    const band = spans.slice(y, y + filterNm);
    const any = band.reduce((a, b) => combineRows(a, b, OR));
    const row: number[] = [];
    for (let i = 0; i < any.length; i += 2) {
      appendRun(
        row,
        filterNm * Math.floor(any[i] / filterNm),
        Math.min(spans.length, filterNm * Math.ceil(any[i + 1] / filterNm)),
      );
    }
    filtered.push(...band.map(() => row));
  }
  return traceSpans(filtered, window);
}
