import { Command } from 'commander';
import { findMethod, MASK_METHODS } from '../../catalogue/methods';
import { CommandFiles } from '../files';
import { clipOptions, loadClip, loadMask, maskOptions } from '../options/clip';
import { commonOptions, withOptions } from '../options/common';
import { extensionsOf, outputOptions, PlannedOutputs, type OutputFlags } from '../options/outputs';
import { loadProcess, processOptions } from '../options/process';
import { baseRequest, solverOptions, type SolverFlags } from '../options/solver';
import { printNotices } from '../print';
import { printScores } from '../scores';
import { readSettings } from '../settings';
import { interruptSignal, solve } from '../solve';
import { useThreads } from '../threads';

interface Flags extends SolverFlags, OutputFlags {
  readonly out: string;
  readonly method: string;
  readonly initialMask?: string;
}

async function run(targetPath: string, flags: Flags): Promise<void> {
  const files = new CommandFiles();
  const outputs = new PlannedOutputs(files, flags).add(flags.out, 'mask');
  const method = findMethod(flags.method);
  const [settings] = readSettings(flags.set ?? [], [method.params]);
  const loaded = loadClip(targetPath, loadProcess(flags, files), flags, files);
  outputs.checkWindow(loaded.clip.process.windowNm);
  const wantsLevelSet = flags.array?.some(([layer]) => layer === 'level-set') ?? false;
  const request = {
    ...baseRequest(loaded, flags, files),
    method: method.id,
    settings,
    initialMask:
      flags.initialMask === undefined ? undefined : loadMask(flags.initialMask, loaded, flags, files),
    wantsPictures: () => wantsLevelSet,
  };
  printNotices(loaded.notices);
  useThreads(flags.threads);
  const solved = await solve(loaded.name, request, flags, interruptSignal());
  outputs.stage(solved);
  files.commit();
  printScores(solved, flags.json);
}

export function optimizeCommand(): Command {
  const command = new Command('optimize')
    .alias('optimise')
    .description('optimise the mask of a clip')
    .argument('<TARGET>', 'GDSII, OASIS, GLP, PNG, PBM or PGM')
    .requiredOption('--out <MASK>', `the mask (${extensionsOf('mask')})`)
    .option('--method <ID>', MASK_METHODS.map(({ id }) => id).join(', '), MASK_METHODS[0].id)
    .option('--initial-mask <MASK>', 'start from this mask instead of the target')
    .action(run);
  return withOptions(
    command,
    solverOptions(),
    commonOptions(),
    processOptions(),
    clipOptions(),
    maskOptions(),
    outputOptions(),
  );
}
