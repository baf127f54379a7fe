import { measureProcessWindow } from '../../src/catalogue/process-window';
import { optimizeSourceAndMasks } from '../../src/catalogue/smo';
import { runToEnd } from '../../src/core/job';
import { contacts } from '../../src/geometry/generators/contacts';
import type { Polygon } from '../../src/geometry/polygon';
import { PRESETS } from '../../src/optics/presets';
import type { Process } from '../../src/optics/process';
import type { WeightedSettings } from '../../src/solvers/smo/weighted/settings';
import type { ConvergencePoint } from '../../src/solvers/types';
import { atLeast, atMost, mean, reported, type Row } from './rows';

const preset = PRESETS['arf-immersion'];
/** That of Li, Shen and Lam (2012). The method's defaults give their 21 × 21 source and pixels of about 5 nm. */
const PAPER_PROCESS: Process = {
  ...preset,
  optics: { ...preset.optics, source: { shape: 'annular', sigmaInner: 0.7, sigmaOuter: 0.9 } },
  windowNm: 760,
  threshold: 0.3,
};
/** The paper gives no pitch. */
const SITES = { widthNm: 45, pitchXNm: 120, pitchYNm: 120, columns: 5, rows: 5 };

interface Outcome {
  /** The 1 nm score of the polygons. */
  readonly l2: number;
  readonly history: readonly ConvergencePoint[];
  /** At 10% latitude, in the window that all gauges share. */
  readonly overlappedDepthNm: number;
  /** The mean of the gauges' own depths, which is nearer to the paper's average window. */
  readonly meanDepthNm: number;
}

async function solve(target: Polygon[], mode: WeightedSettings['mode']): Promise<Outcome> {
  const { process, clips } = await runToEnd(
    optimizeSourceAndMasks({
      process: PAPER_PROCESS,
      clips: [{ target }],
      method: 'weighted',
      settings: { mode },
    }),
  );
  const [{ mask, metrics, history }] = clips;
  const { depthOfFocusNm, gauges } = await runToEnd(
    measureProcessWindow({ target, mask, process, settings: { latitudePercent: 10, meefAndPitch: false } }),
  );
  const meanDepthNm = mean(gauges.map((gauge) => gauge.depthOfFocusNm));
  return { l2: metrics.l2, history, overlappedDepthNm: depthOfFocusNm, meanDepthNm };
}

/** A depth of zero shows nothing, even against another zero. */
function noShallower(name: string, depthNm: number, baselineNm: number): Row {
  const row = atLeast(name, depthNm, baselineNm);
  return { ...row, ok: row.ok && depthNm > 0 };
}

async function rowsFor(clip: string, target: Polygon[]): Promise<Row[]> {
  const weighted = await solve(target, 'weighted');
  const plain = await solve(target, 'plain');
  const maskOnly = await solve(target, 'mask-only');
  const iterations = plain.history.length;
  // Both sides of this comparison are the solver's estimates, since only the last mask is scored.
  const finalL2 = plain.history[iterations - 1].l2;
  const reachedAt = weighted.history.find(({ l2 }) => l2 <= finalL2)?.iteration ?? Infinity;
  // Passing through that error on the way to a worse one is not reaching it.
  const stays = weighted.history[weighted.history.length - 1].l2 <= finalL2;
  return [
    reported(`${clip}: mask-only L2, nm²`, maskOnly.l2),
    reported(`${clip}: plain SMO's L2, nm²`, plain.l2),
    atMost(`${clip}: weighted SMO's L2 / plain's`, weighted.l2 / plain.l2, 0.95),
    atMost(
      `${clip}: share of plain's iterations to its final error (1 if never)`,
      stays ? Math.min(1, reachedAt / iterations) : 1,
      0.85,
    ),
    noShallower(
      `${clip}: weighted SMO's depth of focus, mean of gauges, against mask-only, nm`,
      weighted.meanDepthNm,
      maskOnly.meanDepthNm,
    ),
    reported(`${clip}: plain SMO's depth of focus, mean of gauges, nm`, plain.meanDepthNm),
    reported(`${clip}: weighted SMO's overlapped depth of focus, nm`, weighted.overlappedDepthNm),
    reported(`${clip}: mask-only overlapped depth of focus, nm`, maskOnly.overlappedDepthNm),
  ];
}

/** The three modes of hotspot-weighted SMO, with the same settings and budget. */
export async function weightedSmoRows(seed: number): Promise<Row[]> {
  return [
    ...(await rowsFor('brick contacts', contacts.generate({ ...SITES, arrangement: 'staggered' }, seed))),
    ...(await rowsFor('random contacts', contacts.generate({ ...SITES, arrangement: 'random' }, seed))),
  ];
}
