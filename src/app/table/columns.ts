import type { ReactNode } from 'react';
import { formatNumber } from '../format';

export interface Column<Row> {
  /** Unique in its table. */
  readonly label: string;
  readonly unit?: string;
  readonly help?: string;
  readonly numeric?: true;
  /** In place of the label; `false` leaves the label to screen readers. */
  readonly header?: ReactNode;
  /** What the column sorts by, and shows unless it has a `cell`. */
  readonly value?: (row: Row) => string | number | undefined;
  readonly cell?: (row: Row) => ReactNode;
  /** How many of the next columns the cell takes the place of. */
  readonly covers?: (row: Row) => number;
}

export interface SortOrder {
  readonly label: string;
  readonly direction: 'ascending' | 'descending';
}

export function numberColumn<Row>(
  { decimals = 0, ...heading }: Pick<Column<Row>, 'label' | 'unit' | 'help'> & { readonly decimals?: number },
  value: (row: Row) => number | undefined,
): Column<Row> {
  const cell = (row: Row): string => {
    const number = value(row);
    return number === undefined ? '–' : formatNumber(number, decimals);
  };
  return { ...heading, numeric: true, value, cell };
}

const collator = new Intl.Collator('en', { numeric: true });

/** Rows without a value go last in either direction, and "Run 9" comes before "Run 10". */
export function sortedRows<Row>(
  rows: readonly Row[],
  columns: readonly Column<Row>[],
  order?: SortOrder,
): readonly Row[] {
  const value = columns.find(({ label }) => label === order?.label)?.value;
  if (!value) return rows;
  const sign = order?.direction === 'descending' ? -1 : 1;
  return rows.toSorted((first, second) => {
    const [a, b] = [value(first), value(second)];
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
    return sign * (typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(`${a}`, `${b}`));
  });
}
