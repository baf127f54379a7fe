import { Command } from 'commander';
import { clipOptions, readClip } from '../options/clip';
import { jsonOption, withOptions } from '../options/common';
import { outLayerOption } from '../options/outputs';
import { loadProcess, processOptions } from '../options/process';
import { clipOutOption, writeClip, type ClipOutputFlags } from '../write-clip';

function run(path: string, flags: ClipOutputFlags): void {
  writeClip(flags, (files) => readClip(path, loadProcess(flags, files), flags, files));
}

export function convertCommand(): Command {
  const command = new Command('convert')
    .description('write a clip, or a piece of a layout, in another format')
    .argument('<CLIP>', 'GDSII, OASIS, GLP, PNG, PBM or PGM')
    .addOption(clipOutOption().makeOptionMandatory())
    .action(run);
  return withOptions(command, [outLayerOption(), jsonOption()], clipOptions(), processOptions());
}
