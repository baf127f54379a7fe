import { areaCoverage } from '../../geometry/coverage';
import { mapRings, translate, type Polygon } from '../../geometry/polygon';
import { labelRegions, labelAt } from '../../geometry/regions';
import { invertSpans, spansFromPixels, type Spans } from '../../geometry/spans';
import { traceSpans } from '../../geometry/trace';
import type { ClipWindow } from '../../geometry/window';
import type { MaskRules } from '../../optics/process';

/** Rounds in which a flaw may be mended by adding cells. After them cells are only taken away, which must end. */
const GROWING_ROUNDS = 6;

/** A binary pattern of square cells, and how much the free-form mask wanted each. */
class Cells {
  private readonly set: Uint8Array;

  constructor(
    private readonly size: number,
    private readonly wanted: Float32Array,
  ) {
    this.set = Uint8Array.from(wanted, (share) => Number(share >= 0.45));
  }

  spans(): Spans {
    return spansFromPixels(this.size, this.size, (x, y) => this.set[y * this.size + x] === 1);
  }

  /** Returns whether there was any pair of cells that met only at a corner. */
  mendKisses(mayGrow: boolean): boolean {
    const { size, set } = this;
    let found = false;
    for (let at = 0; at < set.length - size; at++) {
      const block = [at, at + 1, at + size + 1, at + size];
      if (at % size === size - 1 || block.some((cell, i) => set[cell] === set[block[(i + 1) % 4]])) continue;
      found = true;
      if (!mayGrow || !this.addBest(block)) set[this.byWish(block.filter((cell) => set[cell]))[1]] = 0;
    }
    return found;
  }

  /** Returns whether any shape or hole had too few cells. */
  mendSpecks(shapeCells: number, holeCells: number, mayGrow: boolean): boolean {
    const spans = this.spans();
    const [shapes, holes] = [this.specks(spans, shapeCells), this.specks(invertSpans(spans), holeCells)];
    for (const shape of shapes) {
      const around = shape.flatMap((cell) => [cell - 1, cell + 1, cell - this.size, cell + this.size]);
      if (!mayGrow || !this.addBest(around)) for (const cell of shape) this.set[cell] = 0;
    }
    for (const cell of holes.flat()) this.set[cell] = 1;
    return shapes.length + holes.length > 0;
  }

  private specks(spans: Spans, fewestCells: number): number[][] {
    const labelling = labelRegions(spans);
    return labelling.regions.flatMap(({ area, box }, label) => {
      if (area >= fewestCells) return [];
      const cells: number[] = [];
      for (let y = box.bottom; y < box.top; y++) {
        for (let x = box.left; x < box.right; x++)
          if (labelAt(spans, labelling, x, y) === label) cells.push(y * this.size + x);
      }
      return [cells];
    });
  }

  private addBest(cells: readonly number[]): boolean {
    const [best] = this.byWish(cells.filter((cell) => this.set[cell] === 0 && this.wanted[cell] >= 0));
    if (best !== undefined) this.set[best] = 1;
    return best !== undefined;
  }

  private byWish(cells: number[]): number[] {
    return cells.sort((a, b) => this.wanted[b] - this.wanted[a]);
  }
}

/**
 * A Manhattan mask near the free-form one that keeps the rules. Any pattern of cells as large as the width and space
 * rules keeps those two, so only kissing corners and areas need mending.
 */
export function snapToCells(
  mask: readonly Polygon[],
  forbidden: readonly Polygon[],
  window: ClipWindow,
  rules: MaskRules,
  smallestCellNm: number,
): Polygon[] {
  const cellNm = Math.ceil(Math.max(rules.minWidthNm, rules.minSpaceNm, smallestCellNm));
  const size = Math.max(1, Math.floor(window.sizeNm / cellNm));
  const fenced = areaCoverage(forbidden, window, size).data;
  const cells = new Cells(
    size,
    areaCoverage(mask, window, size).data.map((share, i) => (fenced[i] > 0 ? -1 : share)),
  );
  for (let round = 0, flawed = true; flawed && round < 4 * GROWING_ROUNDS; round++) {
    const mayGrow = round < GROWING_ROUNDS;
    const kissed = cells.mendKisses(mayGrow);
    flawed =
      cells.mendSpecks(rules.minAreaNm2 / cellNm ** 2, rules.minHoleAreaNm2 / cellNm ** 2, mayGrow) || kissed;
  }
  const toNm = (ring: readonly number[]): number[] =>
    ring.map((cell) => Math.floor((cell * window.sizeNm) / size));
  return translate(
    traceSpans(cells.spans()).map((polygon) => mapRings(polygon, toNm)),
    window.x,
    window.y,
  );
}
