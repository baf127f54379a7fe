import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { withoutHoles } from '../../src/geometry/cut-lines';
import { edgesCross, edgesOf } from '../../src/geometry/linked-rings';
import { nestRings } from '../../src/geometry/nest-rings';
import {
  isManhattan,
  polygonArea,
  rectangle,
  reverseRing,
  signedArea,
  solid,
} from '../../src/geometry/polygon';
import { rasterise } from '../../src/geometry/spans';
import { curvilinearMask, manhattanMask, noiseContours } from '../support/porous-masks';

const limits = fc.constantFrom(4, 9, 50, Infinity);
const check = (property, numRuns) => fc.assert(property, { seed: 1, numRuns });

function cutAndCompare(polygons, maxVertices, sizeNm) {
  const rings = withoutHoles(polygons, maxVertices);
  const window = { x: 0, y: 0, sizeNm };
  expect(rings.filter((ring) => ring.length > 2 * maxVertices)).toEqual([]);
  expect(JSON.stringify(rasterise(rings.map(solid), window))).toBe(
    JSON.stringify(rasterise(polygons, window)),
  );
  return rings;
}

describe('withoutHoles', () => {
  it('joins a hole by a level cut', () => {
    const frame = { outline: rectangle(0, 0, 10, 10).outline, holes: [rectangle(3, 4, 2, 2).outline] };
    const [ring, ...others] = cutAndCompare([frame], Infinity, 10);
    expect(others).toEqual([]);
    expect(isManhattan([solid(ring)])).toBe(true);
    expect(signedArea(ring)).toBe(96);
  });

  it('keeps the pixels and area of curvilinear masks, and no cut crosses an edge', () => {
    check(
      fc.property(fc.nat(), limits, (seed, maxVertices) => {
        const mask = curvilinearMask(seed, 12, 40);
        const rings = cutAndCompare(mask, maxVertices, 480);
        const area = rings.reduce((sum, ring) => sum + Math.abs(signedArea(ring)), 0);
        expect(area).toBe(mask.reduce((sum, polygon) => sum + polygonArea(polygon), 0));
        const edges = rings.flatMap(edgesOf);
        expect(edges.filter((a) => edges.some((b) => edgesCross(a, b)))).toEqual([]);
      }),
      40,
    );
  });

  it('keeps Manhattan masks Manhattan', () => {
    check(
      fc.property(fc.nat(), limits, (seed, maxVertices) => {
        expect(isManhattan(cutAndCompare(manhattanMask(seed, 20), maxVertices, 20).map(solid))).toBe(true);
      }),
      60,
    );
  });

  it('keeps the pixels of contours that snapping has made touch', () => {
    check(
      fc.property(fc.nat(), fc.integer({ min: 1, max: 6 }), limits, (seed, pitchNm, maxVertices) => {
        cutAndCompare(noiseContours(seed, 14, pitchNm), maxVertices, 14 * pitchNm);
      }),
      300,
    );
  });

  it('keeps the pixels of rings that cross, and of holes that stray or overlap', () => {
    const point = fc.tuple(fc.nat(24), fc.nat(24));
    const ring = fc.array(point, { minLength: 3, maxLength: 7 }).map((points) => points.flat());
    check(
      fc.property(ring, fc.array(ring, { maxLength: 3 }), limits, (outline, holes, maxVertices) => {
        cutAndCompare([{ outline, holes }], maxVertices, 24);
      }),
      1000,
    );
  });

  it('splits a mask with thousands of holes into few pieces', () => {
    const largest = noiseContours(3, 150, 20).sort((a, b) => b.holes.length - a.holes.length)[0];
    expect(largest.holes.length).toBeGreaterThan(1000);
    const rings = cutAndCompare([largest], 3999, 3000);
    expect(rings.length).toBeLessThan((3 * rings.flat().length) / 2 / 3999);
  });
});

describe('nestRings', () => {
  const box = (...sides) => rectangle(...sides).outline;

  it('undoes cut lines and splits', () => {
    check(
      fc.property(fc.nat(), fc.boolean(), limits, (seed, curved, maxVertices) => {
        const mask = curved ? curvilinearMask(seed, 10, 20) : manhattanMask(seed, 16);
        const rings = withoutHoles(mask, maxVertices).map((ring) =>
          signedArea(ring) < 0 ? reverseRing(ring) : ring,
        );
        const window = { x: 0, y: 0, sizeNm: 200 };
        expect(JSON.stringify(rasterise(nestRings(rings), window))).toBe(
          JSON.stringify(rasterise(mask, window)),
        );
      }),
      60,
    );
  });

  it('gives each hole to the nearest outline around it', () => {
    const rings = [
      box(0, 0, 9, 9),
      reverseRing(box(1, 1, 7, 7)),
      box(2, 2, 5, 5),
      reverseRing(box(3, 3, 3, 3)),
    ];
    expect(nestRings(rings).map(polygonArea)).toEqual([81 - 49, 25 - 9]);
  });

  it('declines rings that cross, repeat or lie in one another', () => {
    for (const other of [box(5, 5, 9, 9), box(0, 0, 9, 9), box(2, 2, 3, 3), reverseRing(box(20, 0, 3, 3))]) {
      expect(nestRings([box(0, 0, 9, 9), other])).toBeUndefined();
    }
  });
});
