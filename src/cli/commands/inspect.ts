import { Command } from 'commander';
import { inFile } from '../../core/errors';
import { readLayout } from '../../formats/layout-file';
import { inspectLayout, type Inspection } from '../../geometry/layout/inspect';
import { dbuToNm } from '../../geometry/layout/transform';
import { CommandFiles } from '../files';
import { jsonOption, type CommonFlags } from '../options/common';
import { printJson, printNotices, printTable } from '../print';

function printLayers({ dbu_um: dbuUm, top_cells: names, cells }: Inspection): void {
  const nm = (dbu: number): number => dbuToNm(dbu, dbuUm);
  const rows = names.flatMap((name) => {
    const layers = Object.entries(cells[name]);
    if (layers.length === 0) return [[name, 'none']];
    return layers.map(([layer, [area, ...box]]) => [
      name,
      layer,
      Math.round(nm(nm(area))),
      box.map(nm).join(','),
    ]);
  });
  console.log(`Database unit: ${nm(1)} nm\n`);
  printTable([['Top cell', 'Layer', 'Area (nm²)', 'Box (nm)'], ...rows]);
}

function run(path: string, { json }: CommonFlags): void {
  const bytes = new CommandFiles().read(path);
  const layout = inFile(path, () => readLayout(bytes));
  const inspection = inFile(path, () => inspectLayout(layout));
  const skipped = Object.entries(layout.skipped).filter(([, count]) => count > 0);
  const counts = skipped.map(([kind, count]) => `${kind}: ${count}`).join(', ');
  printNotices(counts ? [`What has no area was skipped (${counts}).`] : []);
  (json ? printJson : printLayers)(inspection);
}

export const inspectCommand = (): Command =>
  new Command('inspect')
    .description("list a layout's top cells, with each layer's merged area and box")
    .argument('<LAYOUT>', 'GDSII or OASIS, gzipped or not')
    .addOption(jsonOption())
    .action(run);
