import { InvalidArgumentError, Option } from 'commander';
import type { ZodObject } from 'zod';
import { InputError } from '../core/errors';
import { describeParameters, type ParameterInfo } from '../core/parameters';
import { parseDecimal, quoted } from '../formats/text';
import { printJson, printTable } from './print';
import { repeated } from './values';

export type Setting = readonly [key: string, text: string];

const SWITCHES = new Map([
  ...['true', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', '0'].map((word) => [word, false] as const),
]);

function keyAndValue(text: string): Setting {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('expected KEY=VALUE.');
  return [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

export function setOption(description: string): Option {
  return new Option('--set <KEY=VALUE>', `${description}; repeatable`).argParser(repeated(keyAndValue));
}

/** The values that a parameter takes, in words. */
export function allowedValues({
  type,
  minimum,
  exclusiveMinimum,
  maximum,
  unit,
  enum: choices,
}: ParameterInfo): string {
  if (choices) return choices.join(' or ');
  if (type === 'boolean') return 'true or false';
  if (type === 'string') return 'text';
  const bound = (words: string, value?: unknown): string =>
    typeof value === 'number' && Math.abs(value) < Number.MAX_SAFE_INTEGER ? ` ${words} ${value}` : '';
  const kind = type === 'integer' ? 'a whole number' : 'a number';
  const from = bound('from', minimum);
  return `${kind}${from}${bound('above', exclusiveMinimum)}${bound(from ? 'to' : 'up to', maximum)}${unit ? ` ${unit}` : ''}`;
}

/** Undefined if the parameter cannot take what was typed. */
export function parameterValue(schema: ZodObject, { key, type }: ParameterInfo, text: string): unknown {
  const value =
    type === 'string' ? text : type === 'boolean' ? SWITCHES.get(text.toLowerCase()) : parseDecimal(text);
  return value !== undefined && schema.shape[key].safeParse(value).success ? value : undefined;
}

/** The values for each schema of the settings that it has. A setting that none has is refused. */
export function readSettings(
  settings: readonly Setting[],
  schemas: readonly ZodObject[],
): Record<string, unknown>[] {
  const keys = [...new Set(schemas.flatMap((schema) => Object.keys(schema.shape)))];
  const unknown = settings.find(([key]) => !keys.includes(key));
  if (unknown) {
    throw new InputError(`--set: there is no setting ${quoted(unknown[0])}; choose from ${keys.join(', ')}.`);
  }
  return schemas.map((schema) => {
    const values: Record<string, unknown> = {};
    for (const parameter of describeParameters(schema)) {
      const [key, text] = settings.findLast((setting) => setting[0] === parameter.key) ?? [];
      if (key === undefined || text === undefined) continue;
      values[key] = parameterValue(schema, parameter, text);
      if (values[key] === undefined) {
        throw new InputError(`--set ${key}: expected ${allowedValues(parameter)}, not ${quoted(text)}.`);
      }
    }
    return values;
  });
}

/** A mask method or a layout generator. */
interface Configurable {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  readonly params: ZodObject;
}

export function printCatalogue(entries: readonly Configurable[], json = false): void {
  const described = entries.map(({ id, title, summary, params }) => ({
    id,
    title,
    summary,
    parameters: describeParameters(params),
  }));
  if (json) return printJson(described);
  for (const { id, summary, parameters } of described) {
    console.log(`${id}: ${summary}`);
    const rows = parameters.map((each) => [
      `${each.key}=${each.default ?? '…'}`,
      `${each.description} (${allowedValues(each)})`,
    ]);
    printTable(rows, '  ');
    console.log();
  }
}
