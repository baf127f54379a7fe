import { Command } from 'commander';
import { findMethod, MASK_METHODS } from '../../catalogue/methods';
import { CommandFiles } from '../files';
import { loadClip } from '../options/clip';
import {
  clipRequest,
  TARGET_FORMATS,
  withClipSolveOptions,
  type ClipSolveFlags,
} from '../options/clip-solve';
import { PlannedOutputs } from '../options/outputs';
import { loadProcess } from '../options/process';
import { printNotices } from '../print';
import { printScores } from '../scores';
import { readSettings } from '../settings';
import { interruptSignal, solve } from '../solve';
import { useThreads } from '../threads';

async function run(targetPath: string, flags: ClipSolveFlags): Promise<void> {
  const files = new CommandFiles();
  const outputs = new PlannedOutputs(files, flags).add(flags.out, 'mask');
  const method = findMethod(flags.method);
  const [settings] = readSettings(flags.set ?? [], [method.params]);
  const loaded = loadClip(targetPath, loadProcess(flags, files), flags, files);
  outputs.checkWindow(loaded.clip.process.windowNm);
  const request = { ...clipRequest(loaded, flags, files), method: method.id, settings };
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
    .argument('<TARGET>', TARGET_FORMATS)
    .action(run);
  return withClipSolveOptions(command, MASK_METHODS);
}
