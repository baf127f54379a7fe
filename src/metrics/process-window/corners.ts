import { developmentOf } from '../../optics/development';
import { cornerFocusSettings } from '../../optics/model';
import type { PhysicalOptics, Process } from '../../optics/process';
import type { ProcessWindow } from './types';

/** The PV corners on the window's axes. The dose spread scales amplitude, so their doses are its squares. */
export function cornersOf(process: Process, optics: PhysicalOptics): ProcessWindow['corners'] {
  const [focusNm, innerFocusNm] = cornerFocusSettings(optics);
  const { outerDose, innerDose } = developmentOf(process);
  return {
    nominal: { focusNm, dose: 1 },
    outer: { focusNm, dose: outerDose },
    inner: { focusNm: innerFocusNm, dose: innerDose },
  };
}
