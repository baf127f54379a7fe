import type { CellSummary, LayoutSummary } from '../../geometry/layout/summary';

export interface CellRow {
  /** The rows' places from the top down, since a cell shows under each of its parents. */
  readonly path: string;
  readonly cell: CellSummary;
  readonly depth: number;
  /** How often its parent places it. */
  readonly count?: number;
  /** Absent if it cannot be unfolded. */
  readonly unfolded?: boolean;
}

/** The unfolded tree as a list or, given a search, every cell whose name has all its words. */
export function cellRows(
  { topCells, cells }: Pick<LayoutSummary, 'topCells' | 'cells'>,
  unfolded: ReadonlySet<string>,
  search: string,
): CellRow[] {
  const words = search.toLowerCase().match(/\S+/g);
  if (words) {
    const isExact = ({ name }: CellSummary): number => Number(name.toLowerCase() === words.join(' '));
    return cells
      .filter(({ name }) => words.every((word) => name.toLowerCase().includes(word)))
      .sort((a, b) => isExact(b) - isExact(a))
      .map((cell) => ({ path: `found ${cell.name}`, cell, depth: 0 }));
  }
  const byName = new Map(cells.map((cell) => [cell.name, cell]));
  const rows: CellRow[] = [];
  const add = (name: string, path: string, depth: number, count?: number): void => {
    const cell = byName.get(name) as CellSummary;
    rows.push({
      path,
      cell,
      depth,
      count,
      unfolded: cell.children.length > 0 ? unfolded.has(path) : undefined,
    });
    if (!unfolded.has(path)) return;
    cell.children.forEach((child, i) => add(child.name, `${path}.${i}`, depth + 1, child.count));
  };
  topCells.forEach((name, i) => add(name, `${i}`, 0));
  return rows;
}
