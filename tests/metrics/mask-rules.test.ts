import { describe, expect, it } from 'vitest';
import { merge, subtract } from '../../src/geometry/boolean';
import { mapRings, rectangle, reverseRing, solid, translate } from '../../src/geometry/polygon';
import { rasterise, spansArea } from '../../src/geometry/spans';
import { traceSpans } from '../../src/geometry/trace';
import { checkMaskRules } from '../../src/metrics/mask-rules';

const RULES = { minWidthNm: 20, minSpaceNm: 20, minAreaNm2: 1000, minHoleAreaNm2: 1000 };
const NO_AREAS = { ...RULES, minAreaNm2: 0, minHoleAreaNm2: 0 };
const found = (mask, rules = RULES) => checkMaskRules(mask, rules).map((v) => `${v.kind} ${v.measured}`);
const kinds = (mask, rules = NO_AREAS) => checkMaskRules(mask, rules).map((v) => v.kind);
const block = rectangle(0, 0, 100, 100);

describe('Manhattan masks', () => {
  it.each([
    ['width', (nm) => [rectangle(0, 0, 300, nm)]],
    ['width', (nm) => [block, rectangle(40, 100, nm, 3)]],
    ['width', (nm) => subtract([block], [rectangle(nm, 30, 40, 40)])],
    ['space', (nm) => [block, rectangle(100 + nm, 30, 100, 100)]],
    ['notch', (nm) => subtract([block], [rectangle(40, 30, nm, 70)])],
  ])('flags a %s once below the limit, and not at it', (kind, draw) => {
    expect(found(draw(19))).toEqual([`${kind} 19`]);
    expect(found(draw(20))).toEqual([]);
  });

  it('marks the stretch where two edges face each other', () => {
    const [gap] = checkMaskRules([block, rectangle(107, 30, 100, 100)], RULES);
    expect(gap).toMatchObject({
      inside: false,
      limit: 20,
      box: { left: 100, bottom: 30, right: 107, top: 100 },
    });
    expect(gap.between.map(({ x, y }) => `${x},${y}`).sort()).toEqual(['100,65', '107,65']);
  });

  it('measures corner to corner as the crow flies, across a space and across a neck', () => {
    const diagonal = (dx, dy) => [block, rectangle(100 + dx, 100 + dy, 100, 100)];
    expect(checkMaskRules(diagonal(9, 12), RULES)).toMatchObject([
      { kind: 'corner', measured: 15, inside: false },
    ]);
    expect(checkMaskRules(diagonal(-9, -12), RULES)).toMatchObject([
      { kind: 'corner', measured: 15, inside: true },
    ]);
    expect([...found(diagonal(12, 16)), ...found(diagonal(-12, -16))]).toEqual([]);
    expect(found(diagonal(0, 0))).toEqual(['kissing 0']);
  });

  it('sees no space through the waist of a jog', () => {
    const jog = [rectangle(0, 0, 100, 20), rectangle(80, 0, 20, 60), rectangle(80, 40, 100, 20)];
    expect(found(jog, { ...RULES, minSpaceNm: 60 })).toEqual([]);
  });

  it('checks the areas of shapes and of holes, less their islands', () => {
    expect(found([rectangle(0, 0, 27, 37), rectangle(100, 0, 20, 50)])).toEqual(['area 999']);
    const frame = subtract([block], [rectangle(30, 30, 37, 27)]);
    expect(found(frame)).toEqual(['hole 999']);
    const areasOnly = { minWidthNm: 0, minSpaceNm: 0, minAreaNm2: 0, minHoleAreaNm2: 950 };
    expect(found([...frame, rectangle(40, 40, 10, 10)], areasOnly)).toEqual(['hole 899']);
  });

  it('judges overlapping, abutting and cut-line input as its union', () => {
    const strips = Array.from({ length: 10 }, (_, i) => rectangle(10 * i, 0, 10 + (i % 2), 100));
    expect(found(strips)).toEqual([]);
    const hole = [0, 30, 30, 30, 30, 60, 60, 60, 60, 30, 30, 30, 0, 30];
    expect(found([solid([0, 0, 100, 0, 100, 100, 0, 100, ...hole])])).toEqual(['hole 900']);
  });

  it('takes merged rings in either direction, far from the origin', () => {
    const mask = translate(subtract([block], [rectangle(7, 30, 40, 40)]), 2e9, -2e9);
    const reversed = mask.map((polygon) => mapRings(polygon, reverseRing));
    expect(checkMaskRules(reversed, RULES, { merged: true })).toMatchObject([{ kind: 'width', measured: 7 }]);
  });

  it('keeps separate places apart, and finds nothing in nothing', () => {
    const comb = [0, 1, 2].map((i) => rectangle(70 * i, 105 + i, 30, 50));
    expect(found([rectangle(0, 0, 200, 100), ...comb]).sort()).toEqual(['space 5', 'space 6', 'space 7']);
    expect(found([])).toEqual([]);
  });
});

/** A bar with round ends, centred on the origin along x, as points about 4 nm apart. */
function capsule(lengthNm, widthNm) {
  const [radius, half] = [widthNm / 2, (lengthNm - widthNm) / 2];
  const [arc, side] = [Math.ceil(widthNm * 0.4), Math.ceil(half / 2)];
  const upper = [
    ...Array.from({ length: arc }, (_, i) => [
      half + radius * Math.sin((Math.PI * i) / arc),
      -radius * Math.cos((Math.PI * i) / arc),
    ]),
    ...Array.from({ length: side }, (_, i) => [half - (2 * half * i) / side, radius]),
  ];
  return [...upper, ...upper.map(([x, y]) => [-x, -y])];
}

const shift = (points, dx, dy = 0) => points.map(([x, y]) => [x + dx, y + dy]);
const pairs = (...values) => values.flatMap((x, i) => (i % 2 ? [] : [[x, values[i + 1]]]));
const WINDOW = { x: -200, y: -200, sizeNm: 400 };
const scaled = (mask, by) => mask.map((polygon) => mapRings(polygon, (ring) => ring.map((v) => v * by)));

describe.each([
  ['rounded vertices', 1, (mask) => mask],
  ['a 1 nm staircase', 1, (mask) => traceSpans(rasterise(mask, WINDOW), WINDOW)],
  ['a 2 nm staircase', 2, (mask) => scaled(traceSpans(rasterise(mask, WINDOW), WINDOW), 2)],
])('curves as %s', (_, pixelNm, finish) => {
  function turned(shapes, degrees) {
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180) / pixelNm);
    const turn = ([x, y]) => [Math.round(x * cos - y * sin), Math.round(x * sin + y * cos)];
    return finish(merge(shapes.map((points) => solid(points.flatMap(turn)))));
  }
  const ball = capsule(60, 60);

  it.each([
    ['a bar with round ends', [capsule(150, 25)], undefined],
    ['a disc', [capsule(26, 26)], undefined],
    ['a square', [pairs(-40, -40, 40, -40, 40, 40, -40, 40)], undefined],
    ['two discs well apart', [shift(ball, -43), shift(ball, 43)], undefined],
    ['a neck', [shift(ball, -50), shift(ball, 50), capsule(100, 15)], 'width'],
    ['a near touch', [shift(ball, -37), shift(ball, 37)], 'space'],
    ['a sliver', [capsule(200, 10)], 'width'],
    ['a long spike', [ball, pairs(0, -15, 150, -2, 150, 2, 0, 15)], 'width'],
    ['a disc that is too small', [capsule(16, 16)], 'width'],
  ])('judges %s at any angle, as mask and as background', (_, shapes, kind) => {
    for (let degrees = 3; degrees < 90; degrees += 7) {
      const mask = turned(shapes, degrees);
      const negative = subtract([rectangle(-300, -300, 600, 600)], mask);
      const sides = (polygons) => checkMaskRules(polygons, NO_AREAS).map((v) => v.inside);
      expect(kinds(mask), `${degrees}°`).toEqual(kind ? [kind] : []);
      expect(sides(negative), `${degrees}°`).toEqual(kind ? [kind !== 'width'] : []);
    }
  });

  it('puts the marker on the narrowest spot', () => {
    const [{ measured, box, between }] = checkMaskRules(
      turned([shift(ball, -37), shift(ball, 37)], 30),
      RULES,
    );
    expect(Math.abs(measured - 14)).toBeLessThan(1.5 * pixelNm);
    expect(Math.hypot(between[0].x - between[1].x, between[0].y - between[1].y)).toBeCloseTo(measured);
    expect(Math.max(...Object.values(box).map(Math.abs))).toBeLessThan(14);
  });
});

describe('slanted shapes', () => {
  it('reports a tip that touches an edge as one kiss', () => {
    expect(kinds([block, solid([100, 50, 150, 0, 200, 50, 150, 100])])).toEqual(['kissing']);
  });

  it('measures the largest disc in a small triangle', () => {
    const [{ measured }] = checkMaskRules([solid([0, 0, 16, 0, 8, 15])], NO_AREAS);
    expect(Math.abs(measured - 9.6)).toBeLessThan(0.2);
  });

  it('counts an area in pixels when that gives less', () => {
    const triangle = [solid([0, 0, 45, 45, 0, 45])];
    const pixels = spansArea(rasterise(triangle, WINDOW));
    expect(pixels).toBe(990);
    expect(found(triangle)).toContain(`area ${pixels}`);
  });

  it('finds the pixel that a short sharp tip sheds on the 1 nm grid', () => {
    const spur = solid([0, 0, 100, 0, 100, 98, 104, 105, 98, 100, 0, 100]);
    const loose = traceSpans(rasterise([spur], WINDOW)).length - 1;
    expect(loose).toBeGreaterThan(0);
    expect(kinds([spur], { ...RULES, minWidthNm: 0 })).toEqual(Array(loose).fill('area'));
  });
});
