import { Command } from 'commander';
import { FEATURE_COLUMNS, writeFeaturesCsv, writeProfileCsv } from '../../catalogue/cutline-tables';
import { previewPrint } from '../../catalogue/evaluate';
import { measureCutline, type Cutline, type CutProfile } from '../../metrics/cutline';
import { CommandFiles } from '../files';
import { clipOptions, loadClip, loadMask, maskOptions, type ClipFlags } from '../options/clip';
import { commonOptions, withOptions, type CommonFlags } from '../options/common';
import { formatFor } from '../options/outputs';
import { loadProcess, processOptions } from '../options/process';
import { printJson, printNotices, printTable } from '../print';
import { point } from '../values';

interface Flags extends Cutline, ClipFlags, CommonFlags {
  readonly out?: string;
  readonly features?: string;
}

function printFeatures({ features }: CutProfile): void {
  if (features.length === 0) return console.log('Nothing prints along this line.');
  printTable([
    FEATURE_COLUMNS.map(({ label, unit }) => (unit ? `${label} (${unit})` : label)),
    ...features.map((feature) =>
      FEATURE_COLUMNS.map(({ key, decimals }) => feature[key]?.toFixed(decimals) ?? '-'),
    ),
  ]);
}

function run(targetPath: string, maskPath: string | undefined, flags: Flags): void {
  const files = new CommandFiles();
  const tables = [
    { path: flags.out, write: writeProfileCsv },
    { path: flags.features, write: writeFeaturesCsv },
  ].flatMap(({ path, write }) =>
    path === undefined ? [] : [{ path, ...formatFor(path, [{ extension: 'csv', write }]) }],
  );
  for (const { path } of tables) files.reserve(path);
  const loaded = loadClip(targetPath, loadProcess(flags, files), flags, files);
  const { target, process } = loaded.clip;
  const mask = maskPath === undefined ? target : loadMask(maskPath, loaded, flags, files);
  const print = previewPrint({ ...loaded.clip, mask });
  const profile = measureCutline(flags, print, target, process);
  for (const { path, write } of tables) files.stage(path, write(profile));
  files.commit();
  printNotices([...loaded.notices, ...print.warnings]);
  if (flags.json) printJson(profile);
  else printFeatures(profile);
}

export function cutlineCommand(): Command {
  const command = new Command('cutline')
    .description('measure the intensity, CD and NILS along a line')
    .argument('<TARGET>', 'GDSII, OASIS, GLP, PNG, PBM or PGM')
    .argument('[MASK]', 'the mask to print (default: the target itself)')
    .requiredOption('--from <X,Y>', "where the line starts, in the target's coordinates", point)
    .requiredOption('--to <X,Y>', 'where it ends', point)
    .option('--out <PROFILE.csv>', 'the intensity at each sample, nominal and at both corners')
    .option('--features <FILE.csv>', 'the CD and NILS of each printed feature')
    .action(run);
  return withOptions(command, commonOptions(), processOptions(), clipOptions(), maskOptions());
}
