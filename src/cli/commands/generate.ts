import { Argument, Command } from 'commander';
import { InputError } from '../../core/errors';
import { GENERATORS } from '../../geometry/generators';
import { jsonOption, seedOption, withOptions } from '../options/common';
import { pngOriginOption } from '../options/clip';
import { loadProcess, processOptions } from '../options/process';
import { printCatalogue, readSettings, setOption, type Setting } from '../settings';
import { clipOutOption, writeClip, type ClipOutputFlags } from '../write-clip';

interface Flags extends Partial<ClipOutputFlags> {
  readonly set?: readonly Setting[];
}

function run(id: string | undefined, flags: Flags): void {
  const generator = GENERATORS.find((each) => each.id === id);
  const { out, set = [], seed = 1 } = flags;
  if (out === undefined && set.length === 0) {
    const listed = generator ? [generator] : GENERATORS;
    return printCatalogue(
      listed.map((each) => ({ ...each, params: each.parameters })),
      flags.json,
    );
  }
  if (!generator || out === undefined)
    throw new InputError('To write a pattern, name its generator and give --out.');
  const [settings] = readSettings(set, [generator.parameters]);
  writeClip({ ...flags, out }, (files) => {
    const clip = { process: loadProcess(flags, files), target: generator.generate(settings, seed) };
    return { path: 'The pattern', name: generator.id, clip, notices: [] };
  });
}

export function generateCommand(): Command {
  const command = new Command('generate')
    .description('write a test pattern; without --out, list the generators')
    .addArgument(new Argument('[GENERATOR]', 'the pattern').choices(GENERATORS.map(({ id }) => id)))
    .action(run);
  const own = [
    clipOutOption(),
    setOption('a setting of the generator'),
    seedOption(),
    pngOriginOption(),
    jsonOption(),
  ];
  return withOptions(command, own, processOptions());
}
