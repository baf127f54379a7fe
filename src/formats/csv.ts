import { encodeText } from './text';

export type TableValue = string | number | boolean | undefined;
export type TableRow = Readonly<Record<string, TableValue>>;

function csvField(value: TableValue): string {
  if (typeof value !== 'string') return String(value ?? '');
  // Spreadsheets run such text as a formula, also after a semicolon or tab if they split fields there.
  const inert = value.replace(/(^|[;\t\r\n])(?=[ "]*[=+\-@])/g, "$1'");
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** RFC 4180, with a header row. By default there is a column for each key of any row. */
export function writeCsv(
  rows: readonly TableRow[],
  columns: readonly string[] = [...new Set(rows.flatMap(Object.keys))],
): Uint8Array {
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  return encodeText(lines.map((line) => `${line.map(csvField).join(',')}\r\n`).join(''));
}
