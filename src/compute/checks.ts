import { InputError } from '../core/errors';
import { MAX_GRID_SIZE, type ImagerPlan } from './backend';
import { nextFastFftSize } from './fft-size';

export function checkGridSize(size: number): void {
  if (size > MAX_GRID_SIZE) {
    throw new InputError(
      `The job needs a grid of ${size} × ${size} pixels, above the limit of ${MAX_GRID_SIZE}; use a smaller window or larger pixels.`,
    );
  }
  if (size !== nextFastFftSize(size))
    throw new Error(`${size} is not a grid size; take one from nextFastFftSize.`);
}

export function checkImagerPlan({
  kernelSets,
  maskSize,
  imageSize,
  fieldSize,
  intensityOrders,
}: ImagerPlan): void {
  [maskSize, imageSize, fieldSize].forEach(checkGridSize);
  const { orders } = kernelSets[0];
  if (kernelSets.some((set) => set.orders !== orders))
    throw new Error('The kernel sets of an imager differ in size.');
  if (orders >= Math.min(maskSize, fieldSize) || intensityOrders >= Math.min(imageSize, fieldSize)) {
    throw new Error('A grid of the imager is too small for the orders that it must hold.');
  }
}
