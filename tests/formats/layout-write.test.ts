import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { writeGdsii } from '../../src/formats/gdsii/write';
import { readLayout } from '../../src/formats/layout-file';
import { writeOasis } from '../../src/formats/oasis/write';
import { extractClip } from '../../src/geometry/layout/clip';
import { polygonArea, rectangle, solid, translate } from '../../src/geometry/polygon';
import { rasterise } from '../../src/geometry/spans';
import { hasKlayout, runKlayout } from '../support/klayout';
import { curvilinearMask, manhattanMask } from '../support/porous-masks';

const pixels = (polygons, x, y, sizeNm) => JSON.stringify(rasterise(polygons, { x, y, sizeNm }));
const LARGE_MASKS = [
  { mask: curvilinearMask(5, 90, 20), sizeNm: 1800 },
  { mask: manhattanMask(5, 110), sizeNm: 110 },
];

describe.each([
  ['GDSII', writeGdsii],
  ['OASIS', writeOasis],
])('writing %s', (_, write) => {
  it('round-trips masks with holes, wherever they lie', () => {
    const place = fc.integer({ min: -2e9, max: 2e9 });
    fc.assert(
      fc.property(fc.nat(), fc.boolean(), place, place, fc.nat(65_535), (seed, curved, x, y, layer) => {
        const mask = translate(curved ? curvilinearMask(seed, 10, 20) : manhattanMask(seed, 16), x, y);
        const layout = readLayout(write(mask, { cellName: 'CLIP', layer, datatype: 3 }));
        expect(pixels(extractClip(layout, { cell: 'CLIP', layer: `${layer}/3` }), x, y, 200)).toBe(
          pixels(mask, x, y, 200),
        );
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  it('round-trips a mask that has to be split', () => {
    for (const { mask, sizeNm } of LARGE_MASKS) {
      expect(pixels(extractClip(readLayout(write(mask))), 0, 0, sizeNm) === pixels(mask, 0, 0, sizeNm)).toBe(
        true,
      );
    }
  });

  it('makes a name legal, writes an empty mask, and refuses what the format cannot hold', () => {
    expect(readLayout(write([], { cellName: 'my µ mask' })).topCells[0].name).toBe('my___mask');
    expect(() => write([], { layer: 70_000 })).toThrow('layer must be a whole number');
    expect(() => write([rectangle(2 ** 31, 0, 1, 1)])).toThrow('2147483648 nm');
    expect(() => write([rectangle(0.5, 0, 1, 1)])).toThrow('0.5 nm');
  });

  it.runIf(hasKlayout)('gives KLayout the same geometry, within 4,000 vertices and without a warning', () => {
    const { result, log } = runKlayout(
      `
result = []
for path in paths:
    layout = pya.Layout()
    layout.read(path)
    polygons = [shape.polygon for shape in layout.cell('MASK').each_shape(layout.layer(1, 0))]
    rings = [[v for point in polygon.each_point_hull() for v in (point.x, point.y)] for polygon in polygons]
    result.append({'dbu': layout.dbu, 'rings': rings, 'area': sum(polygon.area2() for polygon in polygons) / 2})`,
      LARGE_MASKS.map(({ mask }) => write(mask)),
    );
    expect(log).toBe('');
    LARGE_MASKS.forEach(({ mask, sizeNm }, i) => {
      const { dbu, rings, area } = result[i];
      expect(dbu).toBeCloseTo(0.001, 15);
      expect(rings.length).toBeGreaterThan(mask.length);
      expect(Math.max(...rings.map((ring) => ring.length / 2 + 1))).toBeLessThanOrEqual(4000);
      expect(area).toBe(mask.reduce((sum, polygon) => sum + polygonArea(polygon), 0));
      expect(pixels(rings.map(solid), 0, 0, sizeNm) === pixels(mask, 0, 0, sizeNm)).toBe(true);
    });
  });
});

describe('the bytes written', () => {
  it('hold no trace of the time in GDSII', () => {
    const dates = new DataView(writeGdsii([]).buffer, 10, 24);
    expect([0, 2, 4, 6, 8, 10].map((at) => dates.getUint16(at))).toEqual([2000, 1, 1, 0, 0, 0]);
  });

  it('keep to the strict rules of OASIS', () => {
    const polygonRecord = (ring) => {
      const bytes = writeOasis([solid(ring)]);
      expect(bytes.at(-256)).toBe(2);
      return [...bytes.subarray(writeOasis([]).length - 256, -256)];
    };
    // Type, info, layer and datatype, then the point list's type and count.
    expect(polygonRecord([0, 0, 4, 0, 4, 2, 2, 2, 2, 2, 2, 4, 0, 4])).toEqual([
      21, 0x3b, 1, 0, 0, 4, 8, 4, 5, 4, 0, 0,
    ]);
    expect(polygonRecord([0, 0, 4, 0, 4, 4, 0, 4, 0, 2]).slice(4, 6)).toEqual([4, 4]);
  });
});
