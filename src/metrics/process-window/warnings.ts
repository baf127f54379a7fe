import type { PhysicalOptics } from '../../optics/process';
import { rayleighDepthNm } from './settings';
import type { GaugeWindow, WindowFit } from './types';

/** The gauges that shut the overlapped window at the focus where it comes closest to opening. */
function whyClosed({ limits }: WindowFit, gauges: readonly GaugeWindow[]): string {
  const closed = gauges.filter(({ ellipse }) => !ellipse).map(({ name }) => name);
  if (closed.length > 0)
    return `There is no common window: no dose or focus brings ${closed.join(', ')} into tolerance.`;
  const overlaps = limits.high.map((high, i) => high / limits.low[i]);
  const at = overlaps.indexOf(Math.max(...overlaps));
  const [hungry, tender] = (['low', 'high'] as const).map(
    (side) => gauges.find((gauge) => gauge.limits[side][at] === limits[side][at])?.name,
  );
  return `There is no common window: ${hungry} needs a dose of at least ${limits.low[at].toFixed(3)}, and ${tender} allows at most ${limits.high[at].toFixed(3)}.`;
}

/** What the reader of the headline figures should know. */
export function windowWarnings(
  overlapped: WindowFit,
  gauges: readonly GaugeWindow[],
  focusStepNm: number,
  optics: PhysicalOptics,
): string[] {
  const warnings = overlapped.ellipse ? [] : [whyClosed(overlapped, gauges)];
  if (overlapped.limitedByFocusRange)
    warnings.push('The window reaches the end of the focus range, so the depth of focus may be larger.');
  const finestStepNm = rayleighDepthNm(optics) / 2;
  if (focusStepNm > finestStepNm) {
    warnings.push(
      `Focus steps above ${Math.floor(finestStepNm)} nm are too coarse for these optics, so the window between them is rough; use more steps.`,
    );
  }
  return warnings;
}
