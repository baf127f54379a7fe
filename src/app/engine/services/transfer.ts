import { transfer } from 'comlink';
import type { Field } from '../../../geometry/window';

/** Hands `value` to the page without copying its fields, which the worker must not use again. */
export function withFields<T>(value: T, fields: readonly Field[]): T {
  return transfer(value, [...new Set(fields.map(({ data }) => data.buffer))]);
}
