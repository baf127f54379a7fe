import { Option, type Command } from 'commander';
import type { BackendChoice } from '../../compute/backend';
import { integerIn } from '../values';

export interface CommonFlags {
  readonly json?: boolean;
  readonly backend?: BackendChoice;
  readonly threads?: number;
  readonly seed?: number;
}

export const jsonOption = (): Option => new Option('--json', 'print the result as JSON');

export const seedOption = (): Option =>
  new Option('--seed <N>', 'seed of whatever is random').argParser(integerIn(0, 2 ** 32 - 1));

/** Scoring and imaging accept these too, so that one set of flags serves a whole script. */
export function commonOptions(): Option[] {
  return [
    new Option('--backend <ID>', 'where solvers run; scores do not depend on it').choices([
      'auto',
      'wasm',
      'webgpu',
    ]),
    new Option('--threads <N>', 'threads for solvers').argParser(integerIn(1, 256)),
    seedOption(),
    jsonOption(),
  ];
}

export function withOptions(command: Command, ...groups: Option[][]): Command {
  for (const option of groups.flat()) command.addOption(option);
  return command;
}
