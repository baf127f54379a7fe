import { InputError } from '../core/errors';
import { curvilinear } from '../solvers/curvilinear';
import { levelSet } from '../solvers/level-set';
import { manhattan } from '../solvers/manhattan';
import type { MaskMethod } from '../solvers/types';

/** Every mask method. The first is the default. */
export const MASK_METHODS: readonly MaskMethod[] = [curvilinear, manhattan, levelSet];

export function findMethod(id: string = MASK_METHODS[0].id): MaskMethod {
  const method = MASK_METHODS.find((candidate) => candidate.id === id);
  if (!method)
    throw new InputError(
      `There is no method "${id}"; choose ${MASK_METHODS.map(({ id }) => id).join(', ')}.`,
    );
  return method;
}
