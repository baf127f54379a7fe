import { z } from 'zod';
import { rasterise } from '../../geometry/spans';
import { placeProbes } from '../../metrics/probes';
import { forbiddenArea } from '../common/fence';
import type { MaskProblem } from '../types';
import type { Recipe } from './stage';

export const recipeParams = z.strictObject({
  pvWeight: z
    .number()
    .min(0)
    .max(10)
    .default(0.95)
    .meta({ title: 'PV band weight', description: 'What a nm² of PV band costs against a nm² of L2' }),
  epeWeight: z.number().min(0).max(100).default(1).meta({
    title: 'EPE weight',
    description: 'How hard probes near or past the EPE tolerance are pulled back',
  }),
  assistDamping: z.number().min(0.1).max(100).default(1).meta({
    title: 'Assist damping',
    description: 'Higher values grow fewer assist features far from the target',
    expert: true,
  }),
  smoothingNm: z.number().min(1).max(1000).optional().meta({
    title: 'Smoothing',
    unit: 'nm',
    description:
      'σ of the blur that rounds the outline; by default 0.7 of the larger of the width and space rules',
    expert: true,
  }),
});

/** In units of the finest pitch. Less adds pixels that the optics cannot use; more cannot draw what they can image. */
const SMOOTHING_RANGE = [0.1, 0.35];

export function makeRecipe(
  problem: MaskProblem,
  { pvWeight, epeWeight, assistDamping, smoothingNm }: z.output<typeof recipeParams>,
): Recipe {
  const { target, window, model } = problem;
  const { rules, epeSpacingNm } = model.process;
  const [least, most] = SMOOTHING_RANGE.map((pitches) => pitches * model.finestPitchNm);
  const sigmaNm =
    smoothingNm ?? Math.min(most, Math.max(least, 0.7 * Math.max(rules.minWidthNm, rules.minSpaceNm)));
  return {
    problem,
    sigmaNm,
    sites: placeProbes(target, rasterise(target, window), window, epeSpacingNm),
    forbidden: forbiddenArea(problem, sigmaNm / 2),
    pvWeight,
    epeWeight,
    damping: assistDamping,
    enforcesRules: Object.values(rules).some((limit) => limit > 0),
  };
}
