import { Command, Option } from 'commander';
import { evaluateMask } from '../../catalogue/evaluate';
import type { MaskedClip } from '../../catalogue/types';
import { CommandFiles } from '../files';
import { clipOptions, loadClip, loadMask, maskOptions, type ClipFlags } from '../options/clip';
import { commonOptions, withOptions, type CommonFlags } from '../options/common';
import { extensionsOf, outputOptions, PlannedOutputs, type OutputFlags } from '../options/outputs';
import { loadProcess, processOptions } from '../options/process';
import { printNotices } from '../print';
import { printScores } from '../scores';

interface Flags extends ClipFlags, OutputFlags, CommonFlags {
  readonly raster: MaskedClip['raster'];
  readonly out?: string;
}

function run(targetPath: string, maskPath: string, flags: Flags): void {
  const files = new CommandFiles();
  const outputs = new PlannedOutputs(files, flags).add(flags.out, 'mask');
  const loaded = loadClip(targetPath, loadProcess(flags, files), flags, files);
  outputs.checkWindow(loaded.clip.process.windowNm);
  const clip = { ...loaded.clip, mask: loadMask(maskPath, loaded, flags, files), raster: flags.raster };
  const source = { name: loaded.name, clip, evaluation: evaluateMask(clip) };
  outputs.stage(source);
  files.commit();
  printNotices(loaded.notices);
  printScores(source, flags.json);
}

export function evaluateCommand(): Command {
  const raster = new Option('--raster <RULE>', "how the target becomes pixels; inclusive is OpenILT's rule");
  const command = new Command('evaluate')
    .description('score a mask against its target')
    .argument('<TARGET>', 'GDSII, OASIS, GLP, PNG, PBM or PGM')
    .argument('<MASK>', "shapes in the target's coordinates, or an image of the window")
    .addOption(raster.choices(['exact', 'inclusive']).default('exact'))
    .option('--out <MASK>', `write the mask again in another format (${extensionsOf('mask')})`)
    .action(run);
  return withOptions(
    command,
    commonOptions(),
    processOptions(),
    clipOptions(),
    maskOptions(),
    outputOptions(),
  );
}
