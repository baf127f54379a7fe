import { expect, test } from 'vitest';
import { cellRows } from '../../src/app/picker/cell-rows';
import { largestClipNm, windowVerdict } from '../../src/app/picker/window-verdict';
import { fittingWindowNm } from '../../src/catalogue/placement';
import { importKernels } from '../../src/catalogue/process-file';
import { glpLevels } from '../../src/formats/glp';
import { encodeText } from '../../src/formats/text';
import { rectangle } from '../../src/geometry/polygon';
import { PRESETS } from '../../src/optics/presets';
import { validateProcess } from '../../src/optics/process';
import { kernelFiles } from '../support/kernel-files';

const strip = (widthNm: number) => ({ left: 0, bottom: 0, right: widthNm, top: 10 });

test.each([...Object.values(PRESETS), importKernels('kernels', kernelFiles())])(
  'under $name the picker refuses just what the process would',
  (process) => {
    const sideNm = largestClipNm(process);
    const fitted = (nm: number) =>
      validateProcess({
        ...process,
        windowNm: Math.max(nm, fittingWindowNm([rectangle(0, 0, nm, 10)], process)),
      });
    expect(() => fitted(sideNm)).not.toThrow();
    expect(() => fitted(sideNm + 1)).toThrow();
    expect(windowVerdict(strip(process.windowNm), process).level).toBe('fine');
    expect(windowVerdict(strip(sideNm), process).level).toBe(
      process.optics.kind === 'physical' ? 'slow' : 'fine',
    );
    expect(windowVerdict(strip(sideNm + 1), process).level).toBe('refused');
  },
);

test('the tree unfolds one place of a shared cell, and a search puts the exact name first', () => {
  const cell = (name: string, ...children: string[]) => ({
    name,
    children: children.map((child) => ({ name: child, count: 2 })),
    layers: [],
    boxNm: undefined,
  });
  const summary = {
    topCells: ['TOP'],
    cells: [cell('A_INV', 'INV'), cell('INV', 'via'), cell('TOP', 'A_INV', 'INV'), cell('via')],
  };
  const shown = (unfolded: string[], search = '') =>
    cellRows(summary, new Set(unfolded), search).map(({ depth, cell }) => `${depth} ${cell.name}`);
  expect(shown(['0', '0.0', '0.1'])).toEqual(['0 TOP', '1 A_INV', '2 INV', '1 INV', '2 via']);
  expect(shown([], ' inv')).toEqual(['0 INV', '0 A_INV']);
  expect(shown([], '.*')).toEqual([]);
});

test('the levels of a GLP file are listed by cell', () => {
  const text = 'CELL a\nRECT N M1 0 0 5 5\nrect N m1 9 0 5 5\nCELL B\nRECT N M1 0 0 5 5';
  expect(glpLevels(encodeText(text))).toEqual([
    { cell: 'A', layer: 'M1', shapes: 2 },
    { cell: 'B', layer: 'M1', shapes: 1 },
  ]);
});
