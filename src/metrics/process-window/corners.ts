import { physicalOpticsOf } from '../../optics/abbe';
import { developmentOf } from '../../optics/development';
import { cornerFocusSettings } from '../../optics/model';
import type { Process } from '../../optics/process';
import type { ProcessWindow } from './types';

/** The PV corners on the window's axes. The dose spread scales amplitude, so their doses are its squares. */
export function cornersOf(process: Process): ProcessWindow['corners'] {
  const [focusNm, innerFocusNm] = cornerFocusSettings(physicalOpticsOf(process, 'A process window'));
  const { outerDose, innerDose } = developmentOf(process);
  return {
    nominal: { focusNm, dose: 1 },
    outer: { focusNm, dose: outerDose },
    inner: { focusNm: innerFocusNm, dose: innerDose },
  };
}
