import { Command, Option } from 'commander';
import { join } from 'node:path';
import { EXPORTS, RUN_TABLE_EXPORTS } from '../../catalogue/export-file';
import { findMethod, MASK_METHODS } from '../../catalogue/methods';
import type { ScoredRun } from '../../catalogue/run-table';
import { CommandFiles, stemOf } from '../files';
import { clipOptions, loadClip } from '../options/clip';
import { commonOptions, withOptions } from '../options/common';
import { formatFor, outLayerOption, PlannedOutputs } from '../options/outputs';
import { loadProcess, processOptions } from '../options/process';
import { baseRequest, solverOptions, type SolverFlags } from '../options/solver';
import { printNotices } from '../print';
import { printRuns } from '../scores';
import { readSettings } from '../settings';
import { interruptSignal, solve } from '../solve';
import { useThreads } from '../threads';
import { listItems } from '../values';

interface Flags extends SolverFlags {
  readonly method?: readonly string[];
  readonly out?: string;
  readonly masks?: string;
  readonly format: string;
}

async function run(targetPaths: readonly string[], flags: Flags): Promise<void> {
  const files = new CommandFiles();
  const table =
    flags.out === undefined
      ? undefined
      : { path: flags.out, format: formatFor(flags.out, RUN_TABLE_EXPORTS) };
  if (table) files.reserve(table.path);
  const methods = (flags.method ?? [MASK_METHODS[0].id]).map((id) => findMethod(id));
  const settings = readSettings(
    flags.set ?? [],
    methods.map(({ params }) => params),
  );
  const process = loadProcess(flags, files);
  const clips = targetPaths.map((path) => loadClip(path, process, flags, files));
  const jobs = clips.flatMap((loaded) => {
    const [name, request] = [stemOf(loaded.path), baseRequest(loaded, flags, files)];
    return methods.map(({ id }, i) => {
      const outputs = new PlannedOutputs(files, flags).add(
        flags.masks && join(flags.masks, `${name}.${id}.${flags.format}`),
        'mask',
      );
      outputs.checkWindow(request.process.windowNm);
      return { name, outputs, request: { ...request, method: id, settings: settings[i] } };
    });
  });
  printNotices(clips.flatMap(({ notices }) => notices));
  useThreads(flags.threads);
  const signal = interruptSignal();
  const runs: ScoredRun[] = [];
  for (const { name, outputs, request } of jobs) {
    const solved = await solve(name, request, flags, signal);
    printNotices(solved.run.warnings.map((warning) => `${name}: ${warning}`));
    outputs.stage(solved);
    runs.push({ name, process: request.process, metrics: solved.run.metrics, run: solved.run });
  }
  if (table) files.stage(table.path, table.format.toBytes(runs));
  files.commit();
  printRuns(runs, flags.json);
}

export function batchCommand(): Command {
  const maskFormats = EXPORTS.filter(({ group }) => group === 'mask').map(({ extension }) => extension);
  const command = new Command('batch')
    .description('run methods over many clips and make one table')
    .argument('<TARGET...>', 'the clips')
    .option(
      '--method <ID,...>',
      `the methods (default: ${MASK_METHODS[0].id})`,
      (text, earlier: string[] = []) => [...earlier, ...listItems(text)],
    )
    .option('--out <TABLE>', 'the table (.csv, .json)')
    .option('--masks <DIR>', 'write each mask into this folder, as CLIP.METHOD.FORMAT')
    .addOption(new Option('--format <FORMAT>', 'of those masks').choices(maskFormats).default('gds'))
    .addOption(outLayerOption())
    .action(run);
  return withOptions(command, solverOptions(), commonOptions(), processOptions(), clipOptions());
}
