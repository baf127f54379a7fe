import type { Box } from '../polygon';
import { sortedLayers } from './choice';
import { byName } from './hierarchy';
import type { CellLayer, Layout, LayoutFormat, Skipped } from './model';
import { dbuToNm, mapBox } from './transform';

export interface LayerSummary {
  /** "layer/datatype". */
  readonly layer: string;
  /** With every instance and array expanded, before merging. */
  readonly shapes: number;
  readonly boxNm: Box;
}

export interface CellSummary {
  readonly name: string;
  readonly children: readonly { readonly name: string; readonly count: number }[];
  readonly layers: readonly LayerSummary[];
  /** Undefined for an empty cell. */
  readonly boxNm: Box | undefined;
}

export interface LayoutSummary {
  readonly format: LayoutFormat;
  readonly dbuUm: number;
  readonly topCells: readonly string[];
  /** Sorted by name. */
  readonly cells: readonly CellSummary[];
  /** Placed but never defined, so taken as empty. */
  readonly missingCells: readonly string[];
  readonly skipped: Readonly<Skipped>;
}

/** What a picker shows. It flattens nothing; boxes are rounded outward to whole nanometres. */
export function summariseLayout({ format, dbuUm, cells, topCells, skipped }: Layout): LayoutSummary {
  const inNm = (box: Box): Box => {
    const { left, bottom, right, top } = mapBox(box, (value) => dbuToNm(value, dbuUm));
    return {
      left: Math.floor(left),
      bottom: Math.floor(bottom),
      right: Math.ceil(right) + 0,
      top: Math.ceil(top) + 0,
    };
  };
  const sorted = cells.toSorted(byName);
  return {
    format,
    dbuUm,
    topCells: topCells.map(({ name }) => name),
    cells: sorted.map((cell) => ({
      name: cell.name,
      children: [...cell.children].map(([index, count]) => ({ name: cells[index].name, count })).sort(byName),
      layers: sortedLayers(cell).map((layer) => {
        const { shapes, bounds } = cell.layers.get(layer) as CellLayer;
        return { layer, shapes, boxNm: inNm(bounds) };
      }),
      boxNm: cell.bounds && inNm(cell.bounds),
    })),
    missingCells: sorted.filter(({ defined }) => !defined).map(({ name }) => name),
    skipped,
  };
}
