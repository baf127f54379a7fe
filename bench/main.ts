// npm run bench -- NAME [--seed N] [--json]
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { messageOf } from '../src/core/errors';
import type { Benchmark, Row } from './support/rows';

const NAMES = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith('.ts') && file !== 'main.ts')
  .map((file) => file.slice(0, -3));

function printTable(rows: readonly Row[]): void {
  const shown = (value: number): string =>
    value.toLocaleString('en', { maximumFractionDigits: Math.abs(value) < 1000 ? 2 : 0 });
  const width = Math.max(...rows.map(({ name }) => name.length));
  console.log(`${'Figure'.padEnd(width)}${'Value'.padStart(12)}${'Target'.padStart(12)}`);
  for (const { name, value, target, ok } of rows) {
    const verdict = target === null ? '' : `${shown(target).padStart(12)}  ${ok ? 'met' : 'MISSED'}`;
    console.log(`${name.padEnd(width)}${shown(value).padStart(12)}${verdict}`);
  }
}

try {
  const options = { seed: { type: 'string', default: '1' }, json: { type: 'boolean' } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (positionals.length !== 1 || !NAMES.includes(positionals[0]))
    throw new Error(`Name one benchmark: ${NAMES.join(', ')}.`);
  if (!/^\d+$/.test(values.seed)) throw new Error(`--seed takes a whole number, not "${values.seed}".`);
  const benchmark: Benchmark = (await import(`./${positionals[0]}.ts`)).default;
  const rows = await benchmark({ seed: Number(values.seed) });
  if (values.json) console.log(JSON.stringify(rows));
  else printTable(rows);
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
