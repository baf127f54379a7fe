import { gradientSmo } from '../solvers/smo/gradient';
import { jointSmo } from '../solvers/smo/joint';
import type { SmoMethod } from '../solvers/smo/types';
import { weightedSmo } from '../solvers/smo/weighted';
import { methodIn } from './methods';

/** Every method of source and mask optimisation. The first is the default. */
export const SMO_METHODS: readonly SmoMethod[] = [jointSmo, gradientSmo, weightedSmo];

export function findSmoMethod(id?: string): SmoMethod {
  return methodIn(SMO_METHODS, id);
}
