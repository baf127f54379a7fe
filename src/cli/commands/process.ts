import { Command } from 'commander';
import { kernelSummary } from '../../catalogue/evaluate';
import { exportKernels } from '../../catalogue/kernel-export';
import { clipWindow } from '../../catalogue/placement';
import { writeProcessFile } from '../../catalogue/process-file';
import { opticsRows } from '../../catalogue/report';
import type { Clip } from '../../catalogue/types';
import { zipKernelFiles } from '../../formats/contest-kernels';
import { finestFeatures, k1Of, k1Summary } from '../../metrics/k1';
import { physicalOpticsOf } from '../../optics/abbe';
import { buildModel } from '../../optics/model';
import type { Process } from '../../optics/process';
import { CommandFiles } from '../files';
import { clipOptions, loadClip, type ClipFlags } from '../options/clip';
import { jsonOption, withOptions } from '../options/common';
import { formatFor, sourceFormatFor } from '../options/outputs';
import { loadProcess, processOptions } from '../options/process';
import { printJson, printNotices, printTable } from '../print';

interface Flags extends ClipFlags {
  readonly out?: string;
  readonly sourceOut?: string;
  readonly kernelsOut?: string;
  readonly summary?: boolean;
  readonly json?: boolean;
}

const LISTED_EIGENVALUES = 8;

/** Gives the warnings about what the files cannot carry. */
function stageOutputs(
  settings: Process,
  { out, sourceOut, kernelsOut }: Flags,
  files: CommandFiles,
): string[] {
  const stage = (path: string, bytes: Uint8Array): void => {
    files.reserve(path);
    files.stage(path, bytes);
  };
  if (out !== undefined) {
    formatFor(out, [{ extension: 'json' }]);
    stage(out, writeProcessFile(settings));
  }
  if (sourceOut !== undefined) {
    const { source } = physicalOpticsOf(settings, '--source-out');
    stage(sourceOut, sourceFormatFor(sourceOut).toBytes(source));
  }
  if (kernelsOut === undefined) return [];
  const kernels = exportKernels(settings);
  if (/\.zip$/i.test(kernelsOut)) stage(kernelsOut, zipKernelFiles(kernels.files));
  else files.stageFolder(kernelsOut, kernels.files);
  return kernels.warnings;
}

function printSummary(settings: Process, clip: Clip | undefined, warnings: string[], json?: boolean): void {
  const { name, optics, windowNm } = settings;
  const model = buildModel(settings);
  const kernels = kernelSummary(model);
  const eigenvalues = {
    nominal: [...model.nominal.socs.weights],
    defocused: [...model.defocused.socs.weights],
  };
  const features = clip && finestFeatures(clip.target, clipWindow(clip));
  const lens = optics.kind === 'physical' ? optics : undefined;
  if (json) {
    const k1 = features && lens && k1Of(features, lens);
    const { finestPitchNm } = model;
    return printJson({ name, windowNm, finestPitchNm, k1, ...features, kernels, eigenvalues, warnings });
  }
  const listed = (values: readonly number[]): string =>
    values
      .slice(0, LISTED_EIGENVALUES)
      .map((value) => value.toPrecision(4))
      .join(' ') + (values.length > LISTED_EIGENVALUES ? ' …' : '');
  printTable([
    ['Process', name],
    ['Window', `${windowNm} nm`],
    ...opticsRows(settings, kernels),
    ['Eigenvalues, nominal', listed(eigenvalues.nominal)],
    ['Eigenvalues, defocused', listed(eigenvalues.defocused)],
    ['Finest pitch', `${model.finestPitchNm.toFixed(1)} nm`],
    ...(features ? [['k1', lens ? k1Summary(features, lens) : 'unknown for imported kernels']] : []),
  ]);
}

function run(targetPath: string | undefined, flags: Flags): void {
  const files = new CommandFiles();
  const chosen = loadProcess(flags, files);
  const loaded = targetPath === undefined ? undefined : loadClip(targetPath, chosen, flags, files);
  const settings = loaded?.clip.process ?? chosen;
  const warnings = stageOutputs(settings, flags, files);
  files.commit();
  printNotices([...(loaded?.notices ?? []), ...warnings]);
  if (loaded || flags.summary || flags.json) printSummary(settings, loaded?.clip, warnings, flags.json);
  else if ((flags.out ?? flags.sourceOut ?? flags.kernelsOut) === undefined)
    process.stdout.write(writeProcessFile(settings));
}

export function processCommand(): Command {
  const command = new Command('process')
    .description('print, sum up or save a process, its source and its kernels')
    .argument('[TARGET]', 'print the summary, with the k1 of this clip')
    .option('--out <FILE>', 'save the process (.json)')
    .option('--source-out <FILE>', 'save the source (.csv, .png)')
    .option('--kernels-out <DIR|ZIP>', "save the kernels in the contest's format")
    .option('--summary', 'print the optics and the eigenvalues instead of the process file')
    .action(run);
  return withOptions(command, [jsonOption()], processOptions(), clipOptions());
}
