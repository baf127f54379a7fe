import type { Data } from 'plotly.js';
import { percent } from '../../../catalogue/window-tables';
import type { GaugeWindow, ProcessWindow, WindowFit } from '../../../metrics/process-window/types';
import { channelsOf, translucent } from '../../canvas/palette';
import {
  axis,
  curve,
  DOSE_TITLE,
  focusAxis,
  gaugeCurves,
  toleranceBand,
  type ChartOf,
  type Values,
} from './chart';

/** With more cells across or down than this, the matrix's numbers would run into each other. */
const MOST_LABELLED_STEPS = 13;

export function gaugeNamed({ gauges }: ProcessWindow, selected?: string): GaugeWindow {
  return gauges.find(({ name }) => name === selected) ?? gauges[0];
}

function mixed(from: string, to: string, share: number): string {
  const [a, b] = [channelsOf(from), channelsOf(to)];
  return `rgb(${a.map((channel, i) => Math.round(255 * (channel + share * (b[i] - channel)))).join()})`;
}

export const bossungChart: ChartOf = (window, palette, selected) => {
  const { focusNm, doses, cdTolerance } = window;
  const { cdNm, targetCdNm } = gaugeNamed(window, selected);
  const last = doses.length - 1;
  const data = doses.map((dose, j) =>
    curve(
      `Dose ${Number(dose.toFixed(3))}`,
      focusNm,
      cdNm.map((row) => row[j]),
      dose === 1
        ? { color: palette.target, width: 2 }
        : { color: mixed(palette.mask, palette.fail, j / last), width: 1.2 },
      // Markers show a CD whose neighbours are both gaps.
      { mode: 'lines+markers', marker: { size: 3 }, showlegend: j === 0 || j === last },
    ),
  );
  const shapes = toleranceBand(targetCdNm, cdTolerance, palette);
  return { data, layout: { xaxis: focusAxis(window), yaxis: axis('CD (nm)'), shapes } };
};

export const latitudeChart: ChartOf = (window, palette, selected) => {
  const pointsOf = ({ latitudeCurve }: WindowFit): [Values, Values] => [
    latitudeCurve.map(({ depthOfFocusNm }) => depthOfFocusNm),
    latitudeCurve.map(({ exposureLatitude }) => percent(exposureLatitude)),
  ];
  const quoted = percent(window.quotedLatitude);
  return {
    data: [
      ...gaugeCurves(window, palette, selected, pointsOf),
      curve('All', ...pointsOf(window), { color: palette.pass, width: 2 }),
    ],
    layout: {
      xaxis: axis('Depth of focus (nm)', { rangemode: 'tozero' }),
      yaxis: axis('Exposure latitude (%)', { rangemode: 'tozero' }),
      shapes: [
        {
          type: 'line',
          xref: 'paper',
          x0: 0,
          x1: 1,
          y0: quoted,
          y1: quoted,
          line: { color: palette.print, width: 1.2, dash: 'dot' },
        },
      ],
    },
  };
};

export const matrixChart: ChartOf = (window, palette, selected) => {
  const { focusNm, doses, cdTolerance } = window;
  const { cdNm, targetCdNm } = gaugeNamed(window, selected);
  const cells = focusNm.flatMap((x, i) => doses.map((y, j) => ({ x, y, cd: cdNm[i][j] })));
  const labelled = Math.max(focusNm.length, doses.length) <= MOST_LABELLED_STEPS;
  const verdictOf = (cd: number | null): string => {
    if (cd === null) return 'No CD';
    if (Math.abs(cd / targetCdNm - 1) <= cdTolerance) return 'In tolerance';
    return cd < targetCdNm ? 'Too narrow' : 'Too wide';
  };
  const marks = [
    ['Too narrow', palette.mask, 'triangle-down'],
    ['In tolerance', palette.pass, 'square'],
    ['Too wide', palette.fail, 'triangle-up'],
    ['No CD', translucent(palette.text, 0.6), 'x'],
  ];
  const data = marks.map(([name, color, symbol]): Data => {
    const own = cells.filter(({ cd }) => verdictOf(cd) === name);
    return {
      mode: labelled ? 'text+markers' : 'markers',
      name,
      x: own.map(({ x }) => x),
      y: own.map(({ y }) => y),
      text: own.map(({ cd }) => cd?.toFixed(cd < 100 ? 1 : 0) ?? ''),
      textposition: 'middle right',
      textfont: { size: 10 },
      marker: { color, symbol, size: 7 },
      hovertemplate: `${name} %{text} at %{x} nm, dose %{y}<extra></extra>`,
    };
  });
  const stepNm = focusNm[1] - focusNm[0];
  const range = [focusNm[0] - stepNm / 4, focusNm[focusNm.length - 1] + 0.8 * stepNm];
  return {
    data,
    layout: {
      xaxis: axis('Focus (nm)', { range, showgrid: false }),
      yaxis: axis(DOSE_TITLE, { showgrid: false }),
    },
  };
};

export const nilsChart: ChartOf = (window, palette, selected) => ({
  data: gaugeCurves(window, palette, selected, (gauge) => [window.focusNm, gauge.nilsThroughFocus]),
  layout: { xaxis: focusAxis(window), yaxis: axis('NILS', { rangemode: 'tozero' }), showlegend: true },
});

export const meefChart: ChartOf = ({ gauges }, palette, selected) => ({
  data: [
    {
      mode: 'markers',
      x: gauges.map(({ name }) => name),
      y: gauges.map(({ meef }) => meef),
      marker: { size: 9, color: gauges.map(({ name }) => (name === selected ? palette.mask : palette.text)) },
      hovertemplate: '%{x}: %{y:.2f}<extra></extra>',
    },
  ],
  layout: {
    xaxis: axis('Gauge', { type: 'category', range: [-0.5, gauges.length - 0.5] }),
    yaxis: axis('MEEF', { rangemode: 'tozero' }),
  },
});

export const pitchChart: ChartOf = ({ throughPitch, cdTolerance }, palette) => {
  const layout = { xaxis: axis('Pitch (nm)'), yaxis: axis('CD (nm)') };
  if (!throughPitch) return { data: [], layout };
  const { pitchesNm, verticalCdNm, horizontalCdNm, lineWidthNm } = throughPitch;
  const dotted = { mode: 'lines+markers', marker: { size: 4 } };
  return {
    data: [
      curve('Vertical', pitchesNm, verticalCdNm, { color: palette.mask, width: 2 }, dotted),
      curve(
        'Horizontal',
        pitchesNm,
        horizontalCdNm,
        { color: palette.fail, width: 1.4, dash: 'dot' },
        dotted,
      ),
    ],
    layout: { ...layout, shapes: toleranceBand(lineWidthNm, cdTolerance, palette) },
  };
};
