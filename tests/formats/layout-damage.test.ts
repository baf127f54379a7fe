import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isInputError } from '../../src/core/errors';
import { writeGdsii } from '../../src/formats/gdsii/write';
import { isLayoutFile, readLayout } from '../../src/formats/layout-file';
import { writeOasis } from '../../src/formats/oasis/write';
import { extractClip } from '../../src/geometry/layout/clip';
import { inspectLayout } from '../../src/geometry/layout/inspect';
import { previewPolygons } from '../../src/geometry/layout/preview';
import { summariseLayout } from '../../src/geometry/layout/summary';
import { EVERY_GDSII_ELEMENT, EVERY_OASIS_RECORD, gds, oasis } from '../support/layout-bytes';
import { curvilinearMask } from '../support/porous-masks';

/** The message of the clear error that `action` ends in, if any. */
function refusalOf(action) {
  try {
    action();
    return undefined;
  } catch (error) {
    if (!isInputError(error)) throw error;
    expect(error.message).toMatch(/^[^\n]+\.$/);
    return error.message;
  }
}
const refusalToRead = (bytes) => refusalOf(() => readLayout(bytes));

const mask = curvilinearMask(1, 6, 20);
describe.each([
  ['a GDSII mask', writeGdsii(mask)],
  ['an OASIS mask', writeOasis(mask)],
  ['every GDSII element', EVERY_GDSII_ELEMENT],
  ['every OASIS record', EVERY_OASIS_RECORD],
  ['a gzipped file', gzipSync(EVERY_GDSII_ELEMENT)],
])('damaged copies of %s', (_, original) => {
  it('are refused wherever they are cut short', () => {
    for (let length = 0; length < original.length; length++) {
      expect(refusalToRead(original.subarray(0, length)), `${length} bytes`).toBeDefined();
    }
  });

  it('give a result or a clear error when bytes change', () => {
    const change = fc.noBias(
      fc.tuple(fc.nat(original.length - 1), fc.nat(255), fc.constantFrom(1, 1, 1, 0, 2)),
    );
    fc.assert(
      fc.property(fc.array(change, { minLength: 1, maxLength: 3 }), (changes) => {
        const values = [...original];
        for (const [at, byte, removed] of changes) values.splice(at, removed, byte);
        const bytes = Uint8Array.from(values);
        isLayoutFile(bytes);
        refusalOf(() => {
          const layout = readLayout(bytes);
          const [{ name, layers }] = [
            ...summariseLayout(layout).cells.toReversed(),
            { name: '', layers: [] },
          ];
          const choice = { cell: name, layer: layers[0]?.layer };
          previewPolygons(layout, { ...choice, maxShapes: 100 });
          extractClip(layout, { ...choice, region: { left: 0, bottom: 0, right: 500, top: 500 } });
          inspectLayout(layout);
        });
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('errors', () => {
  it('name the byte, the cell and the cause', () => {
    const bytes = gds.file([gds.cell('A', gds.square(1, 5))]);
    expect(refusalToRead(bytes.subarray(0, -20))).toBe(
      'byte 112, cell "A": the file ends inside its XY record.',
    );
    expect(refusalToRead(oasis.file([14, 'A', oasis.cblock([0, oasis.element(20, 0x03, 1, 0)])]))).toBe(
      'byte 1 of the CBLOCK at byte 25, cell "A": a record leaves out its width, and no earlier one gave it.',
    );
    expect(refusalToRead(gds.file([gds.cell('A'), gds.cell('A')]))).toBe('cell "A" is defined twice.');
    expect(refusalToRead(oasis.file([13, 4]))).toBe('no CELLNAME record gives cell number 4 a name.');
  });

  it('catch a gzip file whose content has changed', () => {
    const stored = gzipSync(EVERY_GDSII_ELEMENT, { level: 0 });
    stored[30] ^= 1;
    expect(refusalToRead(stored)).toMatch('checksum');
  });
});

describe('limits', () => {
  const dot = gds.cell('DOT', gds.square(1, 5));
  const chain = (levels) =>
    Array.from({ length: levels }, (_, i) =>
      gds.cell(`C${i}`, i > 0 ? gds.sref(`C${i - 1}`) : gds.square(1, 5)),
    );

  it('refuse cycles', () => {
    const cycle = gds.file([gds.cell('A', gds.sref('B')), gds.cell('B', gds.sref('A'))]);
    expect(refusalToRead(cycle)).toBe('cell "A" contains itself: "A" → "B" → "A".');
    expect(refusalToRead(oasis.file([14, 'A', oasis.element(17, 0x80, 'A')]))).toMatch('contains itself');
  });

  it('allow 256 levels and no more, in either order', () => {
    expect(extractClip(readLayout(gds.file(chain(256))))).toHaveLength(1);
    for (const cells of [chain(257), chain(5000).reverse()])
      expect(refusalToRead(gds.file(cells))).toMatch('256 levels');
  });

  it('refuse arrays of billions', () => {
    const array = gds.cell('A', gds.aref('DOT', 65_000, 65_000, [10, 0], [0, 10]));
    expect(refusalToRead(gds.file([dot, array]))).toMatch('4,225,000,000 members');
    const repeated = (...repetition) =>
      oasis.file([14, 'A', oasis.element(20, 0x67, 1, 0, 5, 5, repetition)]);
    expect(refusalToRead(repeated(1, 1e6, 1e6, 10, 10))).toMatch('the limit is 1,000,000,000');
    expect(refusalToRead(repeated(4, 4e9))).toMatch('ends inside a record');
  });

  it('refuse to flatten billions of shapes, even piled on one spot', () => {
    for (const pitch of [1, 0]) {
      const layout = readLayout(
        gds.file([
          dot,
          gds.cell('A', gds.aref('DOT', 1000, 1000, [pitch, 0], [0, pitch])),
          gds.cell('B', gds.aref('A', 1000, 1000, [pitch, 0], [0, pitch])),
        ]),
      );
      const region = { left: 1, bottom: 1, right: 900, top: 900 };
      expect(refusalOf(() => inspectLayout(layout))).toMatch('40,000,000 vertices');
      expect(refusalOf(() => extractClip(layout))).toMatch('choose a region');
      expect(refusalOf(() => extractClip(layout, { region }))).toMatch('choose a smaller region');
      expect(refusalOf(() => previewPolygons(layout, { maxShapes: 20_000 }))).toBeUndefined();
    }
  });

  it('give up a search that opens billions of instances and finds nothing', () => {
    const hollow = gds.cell('HOLLOW', gds.sref('DOT', -900, -900), gds.sref('DOT', 900, 900));
    const layout = readLayout(
      gds.file([dot, hollow, gds.cell('A', gds.aref('HOLLOW', 30_000, 30_000, [0, 0], [0, 0]))]),
    );
    const region = { left: 0, bottom: 0, right: 9, top: 9 };
    expect(refusalOf(() => extractClip(layout, { region }))).toMatch('holds too much');
  });

  it('refuse decompression bombs', () => {
    const zeros = Buffer.alloc(20e6);
    const packed = gzipSync(zeros);
    expect(
      refusalToRead(Buffer.concat([gzipSync(EVERY_GDSII_ELEMENT), ...new Array(100).fill(packed)])),
    ).toMatch('8 MB plus 100 times');
    const bomb = oasis.cblock([zeros]);
    expect(refusalToRead(oasis.file([bomb]))).toMatch('8 MB plus 100 times');
    expect(refusalToRead(oasis.file([oasis.cblock([zeros.subarray(0, 1e6)], 10)]))).toMatch(
      'the stated 10 bytes',
    );
    const squares = new Array(500).fill(oasis.cblock([Buffer.alloc(2e6, Buffer.of(20, 0))]));
    expect(refusalToRead(oasis.file([14, 'A', oasis.element(20, 0xc3, 1, 0, 5), squares]))).toMatch(
      '8 MB plus',
    );
    const block = oasis.cblock([zeros.subarray(0, 1e6)]);
    expect(refusalToRead(gzipSync(oasis.file(new Array(10_000).fill(block))))).toMatch('8 MB plus 100 times');
  });

  it('refuse a small file that spreads thousands of layers over thousands of cells', () => {
    const squares = Array.from({ length: 9000 }, (_, layer) => oasis.element(20, 0xc3, layer, 0, 5));
    const parents = Array.from({ length: 9000 }, (_, i) => [14, `P${i}`, oasis.element(17, 0x80, 'A')]);
    expect(refusalToRead(oasis.file([14, 'A', squares, parents]))).toMatch(
      'the limit for a file of this size',
    );
  });

  it('refuse a small file that repeats a long point list', () => {
    const zigzag = Array.from({ length: 5000 }, (_, i) => oasis.delta(1, i % 2 ? 5 : -4));
    const again = new Array(50_000).fill(oasis.element(21, 0));
    const bytes = oasis.file([14, 'A', oasis.element(21, 0x23, 1, 0, 4, 5000, zigzag), again]);
    expect(refusalToRead(bytes)).toMatch('the limit for a file of this size');
  });
});
