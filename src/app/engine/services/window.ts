import {
  gaugedTarget,
  measureProcessWindow,
  type Gauge,
  type ProcessWindow,
  type WindowFrame,
  type WindowRequest,
} from '../../../catalogue/process-window';
import type { Clip } from '../../../catalogue/types';
import { isInputError } from '../../../core/errors';
import { runToEnd } from '../../../core/job';
import { placeGauges } from '../../../metrics/process-window/automatic-gauges';
import { locateGauge } from '../../../metrics/process-window/gauge';

export function measure(
  request: WindowRequest,
  onProgress?: (frame: WindowFrame) => void,
): Promise<ProcessWindow> {
  return runToEnd(measureProcessWindow(request), (frame) => onProgress?.(frame));
}

export function automaticGauges(clip: Clip, count: number): Gauge[] {
  return placeGauges(gaugedTarget(clip), count).map(({ from, to }) => ({ from, to }));
}

/** For each gauge, why it measures nothing, if so. One bad gauge need not hold up the rest. */
export function gaugeFaults(clip: Clip, gauges: readonly Gauge[]): (string | undefined)[] {
  const target = gaugedTarget(clip);
  return gauges.map((gauge, i) => {
    try {
      locateGauge(gauge, i, target);
      return undefined;
    } catch (error) {
      if (isInputError(error)) return error.message;
      throw error;
    }
  });
}
