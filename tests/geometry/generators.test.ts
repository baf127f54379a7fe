import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/core/errors';
import { describeParameters } from '../../src/core/parameters';
import { randomInteger, seededRandom } from '../../src/core/random';
import { merge } from '../../src/geometry/boolean';
import { GENERATORS } from '../../src/geometry/generators';
import { boundingBox, polygonArea, rectangle, signedArea } from '../../src/geometry/polygon';
import { checkMaskRules } from '../../src/metrics/mask-rules';

const generate = (id, params, seed = 1) => GENERATORS.find((each) => each.id === id).generate(params, seed);
const boxesOf = (polygons) => polygons.map((polygon) => boundingBox([polygon]));

describe.each(GENERATORS)('$id', (generator) => {
  it('describes every setting and gives it a default', () => {
    for (const info of describeParameters(generator.parameters)) {
      expect([info.title, info.description, info.default]).not.toContain(undefined);
      if (info.key.endsWith('Nm')) expect(info.unit).toBe('nm');
    }
    expect(generator.generate({}, 1).length).toBeGreaterThan(1);
  });

  it.each([
    [14, 300],
    [45.5, 1024],
    [350, 5000],
  ])('stays within the extent and the half pitch at %f nm in %i nm', (halfPitchNm, extentNm) => {
    for (const turn of 'direction' in generator.parameters.shape ? [{}, { direction: 'vertical' }] : [{}]) {
      const shapes = generator.generate({ ...generator.defaultsFor(halfPitchNm, extentNm), ...turn }, 5);
      const { left, bottom, right, top } = boundingBox(shapes);
      expect(Math.min(left, bottom)).toBeGreaterThanOrEqual(0);
      expect(Math.max(right, top)).toBeLessThanOrEqual(extentNm);
      expect(Math.min(right - left, top - bottom)).toBeGreaterThan(extentNm / 2);
      expect(shapes.every(({ outline }) => outline.every(Number.isInteger) && signedArea(outline) > 0)).toBe(
        true,
      );
      const rules = { minWidthNm: halfPitchNm, minSpaceNm: halfPitchNm, minAreaNm2: 0, minHoleAreaNm2: 0 };
      expect(checkMaskRules(shapes, rules)).toEqual([]);
    }
  });
});

it('draws vertical lines at their pitch', () => {
  const shapes = generate('lines', {
    widthNm: 10,
    pitchNm: 25,
    lengthNm: 90,
    lines: 2,
    direction: 'vertical',
  });
  expect(boxesOf(shapes)).toEqual(boxesOf([rectangle(0, 0, 10, 90), rectangle(25, 0, 10, 90)]));
});

it('staggers and scatters contacts', () => {
  const grid = { widthNm: 10, pitchXNm: 40, pitchYNm: 30, columns: 2, rows: 2 };
  const corners = generate('contacts', { ...grid, arrangement: 'staggered' }).map((c) =>
    c.outline.slice(0, 2),
  );
  expect(corners.flat()).toEqual([0, 0, 40, 0, 20, 30, 60, 30]);
  const scattered = { arrangement: 'random', columns: 10, rows: 10, fillPercent: 37 };
  expect(generate('contacts', scattered, 1)).toHaveLength(37);
  expect(generate('contacts', scattered, 1)).not.toEqual(generate('contacts', scattered, 2));
});

it.each(['tip', 'side'])('leaves exactly the gap between a line end and the %s that it faces', (facing) => {
  const shapes = generate('line-ends', { facing, gapNm: 31, staggerNm: 200, lines: 3 });
  const gaps = checkMaskRules(shapes, { minWidthNm: 0, minSpaceNm: 32, minAreaNm2: 0, minHoleAreaNm2: 0 });
  expect(gaps.map((gap) => gap.measured)).toEqual(Array(facing === 'tip' ? 3 : 6).fill(31));
});

describe('random metal', () => {
  it('obeys its rules for many seeds and settings', () => {
    for (let seed = 0; seed < 120; seed++) {
      const random = seededRandom(seed);
      const [widthNm, spaceNm] = [randomInteger(random, 10, 80), randomInteger(random, 10, 80)];
      const minAreaNm2 = randomInteger(random, 0, 12) * widthNm ** 2;
      const maxWidthNm = randomInteger(random, widthNm, 4 * widthNm);
      const extentNm = 12 * (widthNm + spaceNm);
      const settings = { extentNm, widthNm, maxWidthNm, spaceNm, minAreaNm2, densityPercent: 100 };
      const shapes = generate('metal', { ...settings, bendPercent: 100 * random() }, seed);
      const rules = { minWidthNm: widthNm, minSpaceNm: spaceNm, minAreaNm2, minHoleAreaNm2: 1e7 };
      expect(checkMaskRules(shapes, rules), `seed ${seed}`).toEqual([]);
      expect(merge(shapes)).toHaveLength(shapes.length);
    }
  });

  it('follows its seed, reaches its density and has bends', () => {
    const shapes = generate('metal', { extentNm: 4000 }, 7);
    expect(generate('metal', { extentNm: 4000 }, 7)).toEqual(shapes);
    expect(generate('metal', { extentNm: 4000 }, 8)).not.toEqual(shapes);
    expect(shapes.reduce((sum, shape) => sum + polygonArea(shape), 0) / 4000 ** 2).toBeCloseTo(0.3, 1);
    const cornerCounts = shapes.map(({ outline }) => outline.length / 2);
    expect(cornerCounts).toEqual(expect.arrayContaining([4, 6, 8]));
  });
});

it.each([
  ['lines', { widthNm: 130 }, /pitch/],
  ['lines', { lines: 50_000 }, /across/],
  ['lines', { widthNm: -1 }, /widthNm/],
  ['lines', { colour: 1 }, /colour/],
  ['contacts', { columns: 5000, rows: 5000 }, /25000000 shapes/],
  ['line-ends', { gapNm: 1000 }, /leaves no line/],
  ['metal', { maxWidthNm: 10 }, /maximum width/],
  ['metal', { extentNm: 1_000_000 }, /tracks/],
  ['metal', { extentNm: 100 }, /No wire/],
  ['metal', { minAreaNm2: 1e9 }, /No wire/],
])('%s refuses %o', (id, params, cause) => {
  expect(() => generate(id, params)).toThrow(InputError);
  expect(() => generate(id, params)).toThrow(cause);
});
