import { useResizeObserver } from '@mantine/hooks';
import type { Data, Layout, LayoutAxis } from 'plotly.js';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { usePalette, type Palette } from '../canvas/palette';
import { reportError } from '../shell/notify';
import { FONT_FAMILY } from '../theme';

type Plotly = typeof import('./plotly').default;

interface Props {
  readonly label: string;
  /** The plot is drawn again when either of these is another object, so memoise them. */
  readonly data: Data[];
  readonly layout: Partial<Layout>;
}

/** A drawing earns a rest this many times as long, so that a stream of data cannot take the page's time. */
const REST_PER_DRAWING = 10;
const MAX_REST_MS = 600;

/** Around the axes, for what is laid over a plot. */
export const PLOT_MARGIN_PX = { l: 48, r: 8, t: 24, b: 34 };

/** Call it ahead of a plot that will be needed at a busy time. */
export const loadPlotly = async (): Promise<Plotly> => (await import('./plotly')).default;

function themed(layout: Partial<Layout>, palette: Palette): Partial<Layout> {
  const axis = (own?: Partial<LayoutAxis>): Partial<LayoutAxis> => ({
    gridcolor: `${palette.border}40`,
    zeroline: false,
    ticks: 'outside',
    ticklen: 3,
    tickcolor: 'transparent',
    automargin: false,
    ...own,
    title: { font: { size: 11 }, standoff: 6, ...own?.title },
  });
  return {
    paper_bgcolor: 'transparent',
    plot_bgcolor: 'transparent',
    font: { family: FONT_FAMILY, size: 11, color: palette.text },
    margin: { ...PLOT_MARGIN_PX },
    legend: { orientation: 'h', x: 1, xanchor: 'right', y: 1, yanchor: 'bottom' },
    ...layout,
    xaxis: axis(layout.xaxis),
    yaxis: axis(layout.yaxis),
  };
}

/** A themed Plotly scatter plot that fills its parent. Plotly itself loads with the first one. */
export function Plot({ label, data, layout }: Props): ReactNode {
  const [frame, { width, height }] = useResizeObserver<HTMLDivElement>();
  const plot = useRef<HTMLDivElement>(null);
  const restUntil = useRef(0);
  const [plotly, setPlotly] = useState<Plotly>();
  const palette = usePalette();

  useEffect(() => {
    const element = plot.current;
    const loading = loadPlotly();
    loading.then(setPlotly, reportError);
    return () => void loading.then((loaded) => element && loaded.purge(element), reportError);
  }, []);

  useEffect(() => {
    const element = plot.current;
    if (!plotly || !element || width === 0) return;
    const timer = setTimeout(() => {
      const start = performance.now();
      void plotly.react(
        element,
        data,
        { ...themed(layout, palette), width, height },
        { displayModeBar: false },
      );
      const end = performance.now();
      restUntil.current = end + Math.min(MAX_REST_MS, REST_PER_DRAWING * (end - start));
    }, restUntil.current - performance.now());
    return () => clearTimeout(timer);
  }, [plotly, data, layout, palette, width, height]);

  return (
    <div ref={frame} className="plot" role="img" aria-label={label}>
      <div ref={plot} />
    </div>
  );
}
