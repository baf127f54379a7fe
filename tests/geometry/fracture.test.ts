import { describe, expect, it } from 'vitest';
import { randomInteger, seededRandom } from '../../src/core/random';
import { minimumRectangles } from '../../src/geometry/fracture';
import { coveredRightVertices } from '../../src/geometry/matching';
import { rectangle } from '../../src/geometry/polygon';
import { rasterise, spansArea, spansFromPixels } from '../../src/geometry/spans';
import { fractureMask } from '../../src/metrics/shots';
import { blobMask } from '../support/blobs';

/** Tries every rectangle that starts at the first pixel left. Each row is a bit mask. */
function fewestByBruteForce(rows: number[], known = new Map<string, number>()): number {
  const y = rows.findIndex((row) => row !== 0);
  if (y < 0) return 0;
  const key = rows.join();
  if (known.has(key)) return known.get(key);
  let fewest = Infinity;
  for (let bit = rows[y] & -rows[y], bits = bit; rows[y] & bit; bit <<= 1, bits |= bit) {
    const rest = [...rows];
    for (let top = y; (rest[top] & bits) === bits; top++) {
      rest[top] ^= bits;
      fewest = Math.min(fewest, 1 + fewestByBruteForce([...rest], known));
    }
  }
  known.set(key, fewest);
  return fewest;
}

const polygonsOf = (boxes) =>
  boxes.map((b) => rectangle(b.left, b.bottom, b.right - b.left, b.top - b.bottom));
const areaOf = (boxes) => boxes.reduce((sum, b) => sum + (b.right - b.left) * (b.top - b.bottom), 0);

function expectTiling(boxes, spans, window = { x: 0, y: 0, sizeNm: spans.length }) {
  expect(rasterise(polygonsOf(boxes), window)).toEqual(spans);
  expect(areaOf(boxes)).toBe(spansArea(spans));
}

describe('minimumRectangles', () => {
  it('tiles random rasters exactly, with as few rectangles as brute force', () => {
    const random = seededRandom(1);
    for (let trial = 0; trial < 600; trial++) {
      const [size, fill] = [randomInteger(random, 1, 6), 0.4 + 0.55 * random()];
      const grid = Array.from({ length: size }, () => Array.from({ length: size }, () => random() < fill));
      const spans = spansFromPixels(size, size, (x, y) => grid[y][x]);
      const boxes = minimumRectangles(spans);
      expectTiling(boxes, spans);
      const rows = grid.map((row) => row.reduce((bits, set, x) => bits | (Number(set) << x), 0));
      expect(boxes.length, rows.join()).toBe(fewestByBruteForce(rows));
    }
  });

  it('needs the same number for a large raster however it is turned', () => {
    for (let seed = 0; seed < 20; seed++) {
      const random = seededRandom(seed);
      const grid = Array.from({ length: 100 }, () => Array.from({ length: 100 }, () => random() < 0.9));
      const views = [(x, y) => grid[y][x], (x, y) => grid[x][y], (x, y) => grid[99 - y][99 - x]];
      const counts = views.map((view) => minimumRectangles(spansFromPixels(100, 100, view)).length);
      expect(new Set(counts).size).toBe(1);
    }
  });
});

describe('coveredRightVertices', () => {
  it('undoes a greedy choice that blocks a larger matching', () => {
    // Greedily, left 0 takes right 0 and strands left 1. A perfect matching leaves no vertex to search from.
    const graph = { starts: Int32Array.of(0, 2, 3), neighbours: Int32Array.of(0, 1, 0), rightCount: 2 };
    expect([...coveredRightVertices(graph)]).toEqual([0, 0]);
  });
});

describe('fractureMask', () => {
  const window = { x: -100, y: 50, sizeNm: 256 };

  it('gives a cross drawn as two overlapping bars as three shots, in the coordinates of the mask', () => {
    const cross = [rectangle(-90, 100, 150, 30), rectangle(-30, 60, 30, 120)];
    const shots = fractureMask(cross, window, 1);
    expect(shots).toHaveLength(3);
    expectTiling(shots, rasterise(cross, window), window);
  });

  it('tiles a curvilinear mask exactly', () => {
    const square = { x: 0, y: 0, sizeNm: 600 };
    const mask = blobMask(3, { sizeNm: 600, wavelengthNm: 120, level: -0.2 });
    expectTiling(fractureMask(mask, square, 1), rasterise(mask, square), square);
  });

  it('moves each edge to the nearest line of a coarser grid, and stops at the window', () => {
    expect(fractureMask([rectangle(-96, 56, 22, 500)], window, 10)).toEqual([
      { left: -100, bottom: 60, right: -70, top: 306 },
    ]);
  });

  it('has no shots for an empty mask', () => {
    expect(fractureMask([], window, 1)).toEqual([]);
  });

  it.each([0, 1.5, 300, NaN])('refuses a grid of %f nm', (gridNm) => {
    expect(() => fractureMask([], window, gridNm)).toThrow(/shot grid/);
  });
});
