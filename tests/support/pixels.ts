import fc from 'fast-check';
import { spansFromPixels } from '../../src/geometry/spans';

/** Rows of booleans, square if asked. */
export const pixelGrids = ({ square = false } = {}) =>
  fc.tuple(fc.integer({ min: 1, max: 19 }), fc.integer({ min: 1, max: 19 })).chain(([width, height]) => {
    const rows = square ? width : height;
    const row = fc.array(fc.boolean(), { minLength: width, maxLength: width });
    return fc.array(row, { minLength: rows, maxLength: rows });
  });

export const spansOf = (grid: boolean[][]) =>
  spansFromPixels(grid[0].length, grid.length, (x, y) => grid[y][x]);
export const bitmapOf = (grid: boolean[][]) => ({ width: grid[0].length, rows: spansOf(grid) });
export const inverted = (grid: boolean[][]) => grid.map((row) => row.map((pixel) => !pixel));

/** Samples of `depth` bits each, most significant first, padded to whole bytes. */
export function packSamples(samples: number[], depth: number): number[] {
  const bits = samples.map((sample) => sample.toString(2).padStart(depth, '0')).join('');
  return (bits.match(/.{1,8}/g) ?? []).map((byte) => parseInt(byte.padEnd(8, '0'), 2));
}
