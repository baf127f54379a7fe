import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readGlp, writeGlp, type GlpChoice } from '../../src/formats/glp';
import { encodeText } from '../../src/formats/text';
import { rectangle, solid } from '../../src/geometry/polygon';
import { rasterise } from '../../src/geometry/spans';
import { traceSpans } from '../../src/geometry/trace';
import { expectToSurviveDamage, SEEDED } from '../support/damage';
import { pixelGrids, spansOf } from '../support/pixels';

const CLEAN = `BEGIN /* a clip */
EQUIV 1 1000 MICRON +X,+Y
CNAME Top
LEVEL M1
LEVEL UNUSED

CELL Top PRIME
  RECT N M1 80 -40 450 90
  PGON N M1 0 0 100 0 0 70
ENDMSG
`;
const SHAPES = [rectangle(80, -40, 450, 90), solid([0, 0, 100, 0, 0, 70])];
const read = (text: string, choice?: GlpChoice) => readGlp(encodeText(text), choice);

describe('GLP', () => {
  it.each([
    ['as it is', CLEAN],
    ['in lower case, with tabs', CLEAN.toLowerCase().replaceAll(' ', '\t')],
    ['with comments', `# by hand\n${CLEAN.replace('CELL', '/* RECT N M1 0 0 5 5\nmore */ // CELL\nCELL')}`],
    ['with a polygon over two lines, closed', CLEAN.replace('0 70', '\n0 70 0 0')],
    ['without a header', 'RECT N M1 80 -40 450 90\nPGON N M1 0 0 100 0 0 70'],
    ['in another unit', 'EQUIV 1 100 MICRON\nRECT N M1 8 -4 45 9\nPGON N M1 0 0 10 0 0 7'],
    ['with decimal commas', 'EQUIV 1 1 MICRON\nRECT N M1 0,08 -0,040 0,45 0.09\nPGON N M1 0 0 0,1 0 0 0,07'],
  ])('reads a clip %s', (_, text) => expect(read(text)).toEqual({ polygons: SHAPES, snapped: false }));

  it('says when it snapped a vertex', () => {
    expect(read('EQUIV 1 4000 MICRON\nRECT N M1 1 0 42 40')).toEqual({
      polygons: [rectangle(0, 0, 11, 10)],
      snapped: true,
    });
  });

  it('makes the user choose among levels with shapes', () => {
    const text = CLEAN.replace('PGON N M1', 'PGON N Via');
    expect(() => read(text)).toThrow('choose a layer: "M1", "VIA"');
    expect(read(text, { layer: 'via' }).polygons).toEqual([SHAPES[1]]);
    expect(() => read(text, { layer: 'M2' })).toThrow('no level named "M2"');
  });

  it.each([
    ['450 90', '450', /^line 8: RECT needs/],
    ['450', '45O', /^line 8: "45O" is not a number/],
    ['450', '1,450', /^line 8: the comma/],
    ['450', '1e30', /^line 8: .*limit/],
    ['0 70', '0', /^line 9: PGON needs/],
    ['RECT', 'CIRCLE', /^line 8: "CIRCLE"/],
    ['ENDMSG', '', /^line 9: .*cut short/],
    ['*/', '', /^line 1: .*never closed/],
    ['+X', '-X', /^line 2: the axes/],
    ['1000', '0', /^line 2: .*above zero/],
  ])('names the line when %s becomes "%s"', (from, to, message) => {
    expect(() => read(CLEAN.replace(from, to))).toThrow(message);
  });

  it('round-trips shapes with holes', () => {
    fc.assert(
      fc.property(
        pixelGrids({ square: true }),
        fc.integer({ min: -1e9, max: 1e9 }),
        fc.string(),
        (grid, x, name) => {
          const window = { x, y: -7, sizeNm: grid.length };
          const { polygons } = readGlp(writeGlp(traceSpans(spansOf(grid), window), name));
          expect(rasterise(polygons, window)).toEqual(spansOf(grid));
        },
      ),
      SEEDED,
    );
  });

  it('survives damage', () => expectToSurviveDamage(encodeText(CLEAN), readGlp));
});
