import type { ExportSource } from '../catalogue/export-source';
import { metricRows, runRows } from '../catalogue/report';
import { metricsRecord } from '../catalogue/run-table';
import type { Evaluation } from '../catalogue/types';
import type { RuleViolation } from '../metrics/types';
import { printJson, printNotices, printTable } from './print';

const LISTED_VIOLATIONS = 10;

function violationRow({ kind, measured, limit, box }: RuleViolation): string[] {
  const unit = kind === 'area' || kind === 'hole' ? 'nm²' : 'nm';
  const [x, y] = [(box.left + box.right) / 2, (box.bottom + box.top) / 2].map(Math.round);
  return [kind, `${Number(measured.toFixed(1))} ${unit}`, `(minimum ${limit})`, `at ${x}, ${y}`];
}

export function printScores(source: ExportSource & { evaluation: Evaluation }, json = false): void {
  const { name, clip, evaluation, run } = source;
  const { metrics, window, kernels, violations, probes, warnings } = evaluation;
  printNotices(warnings);
  if (json) {
    const record = metricsRecord({ name, process: clip.process, metrics, run });
    return printJson({ ...record, window, kernels, warnings, violations, probes });
  }
  printTable([...metricRows(evaluation, clip.process), ...(run ? runRows(run) : [])]);
  if (violations.length === 0) return;
  const more =
    violations.length > LISTED_VIOLATIONS ? `, the first ${LISTED_VIOLATIONS} (--json lists all)` : '';
  console.log(`\nRule violations${more}:`);
  printTable(violations.slice(0, LISTED_VIOLATIONS).map(violationRow), '  ');
}
