import { writeCsv, type TableRow, type TableValue } from '../formats/csv';
import { writeJson } from '../formats/json';
import type { Metrics } from '../metrics/types';
import type { Process } from '../optics/process';
import type { RunRecord } from './export-source';

/** One line of a table of runs. */
export interface ScoredRun {
  readonly name: string;
  /** What the app's table of runs calls it; `name` is the clip's. */
  readonly runName?: string;
  readonly process: Process;
  readonly metrics: Metrics;
  readonly run?: Omit<RunRecord, 'history'>;
}

export type MetricsRecord = Metrics &
  Partial<Omit<RunRecord, 'history'>> & {
    run?: string;
    clip: string;
    process: string;
    windowNm: number;
    epeToleranceNm: number;
  };

/** The keys that metrics files and `--json` share. */
export function metricsRecord({ name, runName, process, metrics, run }: ScoredRun): MetricsRecord {
  const { windowNm, epeToleranceNm } = process;
  const named = runName === undefined ? {} : { run: runName };
  const scored = { ...named, clip: name, process: process.name, ...metrics, windowNm, epeToleranceNm };
  if (!run) return scored;
  const { method, effort, backend, stoppedEarly, settings } = run;
  return {
    ...scored,
    method,
    effort,
    backend,
    seconds: Number(run.seconds.toFixed(3)),
    stoppedEarly,
    settings,
  };
}

/** Each of the method's settings gets a column of its own. */
export function metricsRow(run: ScoredRun): TableRow {
  const { settings = {}, ...columns } = metricsRecord(run);
  const settingColumns = Object.entries(settings).map(([key, value]) => [
    `settings.${key}`,
    value as TableValue,
  ]);
  return { ...columns, ...Object.fromEntries(settingColumns) };
}

export const writeRunsCsv = (runs: readonly ScoredRun[]): Uint8Array => writeCsv(runs.map(metricsRow));
export const writeRunsJson = (runs: readonly ScoredRun[]): Uint8Array => writeJson(runs.map(metricsRecord));
