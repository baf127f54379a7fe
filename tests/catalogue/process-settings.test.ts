import { describe, expect, it } from 'vitest';
import { painted } from '../../src/app/process/optics/brush';
import { previewPrint, printSpans } from '../../src/catalogue/evaluate';
import { kernelPictures } from '../../src/catalogue/kernel-pictures';
import { LAYER_ARRAYS } from '../../src/catalogue/layer-arrays';
import { readProcessFile, writeProcessFile } from '../../src/catalogue/process-file';
import { readProject, writeProject } from '../../src/catalogue/project-file';
import { readLink, writeLink } from '../../src/catalogue/project-link';
import { writeClipReport } from '../../src/catalogue/report';
import { encodeText } from '../../src/formats/text';
import { rectangle } from '../../src/geometry/polygon';
import { rasterise } from '../../src/geometry/spans';
import { measureCutline } from '../../src/metrics/cutline';
import { capturedShare, diffractionOf } from '../../src/metrics/diffraction';
import { finestFeatures, k1Of } from '../../src/metrics/k1';
import { freeformSource, litPixels } from '../../src/optics/freeform-source';
import { PRESETS } from '../../src/optics/presets';
import { validateProcess } from '../../src/optics/process';
import { smallProject } from '../support/projects';

const base = { ...PRESETS['arf-immersion'], windowNm: 512 };
const frame = { x: 0, y: 0, sizeNm: 512 };
const full = validateProcess({
  ...base,
  maskType: 'attenuated',
  tone: 'opaque',
  flare: 0.02,
  resistBlurNm: 6,
  threshold: 0.35,
  doseSpread: 0.08,
  optics: {
    ...base.optics,
    imaging: 'vector',
    polarisation: 'te',
    aberrations: [{ zernike: 7, waves: 0.03 }],
    source: freeformSource(
      5,
      new Array(25).fill(0).map((_, i) => Number([7, 11, 13, 17].includes(i))),
    ),
  },
});
const bar = [rectangle(200, 100, 110, 300)];
const clip = { target: bar, mask: bar, process: full, windowOrigin: { x: 0, y: 0 } };

describe('opaque shapes', () => {
  it('have on a cutline the widths that are scored, at every corner', () => {
    const line = { from: { x: 60, y: 250.5 }, to: { x: 450, y: 250.5 } };
    const { features } = measureCutline(line, previewPrint(clip), bar, full);
    expect(features).toHaveLength(1);
    const [{ cdNm = 0, outerCdNm = 0, innerCdNm = 0, targetCdNm }] = features;
    const prints = printSpans(clip);
    for (const [widthNm, spans] of [
      [cdNm, prints.nominal],
      [outerCdNm, prints.outer],
      [innerCdNm, prints.inner],
    ] as const) {
      expect(Math.abs(widthNm - (spans[250][1] - spans[250][0]))).toBeLessThan(1);
    }
    expect([targetCdNm, innerCdNm < cdNm, cdNm < outerCdNm]).toEqual([110, true, true]);
  });

  it('print where they are in the exported array', () => {
    const pixels = LAYER_ARRAYS.print.write({ name: '', clip }).slice(-(512 ** 2));
    expect([pixels[250 * 512 + 255], pixels[0]]).toEqual([1, 0]);
  });
});

describe('every setting', () => {
  it('is in the report', () => {
    const report = new TextDecoder().decode(writeClipReport({ name: 'bar', clip }));
    for (const text of ['vector', 'Z7 Coma x: 0.03', 'attenuated', 'opaque', '5 × 5 pixels', 'Flare'])
      expect(report).toContain(text);
    expect(report).toContain('Prints below 0.35');
  });

  it('survives a project file and a link', () => {
    const small = smallProject();
    const project = { ...small, clip: { ...small.clip, process: full } };
    expect(readProject(writeProject(project)).clip.process).toEqual(full);
    expect(readLink(writeLink(project).code).clip.process).toEqual(full);
  });

  it('survives a process file, and has its default in a file without it', () => {
    expect(readProcessFile('p', writeProcessFile(full))).toEqual(full);
    const newer =
      /^(imaging|polarisation|reduction|aberrations|maskType|transmission|tone|flare|resistBlurNm)$/;
    const older = JSON.stringify({ format: 'maskwright-process', version: 1, process: base }, (key, value) =>
      newer.test(key) ? undefined : value,
    );
    expect(readProcessFile('p', encodeText(older))).toEqual(base);
  });
});

describe('a grating of 128 nm pitch', () => {
  const lines = [0, 1, 2, 3].map((i) => rectangle(20 + 128 * i, 0, 64, 512));

  it('diffracts 1/π² into each first order, and nothing across its lines', () => {
    const orders = diffractionOf(rasterise(lines, frame), base, 12);
    const at = (fx: number, fy: number) => orders.intensities[(12 + fy) * 25 + 12 + fx];
    expect([at(0, 0), at(4, 0), at(-12, 0), at(8, 0), at(0, 4)]).toEqual(
      [0.25, 1 / Math.PI ** 2, 1 / (3 * Math.PI) ** 2, 0, 0].map((value) => expect.closeTo(value, 4)),
    );
    const stepSigma = 193 / (1.35 * 512);
    expect(capturedShare(orders, stepSigma, { x: 0, y: 0 })).toBeCloseTo(0, 6);
    expect(capturedShare(orders, stepSigma, { x: 0.6, y: 0 })).toBeCloseTo(4 / Math.PI ** 2, 3);
  });

  it("has Rayleigh's k1 either way round, and a lone bar that of its width", () => {
    const turned = [0, 1, 2].map((i) => rectangle(1050, 20 + 128 * i, 300, 64));
    for (const features of [finestFeatures(lines, frame), finestFeatures(turned, { ...frame, x: 1000 })])
      expect(k1Of(features, base.optics)).toBeCloseTo((64 * 1.35) / 193, 9);
    expect(finestFeatures(bar, frame)).toEqual({ widthNm: 110 });
  });
});

it("pictures a coherent source's one kernel as the Airy pattern", () => {
  const optics = { ...base.optics, source: { shape: 'conventional', sigma: 0 } as const };
  const { pictures, spanNm } = kernelPictures({ ...base, windowNm: 4096, optics }, 6);
  const [{ size, data }] = pictures;
  const fromCentre = data.subarray((size ** 2) >> 1);
  const dark = fromCentre.findIndex((value) => value < 0);
  const zeroPixels = dark - fromCentre[dark] / (fromCentre[dark] - fromCentre[dark - 1]);
  expect([pictures.length, fromCentre[0]]).toEqual([1, 1]);
  expect((zeroPixels * spanNm) / (size - 1) / ((0.61 * 193) / 1.35)).toBeCloseTo(1, 1);
});

it('the finest brush leaves an unbroken line and its mirror images', () => {
  const brush = { radiusSigma: 0, brightness: 1, symmetry: 'mirror' } as const;
  const dark = freeformSource(11, new Array(121).fill(0));
  const lit = litPixels(painted(dark, { x: 0.22, y: 0.4 }, { x: 0.58, y: 0.4 }, brush));
  expect(lit.map(({ x, y }) => [x, y])).toEqual(
    [-0.4, 0.4].flatMap((y) => [-0.6, -0.4, -0.2, 0.2, 0.4, 0.6].map((x) => [x, y])),
  );
});
