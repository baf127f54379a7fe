import { expect } from 'vitest';

/** Manhattan layers must agree exactly; slanted ones in area and in each side, to a share of their size. */
export function expectSameLayers(actual, expected, tolerance = 0.01) {
  expect(actual.dbu_um).toBe(expected.dbu_um);
  expect(actual.top_cells).toEqual(expected.top_cells);
  for (const cell of expected.top_cells) {
    expect(Object.keys(actual.cells[cell]).sort()).toEqual(Object.keys(expected.cells[cell]).sort());
    for (const [layer, wanted] of Object.entries(expected.cells[cell])) {
      const found = actual.cells[cell][layer];
      const label = `${cell} ${layer}: ${found} against ${wanted}`;
      if (!expected.approx?.[cell]?.includes(layer)) expect(found, label).toEqual(wanted);
      const [area, left, bottom, right, top] = wanted;
      [area, right - left, top - bottom, right - left, top - bottom].forEach((size, i) => {
        expect(Math.abs(found[i] - wanted[i]), label).toBeLessThanOrEqual(tolerance * size);
      });
    }
  }
}
