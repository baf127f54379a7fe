import type { PointerEvent, ReactNode } from 'react';
import { PLOT_MARGIN_PX } from '../plots/Plot';
import { lastIterationOf, nearestFrame, showFrame, useScrubbedIteration, useTimelineRun } from './timeline';

/** How far the chart's legend pushes its axes down. */
const LEGEND_PX = 13;

/** Wraps the convergence chart, marks the timeline's iteration on it, and lets a drag across it scrub. */
export function ChartCursor({ children }: { readonly children: ReactNode }): ReactNode {
  const [run, iteration] = [useTimelineRun(), useScrubbedIteration()];
  const { l, r, t, b } = PLOT_MARGIN_PX;

  function scrub(event: PointerEvent): void {
    if (!run || !event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const { left, width } = event.currentTarget.getBoundingClientRect();
    const share = (event.clientX - left - l) / (width - l - r);
    showFrame(run, share < 1 ? nearestFrame(run.frames, share * lastIterationOf(run)) : undefined);
  }

  function press(event: PointerEvent): void {
    if (!run || event.button !== 0 || (event.target as Element).closest('.legend')) return;
    // Without the mouse events that would follow, Plotly starts no drag of its own.
    event.preventDefault();
    event.currentTarget.setPointerCapture(event.pointerId);
    scrub(event);
  }

  return (
    <div className="chart-cursor" onPointerDown={press} onPointerMove={scrub}>
      {children}
      {run && iteration !== undefined && (
        <div className="chart-cursor-track" style={{ inset: `${t + LEGEND_PX}px ${r}px ${b}px ${l}px` }}>
          <i data-testid="chart-cursor" style={{ left: `${(100 * iteration) / lastIterationOf(run)}%` }} />
        </div>
      )}
    </div>
  );
}
