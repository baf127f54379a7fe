import { signedArea, type Point, type Polygon, type Ring } from './polygon';
import { labelRegions } from './regions';
import { AND_NOT, combineRows, type Spans } from './spans';

/** A straight piece of a horizontal boundary, directed so that set pixels lie on its left. */
interface Ledge {
  readonly from: number;
  readonly to: number;
  readonly y: number;
  readonly label: number;
  next?: Ledge;
}

/**
 * The exact pixel boundary of a raster as merged Manhattan polygons, one for each 4-connected region.
 * Pixel (0, 0) has its lower left corner at `origin`.
 */
export function traceSpans(spans: Spans, origin: Point = { x: 0, y: 0 }): Polygon[] {
  const ledges = findLedges(spans);
  linkLedges(ledges);
  const outlines: Ring[] = [];
  const holes: Ring[][] = [];
  for (const first of ledges) {
    const ring: number[] = [];
    for (let ledge = first; ledge.next;) {
      ring.push(origin.x + ledge.from, origin.y + ledge.y, origin.x + ledge.to, origin.y + ledge.y);
      const next: Ledge = ledge.next;
      ledge.next = undefined;
      ledge = next;
    }
    if (ring.length === 0) continue;
    if (signedArea(ring) > 0) outlines[first.label] = ring;
    else (holes[first.label] ??= []).push(ring);
  }
  return outlines.map((outline, label) => ({ outline, holes: holes[label] ?? [] }));
}

function findLedges(spans: Spans): Ledge[] {
  const { labels } = labelRegions(spans);
  const ledges: Ledge[] = [];
  spans.forEach((row, y) => {
    for (const side of [-1, 1]) {
      const open = combineRows(row, spans[y + side] ?? [], AND_NOT);
      for (let i = 0, run = 0; i < open.length; i += 2) {
        while (row[2 * run + 1] <= open[i]) run++;
        const label = labels[y][run];
        if (side < 0) ledges.push({ from: open[i], to: open[i + 1], y, label });
        else ledges.push({ from: open[i + 1], to: open[i], y: y + 1, label });
      }
    }
  });
  return ledges;
}

/**
 * Going up any column, corners pair off into vertical edges. Ledges are listed from the bottom, with a row's top
 * before the next row's bottom, so at kissing corners the lower pixel's corner comes first and the two stay apart.
 */
function linkLedges(ledges: Ledge[]): void {
  const waiting = new Map<number, Ledge>();
  for (const ledge of ledges) {
    for (const x of [ledge.from, ledge.to]) {
      const other = waiting.get(x);
      if (!other) waiting.set(x, ledge);
      else {
        waiting.delete(x);
        if (x === ledge.to) ledge.next = other;
        else other.next = ledge;
      }
    }
  }
}
