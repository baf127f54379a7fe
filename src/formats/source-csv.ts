import { InputError } from '../core/errors';
import { decodeText, encodeText, parseDecimal, quoted } from './text';

/** A square of brightnesses, with rows in the order of the file. A blank cell is NaN. */
export interface SourceTable {
  readonly rows: readonly (readonly number[])[];
  /** The σ of each column and of each row, if the file's headers give them. */
  readonly sigmaX?: readonly number[];
  readonly sigmaY?: readonly number[];
}

interface Cell {
  readonly text: string;
  readonly value?: number;
  readonly place: string;
}

/** A header that reaches further counts pixels from the centre, and not σ. */
const LARGEST_SIGMA = 1.6;

/** The separator of the most lines. Of two that tie, the earlier is the less likely to stand inside a number. */
function separatorOf(lines: readonly string[]): string {
  const bare = lines.map((line) => line.replace(/"[^"]*"/g, '0').trim()).filter((line) => /\d/.test(line));
  const separates = (mark: string): boolean =>
    2 * bare.filter((line) => line.split(mark).length > 2).length > bare.length;
  const spaced = bare.some((line) => /^(\d+(,\d+)? +){2,}\d+(,\d+)?$/.test(line));
  return [';', '\t', '|'].find(separates) ?? (spaced || !bare.some((line) => /[,;]/.test(line)) ? ' ' : ',');
}

function splitLine(line: string, separator: string): string[] {
  const cells = [''];
  let inQuotes = false;
  for (const character of separator === ' ' ? line.trim().replace(/\s+/g, ' ') : line) {
    if (character === '"') inQuotes = !inQuotes;
    else if (character === separator && !inQuotes) cells.push('');
    else cells[cells.length - 1] += character;
  }
  return cells.map((cell) => cell.trim());
}

function numberIn(text: string): number | undefined {
  const value = parseDecimal(text.replace(/^[='](?=.)|%$/g, ''));
  return value !== undefined && text.endsWith('%') ? value / 100 : value;
}

function cellsOf(text: string): Cell[][] {
  const lines = text.split('\n').map((line) => (/^\s*"?#(?![A-Z/]+[!?/])/.test(line) ? '' : line));
  const separator = /^"?sep=(.)/i.exec(text)?.[1] ?? separatorOf(lines);
  return lines.map((line, row) =>
    splitLine(line, separator).map((cell, column) => ({
      text: cell,
      value: numberIn(cell),
      place: `line ${row + 1}, column ${column + 1}`,
    })),
  );
}

const isNumber = ({ value }: Cell): boolean => value !== undefined;

/** A title, a note or a header in words; not numbers with a slip among them. */
function isWords(cells: readonly Cell[]): boolean {
  return 2 * cells.filter(isNumber).length <= cells.filter(({ text }) => text).length;
}

/** Without blank lines, and without the words and the empty columns around the numbers. */
function trimmed(lines: readonly Cell[][]): Cell[][] {
  const holdsNumbers = (cells: readonly Cell[]): boolean => !isWords(cells);
  const rows = lines
    .slice(lines.findIndex(holdsNumbers), lines.findLastIndex(holdsNumbers) + 1)
    .filter((cells) => cells.some(({ text }) => text));
  const width = rows.reduce((most, { length }) => Math.max(most, length), 0);
  const isLabels = (column: number): boolean => !rows.some((cells) => cells[column]?.value !== undefined);
  let [first, end] = [0, width];
  while (first < end && isLabels(first)) first++;
  while (end > first && isLabels(end - 1)) end--;
  return rows.map((cells) => cells.slice(first, end));
}

/** The numbers, if they rise or fall in even steps, as coordinates rounded to two decimals still do. */
function axisOf(cells: readonly Cell[]): number[] | undefined {
  const values = cells.map(({ value = NaN }) => value);
  const step = (values[values.length - 1] - values[0]) / (values.length - 1);
  const even = values.every((value, i) => Math.abs(value - values[0] - i * step) < 0.3 * Math.abs(step));
  return values.length >= 3 && even ? values : undefined;
}

const isSigned = (axis?: readonly number[]): boolean => axis?.some((value) => value < 0) ?? false;

/** Numbers can be headers or brightnesses. The corner, a minus sign or the shape that is left tells which. */
function withoutHeaders(rows: Cell[][]): { body: Cell[][]; top?: number[]; left?: number[] } {
  const [first, ...others] = rows;
  const column = rows.map((cells) => cells[0]);
  const [top, left] = [axisOf(first.slice(1)), axisOf(column.slice(1))];
  if (top && left && (!isNumber(first[0]) || isSigned(top) || isSigned(left)))
    return { body: others.map((cells) => cells.slice(1)), top, left };
  // R leaves the corner out.
  if (left && axisOf(first) && others[0].length === first.length + 1)
    return { body: others.map((cells) => cells.slice(1)), top: axisOf(first), left };
  if (axisOf(first) && (rows.length === first.length + 1 || isSigned(axisOf(first))))
    return { body: others, top: axisOf(first) };
  if (axisOf(column) && (first.length === rows.length + 1 || isSigned(axisOf(column))))
    return { body: rows.map((cells) => cells.slice(1)), left: axisOf(column) };
  return { body: rows };
}

function sigmasOf(axis?: readonly number[]): number[] | undefined {
  if (!axis || !isSigned(axis)) return undefined;
  const reach = Math.max(...axis.map(Math.abs));
  return axis.map((value) => (reach > LARGEST_SIGMA ? value / reach : value));
}

function brightnessOf({ text, value, place }: Cell): number {
  if (!text) return NaN;
  if (value === undefined) throw new InputError(`${place}: ${quoted(text)} is not a number.`);
  if (value < 0) throw new InputError(`${place}: a brightness cannot be negative (${text}).`);
  return value;
}

/** 1,250 beside 800, or beside 0.5, is more than a thousand or it is not, and the source differs either way. */
function refuseThousands(cells: readonly Cell[]): void {
  const marked = cells.filter(({ text }) => /[.,]/.test(text));
  const grouped = marked.filter(({ text }) => /^[1-9]\d{0,2}[.,]\d{3}$/.test(text));
  const mixed = [',', '.'].every((mark) => marked.some(({ text }) => text.includes(mark)));
  const [suspect] = grouped;
  const besideLarger = cells.some(({ text }) => /^\d{2,3}$/.test(text));
  if (suspect && (mixed || (grouped.length === marked.length && besideLarger))) {
    throw new InputError(
      `${suspect.place}: the mark in ${quoted(suspect.text)} could be for decimals or for thousands; save the file without thousands separators.`,
    );
  }
}

/** Reads a grid as spreadsheets, NumPy and pandas save one, with or without headers. */
export function readSourceCsv(bytes: Uint8Array): SourceTable {
  const rows = trimmed(cellsOf(decodeText(bytes)));
  if (rows.length === 0) throw new InputError('there is no grid of numbers in this file.');
  const { body, top, left } = rows.every(({ length }) => length > 0) ? withoutHeaders(rows) : { body: rows };
  const width = body[0]?.length ?? 0;
  const ragged = body.find(({ length }) => length !== width);
  if (ragged) {
    const [line, firstLine] = [ragged, body[0]].map((cells) => cells[0]?.place.split(',')[0] ?? 'a line');
    throw new InputError(
      `${line} has ${ragged.length} values, but ${firstLine} has ${width}; a source is a square grid.`,
    );
  }
  const values = body.map((cells) => cells.map(brightnessOf));
  if (width !== body.length) {
    throw new InputError(
      `the grid has ${body.length} rows and ${width} columns, but a source must be square.`,
    );
  }
  refuseThousands(body.flat());
  return { rows: values, sigmaX: sigmasOf(top), sigmaY: sigmasOf(left) };
}

/** Numbers alone, which any tool reads. */
export function writeSourceCsv(rows: SourceTable['rows']): Uint8Array {
  return encodeText(rows.map((row) => `${row.join(',')}\r\n`).join(''));
}
