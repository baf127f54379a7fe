import { Tooltip, VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Metrics } from '../../metrics/types';
import { formatNumber, formatSigned } from '../format';
import { sameClip, samePrint } from '../state/clip-document';
import { shown, useDocument } from '../state/document';
import { usePrint } from '../state/print';
import { useSolve } from '../state/solve';

const ROWS: readonly { key: keyof Metrics; label: string; unit?: string; help: string }[] = [
  { key: 'l2', label: 'L2 error', unit: 'nm²', help: 'Area where the nominal print differs from the target' },
  { key: 'pvb', label: 'PV band', unit: 'nm²', help: 'Area between the prints at the two process corners' },
  {
    key: 'epe',
    label: 'EPE violations',
    help: 'Probes where the printed edge is off by the tolerance or more',
  },
  { key: 'strayPrints', label: 'Stray prints', help: 'Printed shapes that touch no target shape' },
  { key: 'ruleViolations', label: 'Rule violations', help: 'Places where the mask breaks a mask rule' },
  {
    key: 'shots',
    label: 'Shots',
    unit: '1 nm grid',
    help: 'Rectangles in a minimum partition of the mask, on a 1 nm grid',
  },
];

interface Column {
  readonly metrics?: Partial<Metrics>;
  /** The numbers, if any, are of an earlier state of the clip. */
  readonly pending: boolean;
}

function useColumns(): Record<'before' | 'after', Column> {
  const document = useDocument(shown);
  const dragging = useDocument(({ draft }) => draft !== undefined);
  const running = useSolve(({ active }) => active !== undefined && !active.outdated);
  const { print, uncorrected } = usePrint();
  const current = samePrint(print?.of, document);
  // Only through a drag are numbers that lag shown at all, and then they are marked.
  const following = dragging && !print?.of.mask === !document.mask;
  const latest = current || following ? (print?.evaluation ?? print?.preview)?.metrics : undefined;
  const live = { metrics: latest, pending: !current || !(print?.evaluation || print?.error) };
  const known = sameClip(uncorrected?.of, document);
  const before = {
    metrics: known ? uncorrected?.metrics : undefined,
    pending: !known && !(current && print?.error),
  };
  return {
    before: document.mask ? before : live,
    after: running ? { pending: true } : document.mask ? live : { pending: false },
  };
}

function Cell({
  column,
  metric,
  id,
  main,
}: {
  column: Column;
  metric: keyof Metrics;
  id: string;
  main: boolean;
}): ReactNode {
  const value = column.metrics?.[metric];
  return (
    <td
      data-testid={`${id}-${metric}`}
      data-main={(main && value !== undefined) || undefined}
      data-stale={column.pending || undefined}
    >
      {value !== undefined ? formatNumber(value) : column.pending ? '…' : '–'}
    </td>
  );
}

function Change({ from, to }: { readonly from?: number; readonly to?: number }): ReactNode {
  if (!from || to === undefined || from === to) return <td />;
  return (
    <td className="note" data-change={to < from ? 'better' : 'worse'}>
      {to < 10 * from ? `${formatSigned((100 * (to - from)) / from)}%` : `×${formatNumber(to / from)}`}
    </td>
  );
}

/** The scores with the target as its own mask, and with the mask. */
export function Scores(): ReactNode {
  const { before, after } = useColumns();
  const maskOrigin = useDocument((state) => shown(state).maskOrigin);
  const toleranceNm = useDocument(({ document }) => document.process.epeToleranceNm);
  return (
    <section className="section" aria-label="Scores" aria-busy={before.pending || after.pending}>
      <table className="scores">
        <thead className="note">
          <tr>
            <th>
              <h2 className="caption">Scores</h2>
            </th>
            <th title="With the target as its own mask">Before</th>
            <th title={maskOrigin && `With the ${maskOrigin} mask`}>After</th>
            <th>
              <VisuallyHidden>Change</VisuallyHidden>
            </th>
          </tr>
        </thead>
        <tbody>
          {ROWS.map(({ key, label, unit, help }) => (
            <tr key={key}>
              <Tooltip label={help} position="left">
                <th scope="row">
                  {label} <span className="note">{key === 'epe' ? `at ${toleranceNm} nm` : unit}</span>
                </th>
              </Tooltip>
              <Cell column={before} metric={key} id="before" main={!after.metrics} />
              <Cell column={after} metric={key} id="after" main />
              <Change from={before.metrics?.[key]} to={after.pending ? undefined : after.metrics?.[key]} />
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
