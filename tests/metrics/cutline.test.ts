import { describe, expect, test } from 'vitest';
import { previewPrint } from '../../src/catalogue/evaluate';
import { rectangle } from '../../src/geometry/polygon';
import type { Field } from '../../src/geometry/window';
import { measureCutline } from '../../src/metrics/cutline';
import { PRESETS } from '../../src/optics/presets';

const window = { x: -300, y: 1000, sizeNm: 1200 };
const process = { threshold: 0.4, doseSpread: 0.05 };
const line = (x0: number, y0: number, x1: number, y1: number) => ({
  from: { x: x0, y: y0 },
  to: { x: x1, y: y1 },
});

/** 0.5 + amplitude · cos, with `across` and `up` periods in the window and a crest through its corner. */
function wave(amplitude: number, across: number, up: number, size = 48): Field {
  const data = Float32Array.from({ length: size ** 2 }, (_, i) => {
    const cycles = (across * ((i % size) + 0.5) + up * (Math.floor(i / size) + 0.5)) / size;
    return 0.5 + amplitude * Math.cos(2 * Math.PI * cycles);
  });
  return { size, data };
}

const waves = (across: number, up: number) => ({
  window,
  aerial: wave(0.4, across, up),
  defocusedAerial: wave(0.25, across, up),
});
const halfPhase = (amplitude: number, dose: number) =>
  Math.acos((process.threshold / dose - 0.5) / amplitude);

describe('a cosine image', () => {
  // Six to ten samples a period, at which a cubic's edges are off by a tenth of a nanometre.
  test.each([
    { name: 'along x', across: 6, up: 0, cut: line(-200, 1234, 800, 1234), pitchNm: 200, count: 5 },
    { name: 'down y', across: 0, up: 6, cut: line(7, 2100, 7, 1100), pitchNm: 200, count: 5 },
    {
      name: 'square to slanted fringes',
      across: 3,
      up: 4,
      cut: line(-228, 1096, 348, 1864),
      pitchNm: 240,
      count: 4,
    },
    {
      name: 'at a slant to the fringes',
      across: 6,
      up: 0,
      cut: line(-200, 1100, 400, 1900),
      pitchNm: 1000 / 3,
      count: 3,
    },
  ])('gives the closed-form CD and NILS $name', ({ across, up, cut, pitchNm, count }) => {
    const { features, positionsNm, intensities } = measureCutline(cut, waves(across, up), [], process);
    const phase = halfPhase(0.4, 1);
    expect(features).toHaveLength(count);
    features.forEach((feature, i) => {
      expect((feature.startNm + feature.endNm) / 2).toBeCloseTo((i + 0.5) * pitchNm, 2);
      expect(feature.cdNm).toBeCloseTo((pitchNm * phase) / Math.PI, 2);
      expect(feature.outerCdNm).toBeCloseTo((pitchNm * halfPhase(0.4, 1.05 ** 2)) / Math.PI, 2);
      expect(feature.innerCdNm).toBeCloseTo((pitchNm * halfPhase(0.25, 0.95 ** 2)) / Math.PI, 2);
      for (const nils of [feature.startNils, feature.endNils, feature.nils])
        expect(nils).toBeCloseTo((2 * phase * 0.4 * Math.sin(phase)) / process.threshold, 2);
    });
    const errors = positionsNm.map(
      (s, i) => intensities.nominal[i] - 0.5 + 0.4 * Math.cos((2 * Math.PI * s) / pitchNm),
    );
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-4);
  });

  test('has no CD where the line ends inside a feature, and stops at the window', () => {
    const { features, startNm, endNm } = measureCutline(
      line(-1000, 1500, 100, 1500),
      waves(6, 0),
      [],
      process,
    );
    expect([startNm, endNm]).toEqual([700, 1100]);
    expect(features.map(({ cdNm, nils }) => [cdNm !== undefined, nils !== undefined])).toEqual([
      [false, false],
      [true, true],
      [false, false],
    ]);
  });

  test('has a CD of zero at a corner that does not print', () => {
    const { features } = measureCutline(line(-200, 1500, 0, 1500), waves(6, 0), [], {
      ...process,
      threshold: 0.8,
    });
    expect(features).toMatchObject([{ innerCdNm: 0, targetCdNm: 0 }]);
  });
});

test('target edges are those of the union, holes included', () => {
  const ring = {
    outline: rectangle(200, 1100, 300, 300).outline,
    holes: [rectangle(250, 1150, 100, 100).outline],
  };
  const diamond = { outline: [600, 1200, 650, 1150, 700, 1200, 650, 1250], holes: [] };
  const shapes = [
    rectangle(-150, 1100, 60, 200),
    rectangle(-90, 1150, 40, 200),
    rectangle(-100, 1190, 20, 20),
    ring,
    diamond,
  ];
  const { target, features } = measureCutline(line(-200, 1200, 800, 1200), waves(6, 0), shapes, process);
  expect(target.flatMap(({ startNm, endNm }) => [startNm, endNm])).toEqual([
    50, 150, 400, 450, 550, 700, 800, 900,
  ]);
  expect(features[0].targetCdNm).toBe(100);
});

test('a line with no length or outside the window is refused', () => {
  const cut =
    (...ends: Parameters<typeof line>) =>
    () =>
      measureCutline(line(...ends), waves(6, 0), [], process);
  expect(cut(5, 1100, 5, 1100)).toThrow(/no length/);
  expect(cut(0, 0, 500, 0)).toThrow(/outside the window, which spans x from -300 to 900 nm/);
  expect(cut(-900, 1100, -200, 2900)).toThrow(/outside the window/);
});

test('a grating in coherent light prints as its three orders say', () => {
  const dry = PRESETS['arf-dry'];
  const optics = { ...dry.optics, source: { shape: 'conventional', sigma: 0 } } as const;
  const coherent = { ...dry, optics, windowNm: 1200, threshold: 0.3 };
  const target = [0, 1, 2, 3].map((i) => rectangle(75 + 300 * i, 0, 150, 1200));
  const print = previewPrint({ target, mask: target, process: coherent, windowOrigin: { x: 0, y: 0 } });
  const { features } = measureCutline(line(0, 600, 1200, 600), print, target, coherent);
  // The field is 1/2 + (2/π) cos φ.
  const phase = Math.acos(((Math.sqrt(0.3) - 0.5) * Math.PI) / 2);
  expect(features).toHaveLength(4);
  for (const { cdNm, nils, targetCdNm } of features) {
    expect(targetCdNm).toBe(150);
    expect(cdNm).toBeCloseTo((300 * phase) / Math.PI, 2);
    expect(nils).toBeCloseTo((8 * phase * Math.sin(phase)) / (Math.PI * Math.sqrt(0.3)), 2);
  }
});
