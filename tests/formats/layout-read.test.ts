import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isLayoutFile, readLayout } from '../../src/formats/layout-file';
import { extractClip } from '../../src/geometry/layout/clip';
import { inspectLayout } from '../../src/geometry/layout/inspect';
import { polygonArea } from '../../src/geometry/polygon';
import { expectSameLayers } from '../support/inspections';
import { hasKlayout, klayoutInspect, runKlayout } from '../support/klayout';
import { EVERY_GDSII_ELEMENT, EVERY_OASIS_RECORD, gds, oasis } from '../support/layout-bytes';

const inspect = (bytes) => inspectLayout(readLayout(bytes));

function expectKlayoutAgrees(files, tolerance) {
  klayoutInspect(files).forEach((expected, i) => expectSameLayers(inspect(files[i]), expected, tolerance));
}

describe('recognising a layout', () => {
  it('goes by content, gzipped or not', () => {
    for (const bytes of [EVERY_GDSII_ELEMENT, EVERY_OASIS_RECORD]) {
      expect([isLayoutFile(bytes), isLayoutFile(gzipSync(bytes))]).toEqual([true, true]);
    }
    for (const other of [
      Buffer.alloc(0),
      Buffer.from('BEGIN'),
      gzipSync('BEGIN'),
      Buffer.of(0x1f, 0x8b, 1, 2, 3),
    ]) {
      expect(isLayoutFile(other)).toBe(false);
    }
    expect(() => readLayout(gzipSync('BEGIN'))).toThrow('neither GDSII nor OASIS');
  });

  it('reads through padding and through several gzip members', () => {
    const noise = Uint8Array.from(fc.sample(fc.noBias(fc.nat(255)), { seed: 1, numRuns: 50_000 }));
    for (const bytes of [EVERY_GDSII_ELEMENT, EVERY_OASIS_RECORD]) {
      const members = [bytes.subarray(0, 5), bytes.subarray(5), noise, noise, ''].map((part) =>
        gzipSync(part),
      );
      const packed = Buffer.concat(members);
      expect(isLayoutFile(packed)).toBe(true);
      for (const file of [
        packed,
        ...[bytes, packed, gzipSync(bytes)].map((part) => Buffer.concat([part, Buffer.alloc(2048)])),
      ]) {
        expect(inspect(file)).toEqual(inspect(bytes));
      }
    }
  });
});

describe('reading', () => {
  it('counts what has no area', () => {
    expect(readLayout(EVERY_GDSII_ELEMENT).skipped).toEqual({
      texts: 1,
      nodes: 1,
      properties: 1,
      extensions: 0,
    });
    expect(readLayout(EVERY_OASIS_RECORD).skipped).toEqual({
      texts: 2,
      nodes: 0,
      properties: 3,
      extensions: 2,
    });
  });

  it('joins a boundary that is spread over several XY records', () => {
    const boundary = gds.longBoundary(1, [0, 0, 90, 0, 90, 20], [20, 20, 20, 70, 0, 70, 0, 0]);
    expect(inspect(gds.file([gds.cell('A', boundary)])).cells.A['1/0']).toEqual([2800, 0, 0, 90, 70]);
  });

  it('draws a large circle to within a unit', () => {
    const [disc] = extractClip(readLayout(oasis.file([14, 'A', oasis.element(27, 0x23, 1, 0, 5000)])));
    expect(Math.abs(Math.sqrt(polygonArea(disc) / Math.PI) - 5000)).toBeLessThan(0.5);
  });

  it('keeps names that are markup, formulas or special to JavaScript as text', () => {
    const names = ['<script>', '=1+1', '__proto__', 'µ'];
    const { top_cells, cells } = inspect(gds.file(names.map((name) => gds.cell(name, gds.square(1, 2)))));
    expect(top_cells).toEqual(names);
    expect(Object.keys(JSON.parse(JSON.stringify(cells)))).toEqual(names);
  });
});

describe.runIf(hasKlayout)('reading, against KLayout', () => {
  it('agrees on every GDSII element and every OASIS record', () => {
    expectKlayoutAgrees([EVERY_GDSII_ELEMENT, EVERY_OASIS_RECORD], 0.002);
  });

  it('agrees on paths that turn sharply, double back or have short legs', () => {
    const spine = (step) =>
      fc
        .array(step, { maxLength: 5 })
        .map((steps) => steps.reduce((xy, [x, y]) => [...xy, xy.at(-2) + x, xy.at(-1) + y], [-300, 200]));
    const length = fc.noBias(fc.integer({ min: -3000, max: 3000 }));
    const level = fc.tuple(length, fc.boolean()).map(([d, upright]) => (upright ? [0, d] : [d, 0]));
    const style = fc.record({
      type: fc.constantFrom(0, 1, 2, 4),
      width: fc.integer({ min: 800, max: 1600 }),
      start: fc.nat(500),
      end: fc.nat(500),
    });
    const paths = fc.sample(fc.tuple(fc.oneof(spine(level), spine(fc.tuple(length, length))), style), {
      seed: 1,
      numRuns: 300,
    });
    expectKlayoutAgrees(
      [
        gds.file([
          gds.cell(
            'A',
            paths.map(([points, how], i) => gds.path(i, points, how)),
          ),
        ]),
      ],
      0.01,
    );
  });

  it('agrees on nested, mirrored, magnified and skewed arrays, also once KLayout has packed them as OASIS', () => {
    const vector = fc.tuple(fc.integer({ min: -9000, max: 9000 }), fc.integer({ min: -9000, max: 9000 }));
    const how = fc.record({
      mirror: fc.boolean(),
      angle: fc.constantFrom(0, 90, 180, 270, -90, 17.5, 45),
      magnification: fc.constantFrom(1, 1, 2, 0.5),
    });
    const array = fc.tuple(
      fc.integer({ min: 1, max: 3 }),
      fc.integer({ min: 1, max: 3 }),
      vector,
      vector,
      how,
    );
    const files = fc
      .sample(fc.tuple(array, array, how), { seed: 2, numRuns: 16 })
      .map(([inner, outer, single]) =>
        gds.file([
          gds.cell('LEAF', gds.boundary(1, [0, 0, 4000, 0, 4000, 1000, 1000, 1000, 1000, 3000, 0, 3000])),
          gds.cell('MIDDLE', gds.aref('LEAF', ...inner)),
          gds.cell('TOP', gds.aref('MIDDLE', ...outer), gds.sref('MIDDLE', 700, -900, single)),
        ]),
      );
    const { result } = runKlayout(
      `
options = pya.SaveLayoutOptions()
options.format, options.oasis_compression_level = 'OASIS', 10
options.oasis_write_cblocks = options.oasis_strict_mode = True
result = []
for path in paths:
    layout = pya.Layout()
    layout.read(path)
    if len(result) % 2: layout.top_cell().flatten(True)
    layout.write(path, options)
    result.append(open(path, 'rb').read().hex())`,
      files,
    );
    expectKlayoutAgrees([...files, ...result.map((hex) => Buffer.from(hex, 'hex'))], 0.002);
  });
});
