import fc from 'fast-check';
import { crc32, deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { traceBitmap } from '../../src/formats/bitmap';
import { readNetpbm } from '../../src/formats/netpbm';
import { readPng } from '../../src/formats/png/read';
import { writePng } from '../../src/formats/png/write';
import { encodeText } from '../../src/formats/text';
import { boundingBox } from '../../src/geometry/polygon';
import { rasterise } from '../../src/geometry/spans';
import { expectToSurviveDamage, SEEDED } from '../support/damage';
import { bitmapOf, inverted, packSamples, pixelGrids, spansOf } from '../support/pixels';

const FEW = { ...SEEDED, numRuns: 25 };
const GRID = Array.from({ length: 9 }, (_, y) => Array.from({ length: 11 }, (_, x) => (x * y) % 3 === 1));
const uint32 = (value: number) => packSamples([value], 32);

function pngFile(chunks: Record<string, ArrayLike<number>>): Uint8Array {
  const parts = Object.entries({ ...chunks, IEND: [] }).map(([type, content]) => {
    const body = Buffer.concat([Buffer.from(type), Uint8Array.from(content)]);
    return Buffer.concat([Buffer.from(uint32(content.length)), body, Buffer.from(uint32(crc32(body)))]);
  });
  return new Uint8Array(Buffer.concat([Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), ...parts]));
}

/** The standard's own picture of which pass each pixel of a tile belongs to. */
const ADAM7_TILE = [
  '16462646',
  '77777777',
  '56565656',
  '77777777',
  '36463646',
  '77777777',
  '56565656',
  '77777777',
];

/** Rows take the five filters in turn. */
function filterRows(rows: number[][], back: number): number[] {
  return rows.flatMap((row, y) => {
    const predicted = row.map((_, i) => {
      const [a, b, c] = [row[i - back] ?? 0, rows[y - 1]?.[i] ?? 0, rows[y - 1]?.[i - back] ?? 0];
      const [nearest] = [a, b, c].sort((p, q) => Math.abs(a + b - c - p) - Math.abs(a + b - c - q));
      return [0, a, b, (a + b) >> 1, nearest][(y + 4) % 5];
    });
    return [(y + 4) % 5, ...row.map((value, i) => value - predicted[i])];
  });
}

function scanlines(
  grid: boolean[][],
  depth: number,
  interlace: number,
  dark: number[],
  bright: number[],
): number[] {
  return [...(interlace ? '1234567' : '*')].flatMap((pass) => {
    const rows = grid
      .map((row, y) => row.filter((_, x) => pass === '*' || ADAM7_TILE[y % 8][x % 8] === pass))
      .filter((row) => row.length > 0)
      .map((row) =>
        packSamples(
          row.flatMap((pixel) => (pixel ? bright : dark)),
          depth,
        ),
      );
    return filterRows(rows, Math.ceil((depth * dark.length) / 8));
  });
}

const header = (width: number, height: number, depth = 8, colour = 0, interlace = 0) => [
  ...uint32(width),
  ...uint32(height),
  depth,
  colour,
  0,
  0,
  interlace,
];

describe('PNG', () => {
  const grey = (depth: number) => [2 ** (depth - 1) - 1, 2 ** (depth - 1)];
  const kinds = [
    ...[1, 2, 4, 8, 16].map((depth) => ({
      colour: 0,
      depth,
      dark: [grey(depth)[0]],
      bright: [grey(depth)[1]],
      extra: {},
    })),
    ...[1, 2, 4, 8].map((depth) => ({
      colour: 3,
      depth,
      dark: [1],
      bright: [0],
      extra: { PLTE: [250, 250, 0, 0, 0, 255] },
    })),
    { colour: 3, depth: 8, dark: [0], bright: [1], extra: { PLTE: Array(6).fill(255), tRNS: [0] } },
    { colour: 0, depth: 8, dark: [255], bright: [200], extra: { tRNS: [0, 255] } },
    {
      colour: 2,
      depth: 8,
      dark: [255, 255, 9],
      bright: [255, 255, 8],
      extra: { tRNS: [0, 255, 0, 255, 0, 9] },
    },
    ...[8, 16].flatMap((depth) => {
      const full = 2 ** depth - 1;
      return [
        { colour: 2, depth, dark: [full, 0, 7], bright: [3, full, 0], extra: {} },
        { colour: 4, depth, dark: [full, 5], bright: [full - 9, full], extra: {} },
        { colour: 6, depth, dark: [full, full, full, 0], bright: [full, full, 0, full], extra: {} },
      ];
    }),
  ];

  it.each(kinds)(
    'reads colour type $colour at $depth bits, interlaced or not',
    ({ colour, depth, dark, bright, extra }) => {
      fc.assert(
        fc.property(pixelGrids(), fc.nat(1), (grid, interlace) => {
          const IDAT = deflateSync(Uint8Array.from(scanlines(grid, depth, interlace, dark, bright)));
          const IHDR = header(grid[0].length, grid.length, depth, colour, interlace);
          expect(readPng(pngFile({ IHDR, ...extra, IDAT }))).toEqual(bitmapOf(grid));
        }),
        FEW,
      );
    },
  );

  it('round-trips through polygons from either origin', () => {
    fc.assert(
      fc.property(
        pixelGrids({ square: true }),
        fc.constantFrom('top' as const, 'bottom' as const),
        (grid, origin) => {
          const [bytes, window] = [writePng(spansOf(grid), origin), { x: -5, y: 40, sizeNm: grid.length }];
          const shown = origin === 'top' ? grid.toReversed() : grid;
          expect(readPng(bytes, true)).toEqual(bitmapOf(inverted(shown)));
          expect(rasterise(traceBitmap(readPng(bytes), 1, origin, window), window)).toEqual(spansOf(grid));
        },
      ),
      SEEDED,
    );
  });

  it('survives damage, even under correct checksums', () => {
    const [IHDR, raw] = [header(11, 9, 2, 3, 1), Uint8Array.from(scanlines(GRID, 2, 1, [0], [1]))];
    const chunks = { IHDR, PLTE: [0, 0, 0, 255, 255, 255], IDAT: deflateSync(raw) };
    expectToSurviveDamage(pngFile(chunks), readPng);
    expectToSurviveDamage(Uint8Array.from(IHDR), (bytes) => readPng(pngFile({ ...chunks, IHDR: bytes })));
    expectToSurviveDamage(new Uint8Array(chunks.IDAT), (IDAT) => readPng(pngFile({ ...chunks, IDAT })));
    expectToSurviveDamage(raw, (bytes) => readPng(pngFile({ ...chunks, IDAT: deflateSync(bytes) })));
  });

  it('refuses giants, bombs and noise', () => {
    const bomb = deflateSync(new Uint8Array(200e6));
    const stripes = deflateSync(new Uint8Array(2048 * 257).map((_, i) => (i % 257 ? 0x55 : 0)));
    expect(() => readPng(pngFile({ IHDR: header(1e9, 1e9), IDAT: bomb }))).toThrow('limit of 16384');
    expect(() => readPng(pngFile({ IHDR: header(16_384, 16_384, 16, 6), IDAT: bomb }))).toThrow(
      'limit of 512 MB',
    );
    expect(() => readPng(pngFile({ IHDR: header(8, 8), IDAT: bomb }))).toThrow('more data than');
    expect(() => readPng(pngFile({ IHDR: header(2048, 2048, 1), IDAT: stripes }))).toThrow('dither');
  });
});

describe('PBM and PGM', () => {
  const plain = (magic: string, tail: string, cell: (pixel: boolean) => string) => (grid: boolean[][]) =>
    encodeText(
      `${magic}\n# note\n${grid[0].length} ${grid.length}${tail}\n${grid.map((row) => row.map(cell).join('')).join('\r\n')}`,
    );
  const raw =
    (magic: string, tail: string, depth: number, [dark, bright]: number[]) =>
    (grid: boolean[][]) =>
      Uint8Array.from([
        ...encodeText(`${magic} #note\n${grid[0].length}\t${grid.length}${tail}\n`),
        ...grid.flatMap((row) =>
          packSamples(
            row.map((pixel) => (pixel ? bright : dark)),
            depth,
          ),
        ),
      ]);

  describe.each([
    ['plain PBM', plain('P1', '', (pixel) => (pixel ? '0' : '1'))],
    ['plain PGM', plain('P2', ' 15', (pixel) => (pixel ? '8 ' : '7 '))],
    ['raw PBM', raw('P4', '', 1, [1, 0])],
    ['raw PGM whose dark pixels are line feeds', raw('P5', ' 255', 8, [10, 128])],
    ['raw PGM with a CRLF header', raw('P5', ' 1\r', 8, [0, 1])],
    ['raw 16-bit PGM', raw('P5', ' 1000', 16, [255, 512])],
  ])('%s', (_, write) => {
    it('is read as it shows', () => {
      fc.assert(
        fc.property(pixelGrids(), (grid) => {
          expect(readNetpbm(write(grid))).toEqual(bitmapOf(grid));
          expect(readNetpbm(write(grid), true)).toEqual(bitmapOf(inverted(grid)));
        }),
        FEW,
      );
    });
    it('is refused when cut short', () => expect(() => readNetpbm(write(GRID).slice(0, -4))).toThrow('ends'));
    it('survives damage', () => expectToSurviveDamage(write(GRID), readNetpbm));
  });
});

it.each([
  [8, { left: 100, bottom: 32, right: 132, top: 64 }],
  [2.5, { left: 100, bottom: 10, right: 110, top: 20 }],
  [0.25, { left: 100, bottom: 1, right: 101, top: 2 }],
])('traces pixels of %s nm', (pixelNm, box) => {
  const topLeftQuarter = Array.from({ length: 8 }, (_, y) =>
    Array.from({ length: 8 }, (_, x) => x < 4 && y < 4),
  );
  expect(boundingBox(traceBitmap(bitmapOf(topLeftQuarter), pixelNm, 'top', { x: 100, y: 0 }))).toEqual(box);
});
