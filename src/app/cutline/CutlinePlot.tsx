import type { Data, Layout } from 'plotly.js';
import { useMemo, type ReactNode } from 'react';
import type { CutProfile } from '../../metrics/cutline';
import { translucent, usePalette, type Palette } from '../canvas/palette';
import { Plot } from '../plots/Plot';

const HEADROOM = 1.08;

function chartOf(profile: CutProfile, palette: Palette): { data: Data[]; layout: Partial<Layout> } {
  const { positionsNm, intensities, threshold, target, startNm, endNm } = profile;
  const peak = Math.max(threshold, ...intensities.outer, ...intensities.inner);
  // In steps, so that the axis holds still through most of a drag.
  const top = Math.ceil(10 * HEADROOM * peak) / 10;
  const curve = (
    name: string,
    y: readonly number[],
    color: string,
    dash: 'solid' | 'dash' | 'dot',
  ): Data => ({
    mode: 'lines',
    name,
    x: [...positionsNm],
    y: [...y],
    line: { color, dash, width: dash === 'solid' ? 1.8 : 1.2 },
    hovertemplate: '%{y:.3f} at %{x:,.1f} nm',
  });
  const data: Data[] = [
    {
      mode: 'lines',
      name: 'Target',
      // Its top and bottom lie off the axis, which leaves the edges.
      x: target.flatMap((each) => [each.startNm, each.startNm, each.endNm, each.endNm]),
      y: target.flatMap(() => [-top, 2 * top, 2 * top, -top]),
      fill: 'toself',
      fillcolor: translucent(palette.target, 0.07),
      line: { color: translucent(palette.target, 0.45), width: 1 },
      hoverinfo: 'skip',
    },
    {
      mode: 'lines',
      name: 'Threshold',
      x: [startNm, endNm],
      y: [threshold, threshold],
      line: { color: palette.print, width: 1.2 },
      hoverinfo: 'skip',
    },
    curve('Inner', intensities.inner, palette.band, 'dot'),
    curve('Outer', intensities.outer, palette.band, 'dash'),
    curve('Nominal', intensities.nominal, palette.mask, 'solid'),
  ];
  const layout: Partial<Layout> = {
    legend: { orientation: 'h', traceorder: 'reversed', x: 0, y: 1, yanchor: 'bottom' },
    xaxis: {
      title: { text: 'Distance from A (nm)' },
      range: [startNm, endNm],
      fixedrange: true,
      showgrid: false,
    },
    yaxis: { title: { text: 'Intensity' }, range: [0, top], fixedrange: true, nticks: 6 },
  };
  return { data, layout };
}

export function CutlinePlot({ profile }: { readonly profile: CutProfile }): ReactNode {
  const palette = usePalette();
  const chart = useMemo(() => chartOf(profile, palette), [profile, palette]);
  return <Plot label="Intensity along the cutline, nominal and at both process corners" {...chart} />;
}
