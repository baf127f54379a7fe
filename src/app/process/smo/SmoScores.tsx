import type { ReactNode } from 'react';
import type { PrintMetrics } from '../../../metrics/types';
import { formatNumber } from '../../format';
import type { Column } from '../../table/columns';
import { DataTable } from '../../table/DataTable';
import type { FinishedSmo } from './smo-run';
import { useComparisons, type Comparison, type Measured } from './smo-windows';
import { depthOfFocusText } from './WindowPane';

interface Row extends Comparison {
  readonly index: number;
}

interface Props {
  readonly finished: FinishedSmo;
  readonly chosen: number;
  readonly onChoose: (clip: number) => void;
}

function changeColumn(
  heading: Pick<Column<Row>, 'label' | 'unit' | 'help'>,
  textOf: (measured: Measured) => string | undefined,
): Column<Row> {
  const text = (measured: Measured): string => textOf(measured) ?? (measured.fault ? '–' : '…');
  const cell = ({ before, after }: Row): ReactNode => (
    <span title={before.fault ?? after.fault}>
      <span className="note">{text(before)} →</span> <b>{text(after)}</b>
    </span>
  );
  return { ...heading, numeric: true, cell };
}

const scoreOf =
  (key: keyof PrintMetrics) =>
  ({ metrics }: Measured): string | undefined =>
    metrics && formatNumber(metrics[key]);

const CHANGES = [
  changeColumn({ label: 'L2', unit: 'nm²', help: 'L2 error' }, scoreOf('l2')),
  changeColumn({ label: 'PV band', unit: 'nm²' }, scoreOf('pvb')),
  changeColumn({ label: 'EPE', help: 'Count of EPE violations' }, scoreOf('epe')),
  changeColumn(
    { label: 'DOF', unit: 'nm', help: 'Depth of focus at 10% exposure latitude, on automatic gauges' },
    ({ window }) => window && depthOfFocusText(window),
  ),
];

/** Each clip under the source that the run started from, and with its new mask under the new one. */
export function SmoScores({ finished: { clips, result }, chosen, onChoose }: Props): ReactNode {
  const rows = useComparisons(({ comparisons }) => comparisons).map((each, index) => ({ ...each, index }));
  const nameCell = ({ index }: Row): ReactNode => (
    <button className="plain-button clipped" title={clips[index].name} onClick={() => onChoose(index)}>
      {clips[index].name}
    </button>
  );
  const columns: Column<Row>[] = [
    { label: 'Clip', cell: nameCell },
    {
      label: 'Before',
      help: 'The mask that the result is compared with, under the source that the run started from',
      value: ({ hadMask }) => (hadMask ? 'its mask' : 'as drawn'),
    },
    ...CHANGES,
    {
      label: 'Rules',
      help: 'Count of places where the new mask breaks a mask rule',
      numeric: true,
      value: ({ index }) => formatNumber(result.clips[index].metrics.ruleViolations),
    },
  ];
  const { warnings } = result.clips[chosen];
  return (
    <div className="smo-scores">
      <DataTable
        label="Scores before and after"
        {...{ columns, rows }}
        keyOf={({ index }) => index}
        isCurrent={({ index }) => index === chosen}
      />
      {warnings.length > 0 && <p className="note">{warnings.join(' ')}</p>}
    </div>
  );
}
