import { InvalidArgumentError } from 'commander';
import type { Box, Point } from '../geometry/polygon';
import { parseDecimal } from '../formats/text';

// Parsers for the values of flags. Commander puts the flag and the value before their complaints.

function decimal(text: string): number {
  const value = parseDecimal(text);
  if (value === undefined) throw new InvalidArgumentError('expected a number.');
  return value;
}

export function positive(text: string): number {
  const value = decimal(text);
  if (value <= 0) throw new InvalidArgumentError('expected a number above zero.');
  return value;
}

export function integerIn(low: number, high: number): (text: string) => number {
  return (text) => {
    const value = parseDecimal(text) ?? NaN;
    if (Number.isInteger(value) && value >= low && value <= high) return value;
    throw new InvalidArgumentError(`expected a whole number from ${low} to ${high}.`);
  };
}

/** Semicolons separate where there are any, which leaves the comma free to mark decimals. */
export function listItems(text: string): string[] {
  return text.split(text.includes(';') ? ';' : ',');
}

function coordinates(text: string, form: string): number[] {
  const values = listItems(text).map(decimal);
  const fit = values.every((value) => Number.isInteger(value) && Math.abs(value) < 2 ** 31);
  if (fit && values.length === form.split(',').length) return values;
  throw new InvalidArgumentError(`expected ${form} in whole nanometres.`);
}

export function point(text: string): Point {
  const [x, y] = coordinates(text, 'X,Y');
  return { x, y };
}

export function segment(text: string): Record<'from' | 'to', Point> {
  const [x0, y0, x1, y1] = coordinates(text, 'X0,Y0,X1,Y1');
  return { from: { x: x0, y: y0 }, to: { x: x1, y: y1 } };
}

/** Any two opposite corners. */
export function box(text: string): Box {
  const [x0, y0, x1, y1] = coordinates(text, 'X0,Y0,X1,Y1');
  if (x0 === x1 || y0 === y1) throw new InvalidArgumentError('the box has no area.');
  return { left: Math.min(x0, x1), bottom: Math.min(y0, y1), right: Math.max(x0, x1), top: Math.max(y0, y1) };
}

/** For a flag that may be given more than once. */
export function repeated<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}
