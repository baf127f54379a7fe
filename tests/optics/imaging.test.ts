import { describe, expect, it } from 'vitest';
import { printSpans, simulateAerial } from '../../src/catalogue/evaluate';
import { rectangle, solid } from '../../src/geometry/polygon';
import { rasterise, spansContain } from '../../src/geometry/spans';
import { exactAerialImage } from '../../src/optics/aerial';
import { bandLimitedMask } from '../../src/optics/band-limited-mask';
import { AerialImage } from '../../src/optics/resist';
import { leadingKernels, packForRealMasks } from '../../src/optics/packing';
import { PRESETS } from '../../src/optics/presets';
import {
  abbeSystems,
  maxDifference,
  naiveIntensity,
  naiveSpectrum,
  randomKernels,
  socsSystems,
} from '../support/reference';

const ORIGIN = { x: 0, y: 0 };
const arf = PRESETS['arf-immersion'];
const withOptics = (optics, windowNm) => ({
  ...arf,
  windowNm,
  optics: { ...arf.optics, cornerDefocusNm: 0, ...optics },
});
const clipOf = (mask, process) => ({ target: mask, mask, process, windowOrigin: ORIGIN });
const grating = (pitchNm, windowNm) =>
  Array.from({ length: windowNm / pitchNm }, (_, i) => rectangle(i * pitchNm, 0, pitchNm / 2, windowNm));
const contrast = (data) => (Math.max(...data) - Math.min(...data)) / (Math.max(...data) + Math.min(...data));
const pixelsOf = (spans) =>
  Float64Array.from({ length: spans.length ** 2 }, (_, i) =>
    Number(spansContain(spans, i % spans.length, Math.floor(i / spans.length))),
  );
const LOPSIDED = [rectangle(5, 9, 31, 14), solid([40, 30, 70, 36, 52, 75]), rectangle(0, 60, 9, 20)];

describe('closed forms', () => {
  it.each([0, 120])('images a coherent grating by three beams, %d nm from focus', (defocusNm) => {
    const pitchNm = 200;
    const process = withOptics({ source: { shape: 'conventional', sigma: 0 }, defocusNm }, 600);
    const { data } = simulateAerial(clipOf(grating(pitchNm, 600), process), 75);
    const lag = ((2 * Math.PI * defocusNm) / 193) * (1.44 - Math.sqrt(1.44 ** 2 - (193 / pitchNm) ** 2));
    const expected = data.map((_, i) => {
      const first = (2 / Math.PI) * Math.sin((2 * Math.PI * 8 * ((i % 75) + 0.5)) / pitchNm);
      return 0.25 + first ** 2 + first * Math.cos(lag);
    });
    expect(maxDifference(data, expected)).toBeLessThan(1e-4);
  });

  it('has no contrast below λ/(NA(1+σ)), and some above it', () => {
    const source = { shape: 'conventional', sigma: 0.5 };
    const contrastAt = (pitchNm) =>
      contrast(
        simulateAerial(clipOf(grating(pitchNm, 4 * pitchNm), withOptics({ source }, 4 * pitchNm)), 32).data,
      );
    expect(193 / (1.35 * 1.5)).toBeCloseTo(95.3, 1);
    expect(contrastAt(94)).toBeLessThan(1e-6);
    expect(contrastAt(110)).toBeGreaterThan(0.1);
  });

  it.each(Object.keys(PRESETS))('gives 1 for a clear field under %s', (id) => {
    const process = { ...PRESETS[id], windowNm: PRESETS[id].windowNm / 4 };
    const clip = clipOf([rectangle(0, 0, process.windowNm, process.windowNm)], process);
    for (const focus of ['nominal', 'defocused']) {
      expect(maxDifference(simulateAerial(clip, 4, focus).data, new Array(16).fill(1))).toBeLessThan(1e-5);
    }
  });

  it('resolves with an x dipole only the lines that run along y', () => {
    const process = withOptics(
      { source: { shape: 'dipole', sigmaInner: 0.7, sigmaOuter: 0.9, openingDeg: 30, rotationDeg: 0 } },
      360,
    );
    const alongX = Array.from({ length: 4 }, (_, i) => rectangle(0, 90 * i, 360, 45));
    expect(contrast(simulateAerial(clipOf(grating(90, 360), process), 32).data)).toBeGreaterThan(0.8);
    expect(contrast(simulateAerial(clipOf(alongX, process), 32).data)).toBeLessThan(1e-3);
  });
});

describe('the scoring path', () => {
  it('has row 0 at the smallest y and column 0 at the smallest x', () => {
    const { data } = simulateAerial(clipOf([rectangle(600, 100, 100, 100)], withOptics({}, 800)), 8);
    expect(data.indexOf(Math.max(...data))).toBe(1 * 8 + 6);
  });

  it.each([36, 35, 7])('matches a naive SOCS sum on %d² samples', (size) => {
    const spans = rasterise(LOPSIDED, { ...ORIGIN, sizeNm: 80 });
    const kernels = randomKernels(9, 5, 1);
    const expected = naiveIntensity(naiveSpectrum(pixelsOf(spans), 9, false), socsSystems(kernels), size);
    for (const set of [kernels, packForRealMasks(kernels)]) {
      expect(
        maxDifference(
          new AerialImage(exactAerialImage(bandLimitedMask(spans, 9), set, arf), 80).sampledOn(size).data,
          expected,
        ),
      ).toBeLessThan(1e-5);
    }
  });

  it('stays within 0.5% of an Abbe sum over a far finer source, with the default kernels', () => {
    const points = [];
    for (let y = -0.895; y < 0.9; y += 0.01)
      for (let x = -0.895; x < 0.9; x += 0.01)
        if (Math.hypot(x, y) >= 0.6 && Math.hypot(x, y) <= 0.9) points.push({ x, y });
    const mask = [rectangle(40, 40, 60, 240), rectangle(160, 120, 160, 80)];
    const process = withOptics({ defocusNm: 50 }, 400);
    const pixels = pixelsOf(
      rasterise(
        mask.map(({ outline }) => solid(outline.map((v) => v / 20))),
        { ...ORIGIN, sizeNm: 20 },
      ),
    );
    const systems = abbeSystems(
      process.optics,
      50,
      400,
      points.map((point) => ({ ...point, weight: 1 / points.length })),
    );
    expect(
      maxDifference(
        simulateAerial(clipOf(mask, process), 8).data,
        naiveIntensity(naiveSpectrum(pixels, 11), systems, 8),
      ),
    ).toBeLessThan(0.005);
  });

  it.each([0.05, 0.25, 0.5])(
    'develops at %d the same pixels as a dense pass, across the border too',
    (threshold) => {
      const mask = [
        rectangle(0, 100, 90, 301),
        solid([200, 0, 501, 150, 260, 330]),
        rectangle(300, 420, 52, 52),
      ];
      const clip = clipOf(mask, { ...withOptics({}, 501), threshold });
      const printed = pixelsOf(printSpans(clip).nominal);
      const { data } = simulateAerial(clip, 501);
      expect(printed.reduce((a, b) => a + b)).toBeGreaterThan(10_000);
      expect(
        data.filter(
          (value, i) => Number(value >= threshold) !== printed[i] && Math.abs(value - threshold) > 1e-6,
        ),
      ).toHaveLength(0);
    },
  );

  it('keeps leading kernels in whole groups of four', () => {
    const kernels = randomKernels(3, 10, 2);
    expect([0.1, 0.8, 1].map((energy) => leadingKernels(kernels, energy).weights.length)).toEqual([4, 8, 10]);
  });
});
