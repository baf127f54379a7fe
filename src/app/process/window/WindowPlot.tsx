import type { Data } from 'plotly.js';
import { useMemo, type ReactNode } from 'react';
import { percent } from '../../../catalogue/window-tables';
import type { DoseLimits, ProcessWindow, WindowEllipse } from '../../../metrics/process-window/types';
import { translucent, usePalette } from '../../canvas/palette';
import { capitalised } from '../../format';
import { Plot } from '../../plots/Plot';
import { axis, curve, DOSE_TITLE, focusAxis, gaugeCurves, type ChartOf, type Values } from './chart';

const RIM_STEPS = 72;
const DOSE_MARGIN = 0.02;

/** A closed loop around each stretch of focus in which the window is open, with gaps between the loops. */
function outlineOf({ focusNm, low, high }: DoseLimits): [Values, Values] {
  const [x, y]: (number | null)[][] = [[], []];
  const heights = high.map((dose, i) => dose - low[i]);
  /** Where the two limits meet, between an open sample and its closed neighbour. */
  const tip = (open: number, closed: number): number[][] => {
    if (closed < 0 || closed >= heights.length) return [];
    const share = heights[open] / (heights[open] - heights[closed]);
    return [[focusNm, low].map((values) => values[open] + share * (values[closed] - values[open]))];
  };
  for (let first = 0, end = 1; first < heights.length; first = end++) {
    if (heights[first] <= 0) continue;
    while (heights[end] > 0) end++;
    const side = (doses: readonly number[]): number[][] =>
      doses.slice(first, end).map((dose, i) => [focusNm[first + i], dose]);
    const loop = [...tip(first, first - 1), ...side(high), ...tip(end - 1, end), ...side(low).reverse()];
    x.push(...[...loop, loop[0]].map(([focus]) => focus), null);
    y.push(...[...loop, loop[0]].map(([, dose]) => dose), null);
  }
  return [x, y];
}

function rimOf({ focusNm, dose, depthOfFocusNm, exposureLatitude }: WindowEllipse): [Values, Values] {
  const angles = Array.from({ length: RIM_STEPS + 1 }, (_, i) => (2 * Math.PI * i) / RIM_STEPS);
  return [
    angles.map((angle) => focusNm + (depthOfFocusNm / 2) * Math.cos(angle)),
    angles.map((angle) => dose * (1 + (exposureLatitude / 2) * Math.sin(angle))),
  ];
}

/** The doses of the matrix, widened to hold the corners and the ellipse that the eye will look for. */
function doseRange({ doses, corners, ellipse, gauges }: ProcessWindow, selected?: string): number[] {
  const sought = ellipse ?? gauges.find(({ name }) => name === selected)?.ellipse;
  const held = [corners.inner.dose, corners.outer.dose, ...(sought ? rimOf(sought)[1] : [])].map(Number);
  return [
    Math.min(doses[0], Math.min(...held) - DOSE_MARGIN),
    Math.max(doses[doses.length - 1], Math.max(...held) + DOSE_MARGIN),
  ];
}

const exposureDefocusChart: ChartOf = (window, palette, selected) => {
  const { ellipse, quotedEllipse, quotedLatitude } = window;
  const corners = Object.entries(window.corners);
  const data: Data[] = [
    ...gaugeCurves(window, palette, selected, ({ limits }) => outlineOf(limits)),
    curve(
      'All',
      ...outlineOf(window.limits),
      { color: palette.pass, width: 1.6 },
      { fill: 'toself', fillcolor: translucent(palette.pass, 0.2), hoveron: 'points' },
    ),
  ];
  if (ellipse) data.push(curve('Ellipse', ...rimOf(ellipse), { color: palette.print, width: 1.6 }));
  if (quotedEllipse) {
    const name = `At ${Number(percent(quotedLatitude).toPrecision(6))}%`;
    data.push(curve(name, ...rimOf(quotedEllipse), { color: palette.print, width: 1.2, dash: 'dot' }));
  }
  data.push({
    mode: 'markers',
    name: 'PV corners',
    x: corners.map(([, { focusNm }]) => focusNm),
    y: corners.map(([, { dose }]) => dose),
    text: corners.map(([corner]) => capitalised(corner)),
    marker: { color: palette.band, size: 8, symbol: 'diamond', line: { color: palette.window, width: 1 } },
    hovertemplate: '%{text}: %{x} nm, dose %{y:.3f}<extra></extra>',
  });
  const focusNm = [...window.focusNm, ...corners.map(([, corner]) => corner.focusNm)].sort((a, b) => a - b);
  return {
    data,
    layout: {
      xaxis: focusAxis({ ...window, focusNm }),
      yaxis: axis(DOSE_TITLE, { range: doseRange(window, selected) }),
    },
  };
};

interface Props {
  readonly window: ProcessWindow;
  /** The name of a gauge whose own window stands out. */
  readonly selected?: string;
}

/** The exposure-defocus plot. It fills its parent. */
export function WindowPlot({ window, selected }: Props): ReactNode {
  const palette = usePalette();
  const chart = useMemo(() => exposureDefocusChart(window, palette, selected), [window, palette, selected]);
  return (
    <Plot label="The doses that keep each gauge, and all of them, in tolerance at each focus" {...chart} />
  );
}
