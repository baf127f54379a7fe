import type { Data, Layout } from 'plotly.js';
import { useMemo, type ReactNode } from 'react';
import type { ConvergencePoint } from '../../solvers/types';
import { usePalette } from '../canvas/palette';
import { Plot } from './Plot';

interface Props {
  readonly history: readonly ConvergencePoint[];
  /** Holds the axis still while the history grows. */
  readonly totalIterations?: number;
}

export function ConvergenceChart({ history, totalIterations }: Props): ReactNode {
  const palette = usePalette();
  const data = useMemo(() => {
    const trace = (key: 'l2' | 'pvb', name: string, color: string, dash: 'solid' | 'dot'): Data => ({
      type: 'scatter',
      mode: 'lines',
      name,
      // A gap leads, since a trace with no entries would be left out of the legend.
      x: [null, ...history.map(({ iteration }) => iteration)],
      y: [null, ...history.map((point) => point[key])],
      line: { color, dash, width: 1.6 },
      hovertemplate: '%{y:,.0f} nm² at iteration %{x}',
    });
    return [trace('l2', 'L2 error', palette.mask, 'solid'), trace('pvb', 'PV band', palette.band, 'dot')];
  }, [history, palette]);
  const showticklabels = history.length > 0;
  const layout = useMemo(
    (): Partial<Layout> => ({
      xaxis: {
        title: { text: 'Iteration' },
        fixedrange: true,
        showticklabels,
        rangemode: 'nonnegative',
        ...(totalIterations && { range: [0, totalIterations] }),
      },
      yaxis: {
        title: { text: 'Estimate (nm²)' },
        fixedrange: true,
        rangemode: 'tozero',
        nticks: 5,
        showticklabels,
      },
    }),
    [totalIterations, showticklabels],
  );
  return (
    <Plot label="The solver's estimates of L2 error and PV band by iteration" data={data} layout={layout} />
  );
}
