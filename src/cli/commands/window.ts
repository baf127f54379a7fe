import { Command, Option } from 'commander';
import {
  measureProcessWindow,
  windowSettings,
  type Gauge,
  type ProcessWindow,
} from '../../catalogue/process-window';
import {
  GAUGE_COLUMNS,
  headlineFigures,
  WINDOW_TABLES,
  writeWindowCsv,
  type WindowTableId,
} from '../../catalogue/window-tables';
import { InputError } from '../../core/errors';
import { CommandFiles } from '../files';
import { clipOptions, loadClip, loadMask, maskOptions, type ClipFlags } from '../options/clip';
import { commonOptions, withOptions, type CommonFlags } from '../options/common';
import { formatFor } from '../options/outputs';
import { loadProcess, processOptions } from '../options/process';
import { printJson, printNotices, printTable } from '../print';
import { readSettings, setOption, type Setting } from '../settings';
import { interruptSignal, runWithProgress } from '../solve';
import { repeated, segment } from '../values';

interface Flags extends ClipFlags, CommonFlags, Partial<Record<WindowTableId, string>> {
  readonly gauge?: Gauge[];
  readonly set?: Setting[];
}

const TABLE_IDS = Object.keys(WINDOW_TABLES) as WindowTableId[];

function printWindow(window: ProcessWindow): void {
  printTable(headlineFigures(window).map(({ label, text }) => [label, text]));
  console.log();
  printTable([
    [
      'Gauge',
      'Kind',
      'X0,Y0,X1,Y1',
      ...GAUGE_COLUMNS.map(({ label, unit }) => (unit ? `${label} (${unit})` : label)),
    ],
    ...window.gauges.map((gauge) => [
      gauge.name,
      gauge.kind,
      [gauge.from.x, gauge.from.y, gauge.to.x, gauge.to.y].join(),
      ...GAUGE_COLUMNS.map(({ text }) => text(gauge) ?? '-'),
    ]),
  ]);
}

async function run(targetPath: string, maskPath: string | undefined, flags: Flags): Promise<void> {
  const files = new CommandFiles();
  const [settings] = readSettings(flags.set ?? [], [windowSettings]);
  if (flags.pitch !== undefined && settings.meefAndPitch === false)
    throw new InputError('--pitch has nothing to write, since --set meefAndPitch=false leaves it out.');
  const tables = TABLE_IDS.flatMap((id) => {
    const path = flags[id];
    return path === undefined ? [] : [{ path, ...formatFor(path, [{ extension: 'csv', id }]) }];
  });
  for (const { path } of tables) files.reserve(path);
  const loaded = loadClip(targetPath, loadProcess(flags, files), flags, files);
  const mask = maskPath === undefined ? loaded.clip.target : loadMask(maskPath, loaded, flags, files);
  const request = { ...loaded.clip, mask, gauges: flags.gauge ?? loaded.project?.gauges, settings };
  const signal = interruptSignal();
  const window = await runWithProgress(loaded.name, measureProcessWindow(request, { signal }), signal);
  for (const { path, id } of tables) files.stage(path, writeWindowCsv(window, id));
  files.commit();
  printNotices([...loaded.notices, ...window.warnings]);
  if (flags.json) printJson(window);
  else printWindow(window);
}

export function windowCommand(): Command {
  const command = new Command('window')
    .description('measure the process window: CDs through focus and dose, NILS and MEEF')
    .argument('<TARGET>', 'GDSII, OASIS, GLP, PNG, PBM or PGM')
    .argument('[MASK]', 'the mask to print (default: the target itself)')
    .option(
      '--gauge <X0,Y0,X1,Y1>',
      'a segment across a line or a space of the target; repeatable (default: placed automatically)',
      repeated(segment),
    )
    .addOption(setOption(`one of ${Object.keys(windowSettings.shape).join(', ')}`))
    .action(run);
  const tableOptions = TABLE_IDS.map((id) =>
    new Option(`--${id} <FILE.csv>`, WINDOW_TABLES[id].description).helpGroup('Tables:'),
  );
  return withOptions(command, commonOptions(), tableOptions, processOptions(), clipOptions(), maskOptions());
}
