import { describe, expect, it } from 'vitest';
import { evaluateMask, simulateAerial } from '../../src/catalogue/evaluate';
import { rectangle, solid } from '../../src/geometry/polygon';
import { rasterise } from '../../src/geometry/spans';
import { AbbeImager } from '../../src/optics/abbe';
import { pupilFill, sampleFreeform, symmetricPixels } from '../../src/optics/freeform-source';
import { PRESETS } from '../../src/optics/presets';
import { validateProcess } from '../../src/optics/process';
import { toFreeform } from '../../src/optics/source';
import { fringeZernike } from '../../src/optics/zernike';
import { maxDifference, randomValues } from '../support/reference';

const arf = PRESETS['arf-immersion'];
const COHERENT = { shape: 'conventional', sigma: 0 };
const EXACT = { kernelEnergy: 1, maxKernels: 1024, cornerDefocusNm: 0 };
const processOf = (windowNm, optics, rest) => ({
  ...arf,
  windowNm,
  ...rest,
  optics: { ...arf.optics, ...EXACT, ...optics },
});
const clipOf = (mask, process) => ({ target: mask, mask, process, windowOrigin: { x: 0, y: 0 } });
const bySocs = (mask, process, size = 32) => simulateAerial(clipOf(mask, process), size).data;
const byAbbe = (mask, process, size = 32) =>
  new AbbeImager(rasterise(mask, { x: 0, y: 0, sizeNm: process.windowNm }), process)
    .at(process.optics.defocusNm)
    .sampledOn(size).data;
/** One period of equal lines and spaces, the line centred in the window. */
const line = (pitchNm) => [rectangle(pitchNm / 4, 0, pitchNm / 2, pitchNm)];
const pixelSource = (size, lit) => ({
  shape: 'freeform',
  size,
  values: Array.from({ length: size * size }, (_, i) => lit[i] ?? 0),
});
const LOPSIDED = [rectangle(20, 30, 130, 60), solid([170, 120, 290, 140, 200, 280])];
const RAGGED = pixelSource(7, randomValues(49, 1));

/** The mean of a row, and the amplitude and place of its first harmonic's peak, in periods. */
function harmonic(image, size = 32) {
  const row = [...image.subarray(0, size)];
  const [re, im] = [Math.cos, Math.sin].map((wave) =>
    row.reduce((sum, v, x) => sum + (2 * v * wave((2 * Math.PI * (x + 0.5)) / size)) / size, 0),
  );
  return {
    mean: row.reduce((a, b) => a + b) / size,
    amplitude: Math.hypot(re, im),
    peak: (Math.atan2(im, re) / (2 * Math.PI) + 1) % 1,
  };
}

describe('Abbe imaging and untruncated SOCS', () => {
  const aberrations = [
    { zernike: 7, waves: 0.05 },
    { zernike: 6, waves: -0.03 },
  ];
  it.each([
    ['an annular source', {}, {}],
    ['a ragged source with aberrations and defocus', { source: RAGGED, aberrations, defocusNm: 60 }, {}],
    ...['unpolarised', 'x', 'te', 'tm'].map((polarisation) => [
      `${polarisation} light`,
      { source: RAGGED, imaging: 'vector', polarisation, defocusNm: -40 },
      {},
    ]),
    [
      'an opaque attenuated mask with flare and blur',
      { source: RAGGED },
      { maskType: 'attenuated', tone: 'opaque', flare: 0.05, resistBlurNm: 12 },
    ],
  ])('agree, and keep a clear field at 1, for %s', (_, optics, rest) => {
    const process = processOf(300, optics, rest);
    expect(maxDifference(byAbbe(LOPSIDED, process), bySocs(LOPSIDED, process))).toBeLessThan(1e-5);
    const clear = rest.tone === 'opaque' ? [] : [rectangle(0, 0, 300, 300)];
    for (const image of [byAbbe, bySocs])
      expect(maxDifference(image(clear, process, 2), [1, 1, 1, 1])).toBeLessThan(1e-5);
  });

  it('do not change when the source is scaled', () => {
    const brighter = { ...RAGGED, values: RAGGED.values.map((value) => 37 * value) };
    for (const image of [byAbbe, bySocs]) {
      expect(
        maxDifference(
          image(LOPSIDED, processOf(300, { source: brighter })),
          image(LOPSIDED, processOf(300, { source: RAGGED })),
        ),
      ).toBeLessThan(1e-6);
    }
  });

  it('shift the pupil by less than an order', () => {
    // The first order of a 100 nm pitch lies at 1.4296 pupil radii, so it passes from σ = 0.4296 on.
    const contrastFrom = (column) =>
      harmonic(byAbbe(line(100), processOf(100, { source: pixelSource(201, { [100 * 201 + column]: 1 }) })))
        .amplitude;
    expect(contrastFrom(142)).toBeLessThan(1e-6);
    expect(contrastFrom(143)).toBeCloseTo(1 / Math.PI, 3);
  });
});

describe('vector imaging', () => {
  it('tends to scalar as the NA falls', () => {
    const differenceAt = (scale) => {
      const optics = { na: 1.35 / scale, wavelengthNm: 193 / scale, source: RAGGED };
      return maxDifference(
        byAbbe(LOPSIDED, processOf(300, { ...optics, imaging: 'vector' })),
        byAbbe(LOPSIDED, processOf(300, optics)),
      );
    };
    expect(differenceAt(1)).toBeGreaterThan(0.03);
    expect(differenceAt(30)).toBeLessThan(2e-4);
    expect(differenceAt(10) / differenceAt(20)).toBeCloseTo(4, 1);
  });

  it.each([0.6, 0.8, 0.9])(
    'gives two beams from σ = %d a TM contrast of cos 2θ times that of TE',
    (sigma) => {
      // The NA is chosen so that the zero and first orders of a 100 nm pitch lie either side of the axis.
      const [sine, source] = [193 / 200 / 1.6, pixelSource(21, { [220 + 10 * sigma]: 1 })];
      const optics = { na: 193 / 200 / sigma, immersionIndex: 1.7, source, imaging: 'vector' };
      const modulation = (polarisation) => {
        const { mean, amplitude, peak } = harmonic(
          byAbbe(line(100), processOf(100, { ...optics, polarisation })),
        );
        return (Math.abs(peak - 0.5) < 0.25 ? amplitude : -amplitude) / mean;
      };
      const cos2Theta = 1 - 2 * ((sine * 1.6) / 1.7) ** 2;
      expect(modulation('te')).toBeCloseTo(1 / Math.PI / (0.25 + 1 / Math.PI ** 2), 3);
      expect(modulation('tm') / modulation('te')).toBeCloseTo(cos2Theta, 4);
      expect(modulation('x')).toBeCloseTo(modulation('tm'), 5);
      expect(modulation('y')).toBeCloseTo(modulation('te'), 5);
      expect(modulation('unpolarised') / modulation('te')).toBeCloseTo((1 + cos2Theta) / 2, 4);
    },
  );

  it('reverses the TM image beyond 45°', () => {
    const optics = { na: 193 / 160 / 0.9, source: pixelSource(21, { 229: 1 }), imaging: 'vector' };
    const [te, tm] = ['te', 'tm'].map((polarisation) =>
      harmonic(byAbbe(line(80), processOf(80, { ...optics, polarisation }))),
    );
    expect(tm.amplitude / te.amplitude).toBeCloseTo(2 * (193 / 160 / 1.44) ** 2 - 1, 4);
    expect(Math.abs(tm.peak - te.peak)).toBeCloseTo(0.5, 4);
  });

  it.each([4, 10])('scales an oblique order by the obliquity factor of a %d× lens', (reduction) => {
    const { amplitude } = harmonic(
      byAbbe(
        line(160),
        processOf(160, { source: COHERENT, imaging: 'vector', polarisation: 'y', reduction }),
      ),
    );
    const factor = ((1 - (193 / 160 / reduction) ** 2) / (1 - (193 / 160 / 1.44) ** 2)) ** 0.25;
    expect(amplitude).toBeCloseTo((2 / Math.PI) * factor, 3);
  });
});

describe('aberrations', () => {
  it('follow the Fringe table', () => {
    const [r, angle] = [0.7, 0.4];
    const table = {
      2: r * Math.cos(angle),
      3: r * Math.sin(angle),
      4: 2 * r ** 2 - 1,
      6: r ** 2 * Math.sin(2 * angle),
      7: (3 * r ** 3 - 2 * r) * Math.cos(angle),
      9: 6 * r ** 4 - 6 * r ** 2 + 1,
      11: r ** 3 * Math.sin(3 * angle),
      12: (4 * r ** 4 - 3 * r ** 2) * Math.cos(2 * angle),
      16: 20 * r ** 6 - 30 * r ** 4 + 12 * r ** 2 - 1,
      26: r ** 5 * Math.cos(5 * angle),
    };
    for (const [index, value] of Object.entries(table))
      expect(fringeZernike(Number(index))(r * Math.cos(angle), r * Math.sin(angle))).toBeCloseTo(value, 12);
  });

  it.each([
    ['tilt', 2, (r) => r],
    ['coma', 7, (r) => 3 * r ** 3 - 2 * r],
  ])('shift a grating by its period times the waves of %s at its first order', (_, zernike, polynomial) => {
    const process = processOf(160, { source: COHERENT, aberrations: [{ zernike, waves: 0.08 }] });
    for (const image of [byAbbe, bySocs])
      expect(harmonic(image(line(160), process)).peak).toBeCloseTo(
        0.5 - 0.08 * polynomial(193 / 160 / 1.35),
        5,
      );
  });
});

describe('masks, flare and resist', () => {
  it.each([
    ['binary', 'clear', 1, 0],
    ['binary', 'opaque', 0, 1],
    ['attenuated', 'clear', 1, -0.3],
    ['attenuated', 'opaque', -0.3, 1],
  ])('image a coherent %s grating of %s lines by three beams', (maskType, tone, inLine, inSpace) => {
    const image = bySocs(
      line(200),
      processOf(200, { source: COHERENT }, { maskType, tone, transmission: 0.09 }),
    );
    const expected = image.map(
      (_, i) =>
        ((inLine + inSpace) / 2 -
          ((2 * (inLine - inSpace)) / Math.PI) * Math.cos((2 * Math.PI * ((i % 32) + 0.5)) / 32)) **
        2,
    );
    expect(maxDifference(image, expected)).toBeLessThan(1e-4);
  });

  it('lose modulation to flare and to diffusion, and keep their mean', () => {
    const [sharp, hazy] = [{}, { flare: 0.1, resistBlurNm: 15 }].map((rest) =>
      harmonic(bySocs(line(200), processOf(200, { source: COHERENT }, rest))),
    );
    expect(hazy.amplitude / sharp.amplitude).toBeCloseTo(0.9 * Math.exp(-2 * ((Math.PI * 15) / 200) ** 2), 5);
    expect(hazy.mean).toBeCloseTo(sharp.mean, 5);
  });

  it('print opaque shapes where the image is dark, larger at the lower dose', () => {
    const mask = [rectangle(150, 0, 100, 400)];
    const process = processOf(400, { source: RAGGED }, { tone: 'opaque', threshold: 0.15 });
    const row = bySocs(mask, process, 400).subarray(0, 400);
    const widthAt = (dose) => row.filter((value) => value * dose ** 2 < 0.15).length;
    const { metrics, probes } = evaluateMask(clipOf(mask, process));
    expect(widthAt(1)).toBeLessThan(95);
    expect(metrics).toMatchObject({
      l2: 400 * (100 - widthAt(1)),
      pvb: 400 * (widthAt(0.98) - widthAt(1.02)),
      strayPrints: 0,
    });
    expect(probes.reduce((sum, { distanceNm }) => sum + distanceNm / probes.length, 0)).toBeCloseTo(
      (widthAt(1) - 100) / 2,
      0,
    );
  });
});

describe('freeform sources', () => {
  it('take a template with its symmetry, its fill and nearly its image', () => {
    const source = toFreeform(arf.optics.source, 41);
    source.values.forEach((value, index) => {
      for (const other of symmetricPixels(index, 41, 'mirror'))
        expect(source.values[other]).toBeCloseTo(value, 3);
    });
    expect(Math.abs(pupilFill(source) - (0.81 - 0.36))).toBeLessThan(0.06);
    expect(
      maxDifference(byAbbe(LOPSIDED, processOf(300, { source })), byAbbe(LOPSIDED, processOf(300, {}))),
    ).toBeLessThan(0.02);
  });

  it('group the pixels of a fine source, keeping its light and its centre', () => {
    const points = sampleFreeform(toFreeform({ shape: 'conventional', sigma: 0.9 }, 61), 360);
    expect(points.length).toBeLessThanOrEqual(450);
    expect(points.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(1, 10);
    expect(points.reduce((sum, { x, weight }) => sum + x * weight, 0)).toBeCloseTo(0, 4);
  });

  it.each([
    [pixelSource(5, {}), /all dark inside the pupil/],
    [pixelSource(5, { 0: 1 }), /all dark inside the pupil/],
    [{ shape: 'freeform', size: 5, values: [1, 2, 3] }, /5 × 5 pixels needs 25 values, not 3/],
  ])('are refused with the cause (%#)', (source, cause) =>
    expect(() => validateProcess(processOf(300, { source }))).toThrow(cause),
  );
});
