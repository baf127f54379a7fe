/** Grids come in multiples of this, so that SIMD lanes and paired real transforms divide them evenly. */
export const GRID_MULTIPLE = 8;

/** The radices of a transform of this length, largest power of four first; undefined if it has a prime above 5. */
export function fftRadices(length: number): number[] | undefined {
  const radices: number[] = [];
  for (const radix of [4, 2, 3, 5]) {
    for (; length % radix === 0; length /= radix) radices.push(radix);
  }
  return length === 1 ? radices : undefined;
}

/** The smallest grid size of at least `minimum`: a multiple of eight with no prime factor above 5. */
export function nextFastFftSize(minimum: number): number {
  let size = GRID_MULTIPLE * Math.max(1, Math.ceil(minimum / GRID_MULTIPLE));
  while (!fftRadices(size)) size += GRID_MULTIPLE;
  return size;
}

/** Smallest grid on which |field|² does not alias. */
export function intensityGridSize(orders: number): number {
  return nextFastFftSize(2 * orders - 1);
}
