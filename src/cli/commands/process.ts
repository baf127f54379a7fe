import { Command } from 'commander';
import { writeProcessFile } from '../../catalogue/process-file';
import { CommandFiles } from '../files';
import { withOptions } from '../options/common';
import { formatFor } from '../options/outputs';
import { loadProcess, processOptions, type ProcessFlags } from '../options/process';

function run(flags: ProcessFlags & { out?: string }): void {
  const files = new CommandFiles();
  const bytes = writeProcessFile(loadProcess(flags, files));
  if (flags.out === undefined) return void process.stdout.write(bytes);
  formatFor(flags.out, [{ extension: 'json' }]);
  files.reserve(flags.out);
  files.stage(flags.out, bytes);
  files.commit();
}

export function processCommand(): Command {
  const command = new Command('process')
    .description('print or save a process file')
    .option('--out <FILE>', 'save it (.json)')
    .action(run);
  return withOptions(command, processOptions());
}
