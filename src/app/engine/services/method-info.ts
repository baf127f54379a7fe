import type { ZodObject } from 'zod';
import { describeParameters, type ParameterInfo } from '../../../core/parameters';

/** A method as plain data, for the page's forms. */
export interface MethodInfo {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  readonly parameters: readonly ParameterInfo[];
}

export function methodInfo(
  method: Omit<MethodInfo, 'parameters'> & { readonly params: ZodObject },
): MethodInfo {
  const { id, title, summary, params } = method;
  return { id, title, summary, parameters: describeParameters(params) };
}
