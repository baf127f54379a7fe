import { InputError } from '../../core/errors';
import type { Polygon } from '../../geometry/polygon';
import type { ClipWindow } from '../../geometry/window';
import { lengthOf, partInWindow, stretchesInShapes, type Stretch } from '../cutline';
import type { Gauge, PlacedGauge } from './types';

/** An edge on which a gauge ends counts as crossed, whatever the rounding. */
const END_SLACK_NM = 1e-3;

/** What gauges are placed on. */
export interface GaugedTarget {
  readonly target: readonly Polygon[];
  readonly window: ClipWindow;
  readonly finestPitchNm: number;
}

export const gaugeName = (gauge: Gauge, index: number): string => gauge.name ?? `G${index + 1}`;

/** Finds the width or space, among those whose two edges the gauge crosses, that lies nearest its middle. */
export function locateGauge(gauge: Gauge, index: number, clip: GaugedTarget): PlacedGauge {
  const { from, to } = gauge;
  const name = gaugeName(gauge, index);
  const subject = `Gauge ${name}, from (${from.x}, ${from.y}) to (${to.x}, ${to.y}),`;
  const part = partInWindow(gauge, clip.window, subject);
  // The line is followed past its ends, so that a tightly drawn gauge measures the same as a generous one.
  const marginNm = clip.finestPitchNm + (part.endNm - part.startNm) / 2;
  const followed = { startNm: part.startNm - marginNm, endNm: part.endNm + marginNm };
  const edgesNm = stretchesInShapes(clip.target, gauge, followed).flatMap((each) => [
    each.startNm,
    each.endNm,
  ]);
  const crossed = [...edgesNm.keys()].filter(
    (i) => edgesNm[i] >= part.startNm - END_SLACK_NM && edgesNm[i] <= part.endNm + END_SLACK_NM,
  );
  if (crossed.length < 2) {
    throw new InputError(
      `${subject} crosses ${crossed.length === 0 ? 'no edge' : 'only one edge'} of the target; draw it across both edges of a line or a space.`,
    );
  }
  const middleNm = lengthOf(gauge) / 2;
  const offMiddleNm = (i: number): number => Math.max(edgesNm[i] - middleNm, middleNm - edgesNm[i + 1]);
  const first = crossed.slice(0, -1).reduce((best, i) => (offMiddleNm(i) < offMiddleNm(best) ? i : best));
  const [startNm, endNm] = [edgesNm[first], edgesNm[first + 1]];
  const reachNm = Math.max(clip.finestPitchNm, (endNm - startNm) / 2);
  const search: Stretch = {
    startNm: Math.max(startNm - reachNm, edgesNm[first - 1] ?? -Infinity),
    endNm: Math.min(endNm + reachNm, edgesNm[first + 2] ?? Infinity),
  };
  const kind = first % 2 === 0 ? 'width' : 'space';
  return { name, from, to, kind, targetCdNm: endNm - startNm, startNm, endNm, search };
}
