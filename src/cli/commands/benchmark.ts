import { Command } from 'commander';
import { availableParallelism, cpus } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { deviceBenchmark } from '../../catalogue/device-benchmark';
import { BENCHMARKED_BACKENDS, reportText } from '../../catalogue/device-report';
import { parseOrExplain } from '../../core/errors';
import { commonOptions, withOptions, type CommonFlags } from '../options/common';
import { printJson } from '../print';
import { interruptSignal } from '../solve';
import { useThreads } from '../threads';
import { positive } from '../values';

interface Flags extends CommonFlags {
  readonly limit?: number;
}

async function run({ limit, backend = 'auto', threads, json }: Flags): Promise<void> {
  const params = parseOrExplain(deviceBenchmark.params, { limitSeconds: limit }, '--limit');
  const host = `Node ${process.versions.node}, ${cpus().at(0)?.model ?? process.arch}, ${availableParallelism()} logical cores`;
  useThreads(threads);
  const signal = interruptSignal();
  const job = deviceBenchmark.run(backend === 'auto' ? BENCHMARKED_BACKENDS : [backend], params, { signal });
  for (let stage = ''; ;) {
    const step = await job.next();
    await nextTurn();
    if (step.done) {
      signal.throwIfAborted();
      return json ? printJson({ host, ...step.value }) : console.log(reportText(step.value, host));
    }
    if (stage !== step.value.stage) console.error((stage = step.value.stage));
  }
}

export function benchmarkCommand(): Command {
  const { limitSeconds } = deviceBenchmark.params.parse({});
  const command = new Command('benchmark')
    .description('time one gradient and a whole solve on this machine')
    .option(
      '--limit <SECONDS>',
      `for each warm-up and each series of samples (default: ${limitSeconds})`,
      positive,
    )
    .action(run);
  return withOptions(command, commonOptions());
}
