import { describe, expect, it } from 'vitest';
import { hermitianEigensystem } from '../../src/optics/eigen';
import { buildModel } from '../../src/optics/model';
import { contestProcess, PRESETS } from '../../src/optics/presets';
import { validateProcess } from '../../src/optics/process';
import { sampleSource, sourceIsLit } from '../../src/optics/source';
import { randomKernels, randomValues } from '../support/reference';

const small = { ...PRESETS['arf-immersion'], windowNm: 512 };
const withOptics = (optics) => ({ ...small, optics: { ...small.optics, ...optics } });

describe('the eigensolver', () => {
  it.each([1, 2, 3, 40])('solves A·v = λ·v for size %d', (size) => {
    const [a, b] = [randomValues(size * size, 1, -1, 1), randomValues(size * size, 2, -1, 1)];
    const mirror = (i) => (i % size) * size + Math.floor(i / size);
    const [re, im] = [
      Float64Array.from(a, (v, i) => v + a[mirror(i)]),
      Float64Array.from(b, (v, i) => v - b[mirror(i)]),
    ];
    const { values, vector } = hermitianEigensystem({ size, re: re.slice(), im: im.slice() });
    expect(values).toEqual(values.toSorted((x, y) => y - x));
    values.forEach((value, rank) => {
      const v = vector(rank);
      expect(Math.hypot(...v.re, ...v.im)).toBeCloseTo(1, 10);
      for (let i = 0; i < size; i++) {
        expect(
          v.re.reduce((sum, x, j) => sum + re[i * size + j] * x - im[i * size + j] * v.im[j], 0),
        ).toBeCloseTo(value * v.re[i], 9);
        expect(
          v.re.reduce((sum, x, j) => sum + im[i * size + j] * x + re[i * size + j] * v.im[j], 0),
        ).toBeCloseTo(value * v.im[i], 9);
      }
    });
  });
});

describe('source sampling', () => {
  it.each([
    { shape: 'conventional', sigma: 0.7 },
    { shape: 'annular', sigmaInner: 0.899, sigmaOuter: 0.9 },
    { shape: 'dipole', sigmaInner: 0.5, sigmaOuter: 0.8, openingDeg: 1, rotationDeg: 90 },
    { shape: 'quasar', sigmaInner: 0.5, sigmaOuter: 0.8, openingDeg: 30, rotationDeg: 45 },
  ])('covers a $shape source with the right mean σ²', (source) => {
    const points = sampleSource(source, 360);
    expect(points.length).toBeLessThan(450);
    expect(points.every(({ x, y }) => sourceIsLit(source, x, y))).toBe(true);
    expect(points.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(1, 12);
    const meanSquare = ((source.sigma ?? source.sigmaOuter) ** 2 + (source.sigmaInner ?? 0) ** 2) / 2;
    expect(points.reduce((sum, { x, y, weight }) => sum + weight * (x * x + y * y), 0)).toBeCloseTo(
      meanSquare,
      2,
    );
  });
});

describe('models', () => {
  it('captures the energy that was asked for, unless the limit on kernels stops it', () => {
    const { nominal } = buildModel(withOptics({ kernelEnergy: 0.95 }));
    expect(nominal.capturedEnergy).toBeGreaterThanOrEqual(0.95);
    expect(nominal.capturedEnergy).toBeLessThan(0.96);
    const limited = buildModel(withOptics({ maxKernels: 2 })).nominal;
    // The second and third kernels are an x and y pair.
    expect(limited.socs.weights.length).toBe(1);
    expect(limited.capturedEnergy).toBeLessThan(0.6);
  });

  it('needs half the transforms in focus', () => {
    const { nominal } = buildModel(small);
    expect(nominal.kernels.weights.length).toBe(Math.ceil(nominal.socs.weights.length / 2));
  });

  it('caches kernels by what they depend on', () => {
    const { nominal } = buildModel(small);
    expect(buildModel({ ...small, threshold: 0.4 }).nominal).toBe(nominal);
    expect(buildModel(withOptics({ na: 1.2 })).nominal).not.toBe(nominal);
    const imported = (seed) =>
      buildModel(contestProcess({ nominal: randomKernels(5, 2, seed), defocused: randomKernels(5, 2, 9) }))
        .nominal;
    expect(imported(1)).toBe(imported(1));
    expect(imported(2)).not.toBe(imported(1));
  });

  it.each([
    [withOptics({ na: 1.5 }), /NA \(1.5\) cannot be above the immersion index \(1.44\)/],
    [
      withOptics({ source: { shape: 'annular', sigmaInner: 0.9, sigmaOuter: 0.6 } }),
      /inner σ \(0.9\) must be below its outer σ \(0.6\)/,
    ],
    [withOptics({ wavelengthNm: NaN }), /wavelengthNm/],
    [{ ...small, threshold: -1 }, /threshold: too small/],
    [{ ...small, windowNm: 60_000 }, /above the limit of 321; use a window of at most \d+ nm/],
    [
      {
        ...contestProcess({ nominal: randomKernels(5, 2, 1), defocused: randomKernels(5, 2, 1) }),
        windowNm: 1024,
      },
      /made for a 2048 nm window/,
    ],
  ])('names the cause of an impossible setting (%#)', (process, cause) => {
    expect(() => validateProcess(process)).toThrow(cause);
  });
});
