import type { ReactNode } from 'react';
import type { ProcessWindow } from '../../../catalogue/process-window';
import { formatNumber } from '../../format';
import { Section } from '../../forms/Section';
import { WindowPlot } from '../window/WindowPlot';
import { Placeholder } from './Placeholder';
import { useSmo } from './smo-run';
import { useComparisons, useLiveWindow, type Measured } from './smo-windows';

/** In nm. It is a lower bound if the window reaches the end of the focus range. */
export function depthOfFocusText({ depthOfFocusNm, limitedByFocusRange }: ProcessWindow): string {
  return `${limitedByFocusRange ? '≥ ' : ''}${formatNumber(depthOfFocusNm)}`;
}

interface Props {
  readonly measured?: Measured;
  /** Before the depth of focus. */
  readonly qualifier?: string;
  readonly waiting: string;
}

function MeasuredWindow({ measured: { window, fault } = {}, qualifier = '', waiting }: Props): ReactNode {
  const detail = window && (
    <span className="note smo-detail" data-testid="smo-window">
      {qualifier}DOF {depthOfFocusText(window)} nm
    </span>
  );
  return (
    <Section title="Process window" action={detail}>
      {window ? <WindowPlot window={window} /> : <Placeholder>{fault ?? waiting}</Placeholder>}
    </Section>
  );
}

function LiveWindow({ clip }: { readonly clip?: number }): ReactNode {
  const live = useLiveWindow();
  return (
    <MeasuredWindow
      measured={live?.clip === clip ? live : undefined}
      qualifier={`rough, iteration ${live?.iteration}: `}
      waiting="Measuring…"
    />
  );
}

/** The exposure-defocus window of the clip in the making, or of clip `chosen` of the result. */
export function WindowPane({ chosen }: { readonly chosen: number }): ReactNode {
  const { active, finished } = useSmo();
  const after = useComparisons(({ comparisons }) => comparisons.at(chosen)?.after);
  if (active) return <LiveWindow clip={active.frame?.clip} />;
  if (finished) return <MeasuredWindow measured={after} waiting="Measuring…" />;
  return <MeasuredWindow waiting="The exposure-defocus window follows the run." />;
}
