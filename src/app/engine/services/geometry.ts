import { InputError } from '../../../core/errors';
import { describeParameters, type ParameterInfo } from '../../../core/parameters';
import { GENERATORS, type GeneratorSettings } from '../../../geometry/generators';
import type { Polygon } from '../../../geometry/polygon';

export { carriedMask } from '../../editor/carry-mask';
export { combined } from '../../editor/combine';

export interface GeneratorInfo {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  readonly parameters: readonly ParameterInfo[];
  readonly defaults: GeneratorSettings;
}

export function generators(halfPitchNm: number, extentNm: number): GeneratorInfo[] {
  return GENERATORS.map(({ id, title, summary, parameters, defaultsFor }) => ({
    id,
    title,
    summary,
    parameters: describeParameters(parameters),
    defaults: defaultsFor(halfPitchNm, extentNm),
  }));
}

export function generate(id: string, settings: unknown, seed: number): Polygon[] {
  const generator = GENERATORS.find((each) => each.id === id);
  if (!generator) throw new InputError(`There is no generator "${id}".`);
  return generator.generate(settings, seed);
}
