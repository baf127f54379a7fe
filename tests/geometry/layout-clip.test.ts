import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readLayout } from '../../src/formats/layout-file';
import { intersect } from '../../src/geometry/boolean';
import { extractClip } from '../../src/geometry/layout/clip';
import { previewPolygons } from '../../src/geometry/layout/preview';
import { summariseLayout } from '../../src/geometry/layout/summary';
import { boundingBox, boxPolygon, polygonArea, polygonContains } from '../../src/geometry/polygon';
import { hasKlayout, runKlayout } from '../support/klayout';
import { gds } from '../support/layout-bytes';

const areaOf = (polygons) => polygons.reduce((sum, polygon) => sum + polygonArea(polygon), 0);
const square = (left, bottom, size) => ({ left, bottom, right: left + size, top: bottom + size });
const dot = gds.cell('DOT', gds.square(1, 40));

/** 10¹² squares of 40 nm at a pitch of 100 nm. */
const memory = readLayout(
  gds.file([
    dot,
    gds.cell('BANK', gds.aref('DOT', 1000, 1000, [100, 0], [0, 100])),
    gds.cell('CHIP', gds.aref('BANK', 1000, 1000, [100_000, 0], [0, 100_000])),
  ]),
);

describe('choosing', () => {
  const library = readLayout(
    gds.file([
      gds.cell('INV', gds.square(2, 10), gds.square(10, 20), gds.square(2, 30, 5), gds.sref('GONE')),
      gds.cell('NAND', gds.aref('DOT', 2, 3, [50, 0], [0, 50]), gds.sref('DOT', -100, 0)),
      dot,
    ]),
  );

  it('lists the options when a choice is ambiguous or unknown', () => {
    const refusal = (choice) => expect(() => extractClip(library, choice));
    refusal({}).toThrow('2 top cells; choose one of "INV", "NAND".');
    refusal({ cell: 'XOR' }).toThrow('no cell "XOR"; choose one of "DOT", "INV", "NAND".');
    refusal({ cell: 'inv' }).toThrow('choose one of "INV".');
    refusal({ cell: 'INV' }).toThrow('choose one of 2/0, 2/5, 10/0.');
    refusal({ cell: 'INV', layer: '2' }).toThrow('choose one of 2/0, 2/5.');
    refusal({ cell: 'INV', layer: '1/0' }).toThrow('no shapes on layer 1/0; choose one of 2/0, 2/5, 10/0.');
    refusal({ cell: 'NAND', region: square(0, 0, -5) }).toThrow('is empty');
  });

  it('needs no more than settles it', () => {
    expect(areaOf(extractClip(library, { cell: 'INV', layer: '10' }))).toBe(400);
    expect(extractClip(library, { cell: 'NAND' })).toHaveLength(7);
    expect(extractClip(library, { cell: 'DOT', region: square(40, 0, 10) })).toEqual([]);
  });

  it('summarises the tree without flattening', () => {
    const { topCells, cells, missingCells } = summariseLayout(library);
    const boxNm = { left: -100, bottom: 0, right: 90, top: 140 };
    expect([topCells, missingCells]).toEqual([['INV', 'NAND'], ['GONE']]);
    expect(cells.at(-1)).toEqual({
      name: 'NAND',
      children: [{ name: 'DOT', count: 7 }],
      layers: [{ layer: '1/0', shapes: 7, boxNm }],
      boxNm,
    });
    expect(summariseLayout(memory).cells[1].layers[0].shapes).toBe(1e12);
  });
});

describe('extractClip', () => {
  it('snaps a finer unit with halves going down', () => {
    const ring = [-425, 35, 425, 35, 425, 1156, -425, 1156];
    const layout = readLayout(gds.file([gds.cell('A', gds.boundary(1, ring))], 0.0001));
    expect(boundingBox(extractClip(layout))).toEqual({ left: -43, bottom: 3, right: 42, top: 116 });
  });

  it('cuts a window out of a million million shapes', () => {
    const clip = extractClip(memory, { region: square(49_999_520, 7_099_520, 1000) });
    expect([clip.length, areaOf(clip)]).toEqual([11 * 11, 100 * 1600]);
  });

  it.runIf(hasKlayout)('matches KLayout in any region, before and after the index is built', () => {
    const place = fc.noBias(fc.integer({ min: -3000, max: 3000 }));
    const spots = fc.sample(fc.tuple(place, place), { seed: 1, numRuns: 400 });
    const bytes = gds.file([
      gds.cell('L', gds.boundary(1, [0, 0, 90, 0, 90, 20, 30, 20, 30, 60, 0, 60])),
      gds.cell(
        'BLOCK',
        spots.map(([x, y], i) => gds.sref('L', x, y, { angle: 90 * i, mirror: i % 3 === 0 })),
        spots.map(([y, x]) => gds.boundary(1, boxPolygon(square(x, y, 70)).outline)),
        gds.aref('L', 20, 15, [130, 40], [-50, 170], { magnification: 2 }),
      ),
      gds.cell('TOP', gds.sref('BLOCK', 200, -100, { angle: 90, mirror: true })),
    ]);
    const regions = spots.slice(0, 30).map(([x, y]) => square(x - 700, y - 700, 1400));
    const { result } = runKlayout(
      `
layout = pya.Layout()
layout.read(paths[0])
flat = pya.Region(layout.top_cell().begin_shapes_rec(layout.layer(1, 0)))
result = [(flat & pya.Region(pya.Box(*box))).area() for box in ${JSON.stringify(regions.map(Object.values))}]`,
      [bytes],
    );
    const layout = readLayout(bytes);
    expect(regions.map((region) => areaOf(extractClip(layout, { region })))).toEqual(result);
  });

  it('loses nothing near the border under any angle', () => {
    const layout = readLayout(
      gds.file([
        dot,
        gds.cell('ROW', gds.aref('DOT', 15, 12, [90, 25], [-30, 80], { angle: 20 })),
        gds.cell('TOP', gds.sref('ROW', 0, 0, { angle: 33, mirror: true, magnification: 1.7 })),
      ]),
    );
    const whole = previewPolygons(layout, { maxShapes: 1000 });
    expect(whole).toHaveLength(15 * 12);
    fc.assert(
      fc.property(fc.nat(2000), fc.nat(2000), (x, y) => {
        const region = square(x, y - 1000, 400);
        const found = previewPolygons(layout, { region, maxShapes: 1000 }).map(({ outline }) => `${outline}`);
        const lost = whole.filter(({ outline }) => !found.includes(`${outline}`));
        expect(areaOf(intersect(lost, [boxPolygon(region)]))).toBe(0);
        expect(found.length).toBeLessThan(40);
      }),
      { seed: 1, numRuns: 50 },
    );
  });
});

describe('previewPolygons', () => {
  it('gives the shapes themselves when they are few', () => {
    const preview = previewPolygons(memory, { region: square(-10, -10, 1000), maxShapes: 100 });
    expect(preview.map(polygonArea)).toEqual(new Array(100).fill(1600));
  });

  it('keeps within its allowance on a huge cell', () => {
    for (const maxShapes of [1, 10, 5000]) {
      const preview = previewPolygons(memory, { maxShapes });
      expect(preview.length).toBeLessThanOrEqual(maxShapes);
      expect(boundingBox(preview)).toEqual(square(0, 0, 99_999_940));
    }
  });

  it('covers crowded places, leaves empty ones, and draws large shapes in full', () => {
    const triangle = [50_000, 0, 90_000, 0, 90_000, 90_000];
    const layout = readLayout(
      gds.file([
        dot,
        gds.cell('A', gds.aref('DOT', 200, 200, [100, 0], [0, 100]), gds.boundary(1, triangle)),
      ]),
    );
    const preview = previewPolygons(layout, { maxShapes: 1000 });
    const covers = (x, y) => preview.some((polygon) => polygonContains(polygon, x, y));
    expect([covers(20, 20), covers(19_920, 19_920), covers(35_000, 10_000), covers(10_000, 60_000)]).toEqual([
      true,
      true,
      false,
      false,
    ]);
    expect(preview.map(({ outline }) => outline)).toContainEqual(triangle);
  });
});
