import type { Data, Layout, LayoutAxis, ScatterLine } from 'plotly.js';
import type { ProcessWindow } from '../../../metrics/process-window/types';
import { translucent, type Palette } from '../../canvas/palette';

export interface Chart {
  readonly data: Data[];
  readonly layout: Partial<Layout>;
}

/** `selected` is the name of the gauge to bring forward. */
export type ChartOf = (window: ProcessWindow, palette: Palette, selected?: string) => Chart;

export type Values = readonly (number | null)[];

export function axis(text: string, more?: Partial<LayoutAxis>): Partial<LayoutAxis> {
  return { title: { text }, fixedrange: true, ...more };
}

export function focusAxis({ focusNm }: ProcessWindow): Partial<LayoutAxis> {
  return axis('Focus (nm)', { range: [focusNm[0], focusNm[focusNm.length - 1]] });
}

export const DOSE_TITLE = 'Dose (× nominal)';

export function curve(name: string, x: Values, y: Values, line: Partial<ScatterLine>, more?: object): Data {
  const hovertemplate = `${name}: %{x:.4~r}, %{y:.4~r}<extra></extra>`;
  return { mode: 'lines', name, x: [...x], y: [...y], line, hovertemplate, ...more };
}

/** One curve for each gauge. The selected one stands out, and the others share an entry of the legend. */
export function gaugeCurves(
  { gauges }: ProcessWindow,
  palette: Palette,
  selected: string | undefined,
  pointsOf: (gauge: ProcessWindow['gauges'][number]) => readonly [x: Values, y: Values],
): Data[] {
  const others = gauges.filter(({ name }) => name !== selected);
  const quiet = { color: translucent(palette.text, 0.45), width: 1 };
  return [
    ...others.map((gauge, i) =>
      curve(gauge.name, ...pointsOf(gauge), quiet, {
        name: others.length < gauges.length ? 'Others' : 'Gauges',
        legendgroup: 'gauges',
        showlegend: i === 0,
      }),
    ),
    ...gauges
      .filter(({ name }) => name === selected)
      .map((gauge) => curve(gauge.name, ...pointsOf(gauge), { color: palette.mask, width: 1.8 })),
  ];
}

/** The CDs that are in tolerance, behind a plot whose y axis is CD. */
export function toleranceBand(targetCdNm: number, tolerance: number, palette: Palette): Layout['shapes'] {
  return [
    {
      type: 'rect',
      layer: 'below',
      xref: 'paper',
      x0: 0,
      x1: 1,
      y0: targetCdNm * (1 - tolerance),
      y1: targetCdNm * (1 + tolerance),
      fillcolor: translucent(palette.pass, 0.16),
      line: { width: 0 },
    },
  ];
}
