import { developmentOf } from '../../../optics/development';
import type { PhysicalProcess } from '../types';
import type { WeightedSettings } from './settings';

export interface Sample {
  readonly value: number;
  readonly probability: number;
}

/** The nominal sample comes first in each. Doses are shares of the nominal one. */
export interface Variations {
  readonly focusNm: readonly Sample[];
  readonly doses: readonly Sample[];
}

const REACH_SIGMAS = Math.sqrt(3);

/** Three-point Gauss–Hermite quadrature, which has a normal distribution's moments up to the fifth. */
function normalSamples(mean: number, sigma: number): Sample[] {
  return [
    { value: mean, probability: 2 / 3 },
    { value: mean + REACH_SIGMAS * sigma, probability: 1 / 6 },
    { value: mean - REACH_SIGMAS * sigma, probability: 1 / 6 },
  ];
}

/** By default the outer samples lie at the process's corners. The second focus is the one further from best focus. */
export function variationsOf(process: PhysicalProcess, settings: WeightedSettings): Variations {
  const { defocusNm, cornerDefocusNm, aberrations, source } = process.optics;
  const { outerDose, innerDose } = developmentOf(process);
  const {
    focusSigmaNm = cornerDefocusNm / REACH_SIGMAS,
    doseSigma = Math.abs(outerDose - innerDose) / (2 * REACH_SIGMAS),
  } = settings;
  const [nominal, far, near] = normalSamples(defocusNm, defocusNm < 0 ? -focusSigmaNm : focusSigmaNm);
  const hasHalfTurnSymmetry =
    settings.mode === 'mask-only' ? source.shape !== 'freeform' : settings.symmetry !== 'none';
  // A perfect lens then images a real mask alike on both sides of best focus, which saves a third of the work.
  const isEven = hasHalfTurnSymmetry && defocusNm === 0 && aberrations.length === 0;
  return {
    focusNm: isEven ? [nominal, { ...far, probability: 2 * far.probability }] : [nominal, far, near],
    doses: normalSamples(1, doseSigma),
  };
}
