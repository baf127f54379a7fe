import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ExportSource } from '../catalogue/export-source';
import { optimize } from '../catalogue/optimize';
import type { OptimizeRequest, OptimizeResult } from '../catalogue/types';
import type { Field } from '../geometry/window';
import type { SolverFlags } from './options/solver';
import { ProgressBar } from './progress';

export interface Solved extends ExportSource {
  readonly evaluation: OptimizeResult;
  readonly run: OptimizeResult;
}

/** Aborts on Ctrl-C. A second Ctrl-C ends the program in the usual way. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  process.once('SIGINT', () => controller.abort());
  return controller.signal;
}

/** Runs one optimisation behind a progress bar. */
export async function solve(
  name: string,
  request: OptimizeRequest,
  flags: SolverFlags,
  signal: AbortSignal,
): Promise<Solved> {
  const bar = new ProgressBar(`${name}, ${request.method}`);
  const job = optimize(request, { signal, seed: flags.seed });
  let levelSet: Field | undefined;
  try {
    for (;;) {
      const step = await job.next();
      // Signals are delivered only between turns of the event loop, and the job itself takes none.
      await nextTurn();
      if (!step.done) {
        bar.update(step.value);
        levelSet = step.value.pictures?.levelSet ?? levelSet;
        continue;
      }
      signal.throwIfAborted();
      const { target, process, windowOrigin } = request;
      const clip = { target, process, windowOrigin, mask: step.value.mask };
      return { name, clip, evaluation: step.value, run: step.value, levelSet };
    }
  } finally {
    bar.clear();
  }
}
