import { encode } from 'fast-png';
import { describe, expect, it } from 'vitest';
import { readSourceFile, SOURCE_FORMATS } from '../../src/catalogue/source-file';
import { encodeText } from '../../src/formats/text';
import { litPixels } from '../../src/optics/freeform-source';

/** Bright at the top and half as bright at the right, so that any flip or turn shows. */
const GRID = [
  [0, 0, 1, 0, 0],
  [0, 0, 0, 0, 0],
  [0, 0, 0, 0.5, 0],
  [0, 0, 0, 0, 0],
  [0, 0, 0, 0, 0],
];
const POINTS = [
  { x: 0.5, y: 0, weight: 1 / 3 },
  { x: 0, y: 1, weight: 2 / 3 },
];
const SIGMAS = [-1, -0.5, 0, 0.5, 1];

const table = (rows: unknown[][], separator = ',') => rows.map((row) => row.join(separator)).join('\r\n');
const german = (rows: unknown[][]) => table(rows, ';').replaceAll('.', ',');
const labelled = (labels: unknown[], rows = GRID) => rows.map((row, i) => [labels[i], ...row]);
const read = (text: string) => readSourceFile('s.csv', encodeText(text));

describe('a source as CSV', () => {
  it.each([
    ['plain', table(GRID)],
    ['with semicolons, decimal commas and a byte-order mark', `\ufeff${german(GRID)}\r\n;;;;\r\n`],
    ['with quoted decimal commas', table(GRID).replace('0.5', '"0,5"')],
    ['with tabs', table(GRID, '\t')],
    ['with spaces and a comment', `# brightness\n${table(GRID, '  ')}`],
    ['with a title and a header in words', german([['My source'], [], [...'abcde'], ...GRID])],
    ['with a header of σ', german([SIGMAS, ...GRID])],
    ['with a header of indices', table([[0, 1, 2, 3, 4], ...GRID])],
    ['with notes at the right', table(GRID.map((row) => [...row, 'checked']))],
    ['with a column of words', table(labelled([...'abcde']))],
    ['with both headers of indices', table([['', 0, 1, 2, 3, 4], ...labelled([0, 1, 2, 3, 4])])],
    ['with σ falling', german([['y\\x', ...SIGMAS], ...labelled(SIGMAS.toReversed())])],
    ['with σ rising', table([[0, ...SIGMAS], ...labelled(SIGMAS, GRID.toReversed())])],
    ['in percent', table(GRID.map((row) => row.map((value) => `${100 * value}%`)))],
    ['blank outside the pupil', table(GRID.with(0, ['', '', 1, '', ''] as number[]))],
  ])('reads %s', (_, text) => expect(litPixels(read(text).source)).toEqual(POINTS));

  it('keeps the σ of headers that stop short of the rim', () => {
    const { source } = read(table([SIGMAS.map((sigma) => 0.8 * sigma), ...GRID]));
    expect(litPixels(source).map(({ x, y }) => [x, y])).toEqual([
      [0.4, 0],
      [0, 0.8],
    ]);
  });

  it('says how much light falls outside the pupil', () => {
    expect(read('1,0,0\n0,3,0\n0,0,0').notices).toEqual([expect.stringMatching(/25% of its light/)]);
  });

  it.each([
    ['0,0,0\n0,0,0\n0,0,0', /s.csv: the source is all dark/],
    ['1,0,1\n0,0,0\n1,0,1', /all dark inside the pupil/],
    [table(GRID.slice(0, 3)), /3 rows and 5 columns, but a source must be square/],
    ['0,1,0\n1,1\n0,1,0', /line 2 has 2 values, but line 1 has 3/],
    ['0,1,0\n1,x,1\n0,1,0', /line 2, column 2: "x" is not a number/],
    ['0,1,0\n1,-1,1\n0,1,0', /line 2, column 2: .*negative/],
    ['0,1,0\n1,,1\n0,1,0', /row 2, column 2 .* blank/],
    ['0;800;0\n0;1.250;0\n0;0;0', /thousands/],
    ['1,1\n1,1', /at least 3 × 3/],
    ['', /no grid of numbers/],
  ])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));
});

describe('a source as PNG', () => {
  const image = (width: number, height: number, data: number[]) =>
    readSourceFile('s.png', encode({ width, height, depth: 8, channels: 1, data: Uint8Array.from(data) }));

  it('is read as it is seen', () => {
    const greys = GRID.flat().map((value) => 200 * value);
    expect(litPixels(image(5, 5, greys).source)).toEqual(POINTS);
  });

  it('must be square', () => {
    expect(() => image(4, 3, new Array(12).fill(9))).toThrow(/4 × 3 pixels, but a source must be square/);
  });
});

it.each(['csv', 'png'] as const)('a painted source comes back from %s unchanged', (extension) => {
  const { source } = read(table(GRID).replace('0.5', '0.1234'));
  expect(readSourceFile('s', SOURCE_FORMATS[extension].toBytes(source)).source).toEqual(source);
});
