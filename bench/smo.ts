import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { optimize } from '../src/catalogue/optimize';
import { measureProcessWindow } from '../src/catalogue/process-window';
import { optimizeSourceAndMasks } from '../src/catalogue/smo';
import { findSmoMethod } from '../src/catalogue/smo-methods';
import { useThreads } from '../src/cli/threads';
import { runToEnd } from '../src/core/job';
import { BUILT_CLI } from './support/command-line';
import { atMost, mean, reported, total, type Row } from './support/rows';
import { SMO_PROCESS, smoClips } from './support/smo-clips';
import { weightedSmoRows } from './support/weighted-smo';

async function timed<Result>(job: AsyncGenerator<unknown, Result, void>): Promise<Result & { ms: number }> {
  const started = performance.now();
  return { ...(await runToEnd(job)), ms: performance.now() - started };
}

export default async function ({ seed }: { seed: number }): Promise<Row[]> {
  useThreads(undefined, pathToFileURL(join(BUILT_CLI, 'thread.js')));
  const [process, clips] = [SMO_PROCESS, smoClips(seed)];
  // Builds the starting source's kernels and compiles the solver, so that the mask solves below are not charged for it.
  await runToEnd(optimize({ target: clips[0].target, process }));
  const runs = [];
  for (const { name, target } of clips) {
    console.error(name);
    const plain = await timed(optimize({ target, process }));
    const masked = { target, process, mask: plain.mask };
    const matrix = await timed(measureProcessWindow({ ...masked, settings: { meefAndPitch: false } }));
    const everyPlot = await timed(measureProcessWindow(masked));
    const smo = await timed(optimizeSourceAndMasks({ clips: [{ target }], process }));
    // The mask alone gets as many iterations as SMO spent on source and mask together.
    const iterations = smo.clips[0].history.length;
    const alone = await runToEnd(optimize({ target, process, settings: { iterations } }));
    const alike = await runToEnd(
      optimize({ target, process, settings: { iterations, ...findSmoMethod().maskDefaults } }),
    );
    runs.push({
      name,
      alone: alone.metrics,
      alike: alike.metrics,
      smo: smo.clips[0].metrics,
      plainMs: plain.ms,
      matrixMs: matrix.ms,
      everyPlotMs: everyPlot.ms,
      smoMs: smo.ms,
    });
  }
  const ratio = (key: 'l2' | 'pvb', baseline: 'alone' | 'alike' = 'alone'): number =>
    total(runs.map(({ smo }) => smo[key])) / total(runs.map((run) => run[baseline][key]));
  return [
    ...runs.map(({ name, smo, alone }) =>
      reported(`${name}: L2 of SMO / of the mask alone`, smo.l2 / alone.l2),
    ),
    reported('mean L2 of the mask alone (nm²)', mean(runs.map(({ alone }) => alone.l2))),
    atMost('mean L2 of SMO / of the mask alone', ratio('l2'), 0.9),
    atMost('mean PVB of SMO / of the mask alone', ratio('pvb'), 1),
    // SMO spends part of the band that its source saves on L2. These two rows show the source's own share.
    reported("mean L2 of SMO / of the mask alone at SMO's PV weight", ratio('l2', 'alike')),
    reported("mean PVB of SMO / of the mask alone at SMO's PV weight", ratio('pvb', 'alike')),
    reported('EPE violations of the mask alone', total(runs.map(({ alone }) => alone.epe))),
    reported('EPE violations of SMO', total(runs.map(({ smo }) => smo.epe))),
    atMost('rule violations of SMO', total(runs.map(({ smo }) => smo.ruleViolations)), 0),
    reported('default mask solve (ms)', mean(runs.map(({ plainMs }) => plainMs))),
    atMost(
      'SMO / mask solve, slowest clip',
      Math.max(...runs.map(({ smoMs, plainMs }) => smoMs / plainMs)),
      8,
    ),
    atMost(
      '11 × 11 matrix and its windows / mask solve, slowest clip',
      Math.max(...runs.map(({ matrixMs, plainMs }) => matrixMs / plainMs)),
      1,
    ),
    reported(
      'the same with MEEF and CD through pitch',
      Math.max(...runs.map(({ everyPlotMs, plainMs }) => everyPlotMs / plainMs)),
    ),
    ...(await weightedSmoRows(seed)),
  ];
}
