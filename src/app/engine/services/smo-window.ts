import { previewPrint } from '../../../catalogue/evaluate';
import { clipWindow } from '../../../catalogue/placement';
import { measureProcessWindow, type ProcessWindow } from '../../../catalogue/process-window';
import type { Clip, MaskedClip } from '../../../catalogue/types';
import { runToEnd } from '../../../core/job';
import { zeroContour } from '../../../geometry/contour';
import type { Field } from '../../../geometry/window';
import type { PrintMetrics } from '../../../metrics/types';

/** Only the exposure-defocus window is shown, and it does not depend on the doses of the matrix. */
const WINDOW_ONLY = { meefAndPitch: false, doseSteps: 2 };
const COARSE = { ...WINDOW_ONLY, focusSteps: 7, sourcePoints: 60 };

export function windowOf(clip: MaskedClip): Promise<ProcessWindow> {
  return runToEnd(measureProcessWindow({ ...clip, settings: WINDOW_ONLY }));
}

/** Of a mask in the making, and quick enough to follow a run. */
export function roughWindowOf(clip: Clip, levelSet: Field): Promise<ProcessWindow> {
  const mask = zeroContour(levelSet, clipWindow(clip));
  return runToEnd(measureProcessWindow({ ...clip, mask, settings: COARSE }));
}

export function metricsOf(clip: MaskedClip): PrintMetrics {
  return previewPrint(clip).metrics;
}
