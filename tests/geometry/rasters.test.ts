import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bias, intersect, merge, subtract } from '../../src/geometry/boolean';
import { zeroContour } from '../../src/geometry/contour';
import { areaCoverage } from '../../src/geometry/coverage';
import { signedDistance } from '../../src/geometry/distance';
import { polygonArea, polygonContains, rectangle, reverseRing, solid } from '../../src/geometry/polygon';
import { labelRegions } from '../../src/geometry/regions';
import { resample } from '../../src/geometry/resample';
import {
  includeFarEdges,
  rasterise,
  spansArea,
  spansContain,
  spansFromPixels,
} from '../../src/geometry/spans';
import { traceSpans } from '../../src/geometry/trace';
import { placeWindow } from '../../src/geometry/window';
import { maxDifference } from '../support/reference';

const SEEDED = { seed: 7, numRuns: 150 };
const totalArea = (polygons) => polygons.reduce((sum, polygon) => sum + polygonArea(polygon), 0);
const windowOf = (sizeNm) => ({ x: 0, y: 0, sizeNm });
const fieldOf = (size, sizeNm, f) => ({
  size,
  data: Float32Array.from({ length: size * size }, (_, i) =>
    f((((i % size) + 0.5) * sizeNm) / size, ((Math.floor(i / size) + 0.5) * sizeNm) / size),
  ),
});

describe('spans', () => {
  it('hold the pixels whose centres lie in a polygon, whatever its shape or direction', () => {
    const ring = fc.array(fc.tuple(fc.integer({ min: -8, max: 28 }), fc.integer({ min: -8, max: 28 })), {
      minLength: 3,
      maxLength: 7,
    });
    fc.assert(
      fc.property(fc.array(ring, { minLength: 1, maxLength: 3 }), (rings) => {
        const polygons = rings.map((points) => solid(points.flat()));
        const expected = spansFromPixels(20, 20, (x, y) =>
          polygons.some((polygon) => polygonContains(polygon, x - 2.5, y + 2.5)),
        );
        expect(rasterise(polygons, { x: -3, y: 2, sizeNm: 20 })).toEqual(expected);
      }),
      SEEDED,
    );
  });

  it('trace to polygons that rasterise to the same pixels, one for each region', () => {
    fc.assert(
      fc.property(fc.array(fc.boolean(), { minLength: 81, maxLength: 81 }), (bits) => {
        const spans = spansFromPixels(9, 9, (x, y) => bits[9 * y + x]);
        const polygons = traceSpans(spans, { x: 5, y: -4 });
        expect(rasterise(polygons, { x: 5, y: -4, sizeNm: 9 })).toEqual(spans);
        expect(polygons.map(polygonArea)).toEqual(labelRegions(spans).regions.map(({ area }) => area));
      }),
      SEEDED,
    );
  });

  it('cover (w + 1) × (h + 1) pixels under the inclusive convention', () => {
    const spans = includeFarEdges(rasterise([rectangle(2, 3, 5, 4)], windowOf(16)));
    expect([spansArea(spans), spansContain(spans, 7, 7), spansContain(spans, 1, 3)]).toEqual([
      30,
      true,
      false,
    ]);
  });

  it('centre a target by rounding down', () => {
    expect(placeWindow([rectangle(10, -7, 5, 4)], 16)).toEqual({ x: 5, y: -13, sizeNm: 16 });
  });
});

describe('booleans', () => {
  it('unite overlapping polygons of opposite directions, and keep holes', () => {
    expect(
      totalArea(merge([rectangle(0, 0, 10, 10), solid(reverseRing(rectangle(5, 5, 10, 10).outline))])),
    ).toBe(175);
    const frame = subtract([rectangle(0, 0, 30, 30)], [rectangle(10, 10, 10, 10)]);
    expect([frame[0].holes.length, totalArea(frame), totalArea(bias(frame, 2))]).toEqual([
      1,
      800,
      34 ** 2 - 36,
    ]);
  });
});

describe('area coverage', () => {
  it('equals the area that clipping to each pixel gives', () => {
    const shapes = subtract(
      [solid([-9000, 7000, 71_000, -13_000, 95_000, 66_000, 22_000, 91_000])],
      [solid([30_000, 30_000, 52_000, 35_000, 41_000, 57_000])],
    );
    const expected = fieldOf(
      8,
      80_000,
      (x, y) => totalArea(intersect(shapes, [rectangle(x - 5000, y - 5000, 10_000, 10_000)])) / 1e8,
    );
    expect(maxDifference(areaCoverage(shapes, windowOf(80_000), 8).data, expected.data)).toBeLessThan(1e-4);
  });
});

describe('zero contours', () => {
  it('nest an island in a hole, with the areas of the circles', () => {
    const field = fieldOf(128, 512, (x, y) =>
      Math.cos(Math.min(3, Math.hypot(x - 250, y - 260) / 80) * Math.PI),
    );
    const areas = zeroContour(field, { x: 1000, y: -50, sizeNm: 512 }).map(polygonArea);
    expect(areas).toHaveLength(2);
    expect(areas[0] / (Math.PI * 40 ** 2)).toBeCloseTo(1, 1);
    expect(areas[1] / (Math.PI * (200 ** 2 - 120 ** 2))).toBeCloseTo(1, 2);
  });

  it.each([0.2, 0.4, 0.7])(
    'keep the mean position of a straight edge that lies %d nm off the lattice',
    (offset) => {
      const stripe = zeroContour(
        fieldOf(256, 1024, (x) => 50 + offset - Math.abs(x - 500)),
        windowOf(1024),
      );
      expect(Math.abs(totalArea(stripe) / 1024 - 2 * (50 + offset))).toBeLessThan(0.1);
      expect(stripe[0].outline.every(Number.isInteger)).toBe(true);
    },
  );

  it('are the whole window or nothing for a field of one sign', () => {
    expect(
      zeroContour(
        fieldOf(8, 64, () => 1),
        windowOf(64),
      ).map(polygonArea),
    ).toEqual([64 * 64]);
    expect(
      zeroContour(
        fieldOf(8, 64, () => -1),
        windowOf(64),
      ),
    ).toEqual([]);
  });
});

describe('fields', () => {
  it('give the periodic signed distance to within a pixel', () => {
    const gap = (v, centre) => Math.min(Math.abs(v - centre), 64 - Math.abs(v - centre));
    const exact = fieldOf(64, 64, (x, y) => 9 - Math.hypot(gap(x, 4), gap(y, 50)));
    const coverage = { size: 64, data: exact.data.map((d) => Math.max(0, Math.min(1, d + 0.5))) };
    expect(maxDifference(signedDistance(coverage).data, exact.data)).toBeLessThan(0.75);
  });

  it('resample a smooth wave without shifting it', () => {
    const wave = (x, y) => Math.sin((2 * Math.PI * (x + 2 * y)) / 100);
    expect(
      maxDifference(resample(fieldOf(32, 100, wave), 72).data, fieldOf(72, 100, wave).data),
    ).toBeLessThan(1e-3);
  });
});
