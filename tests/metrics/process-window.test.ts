import { describe, expect, test } from 'vitest';
import { previewPrint } from '../../src/catalogue/evaluate';
import { gaugedTarget, measureProcessWindow, type WindowRequest } from '../../src/catalogue/process-window';
import { sampleClip } from '../../src/catalogue/samples';
import { WINDOW_TABLES, writeWindowCsv, type WindowTableId } from '../../src/catalogue/window-tables';
import { runToEnd } from '../../src/core/job';
import { rectangle, solid, type Polygon } from '../../src/geometry/polygon';
import { measureCutline } from '../../src/metrics/cutline';
import { placeGauges } from '../../src/metrics/process-window/automatic-gauges';
import { fitWindow } from '../../src/metrics/process-window/ellipse';
import { contestProcess, PRESETS, type PresetId } from '../../src/optics/presets';
import type { Process } from '../../src/optics/process';

const IMMERSION = PRESETS['arf-immersion'];
const measure = (request: WindowRequest) => runToEnd(measureProcessWindow(request));
const gauge = (x0: number, y0: number, x1: number, y1: number) => ({
  from: { x: x0, y: y0 },
  to: { x: x1, y: y1 },
});
const expectNear = (value: number | null | undefined, expected: number, tolerance: number) =>
  expect(Math.abs((value ?? NaN) - expected), `${value} against ${expected}`).toBeLessThan(tolerance);

// Coherent light, and a pitch whose orders 0 and ±1 alone pass the lens.
const [WAVELENGTH, PITCH, WIDTH, THRESHOLD] = [193, 512, 256, 0.3];
const COHERENT: Process = {
  ...IMMERSION,
  optics: { ...IMMERSION.optics, na: 0.6, immersionIndex: 1, source: { shape: 'conventional', sigma: 0 } },
  windowNm: 2 * PITCH,
  threshold: THRESHOLD,
};
const LINES = [128, 640].map((x) => rectangle(x, -50, WIDTH, 2 * PITCH + 100));
const GRATING: WindowRequest = {
  target: LINES,
  mask: LINES,
  process: COHERENT,
  windowOrigin: { x: 0, y: 0 },
  gauges: [gauge(100, 500, 400, 500), gauge(380, 500, 645, 500)],
  settings: { focusRangeNm: 300 },
};

function threeBeams(focusNm: number, widthNm = WIDTH, pitchNm = PITCH) {
  const [direct, side] = [widthNm / pitchNm, (2 * Math.sin((Math.PI * widthNm) / pitchNm)) / Math.PI];
  const phase = (2 * Math.PI * focusNm * (1 - Math.sqrt(1 - (WAVELENGTH / pitchNm) ** 2))) / WAVELENGTH;
  const [inPhase, across] = [direct * Math.cos(phase), direct * Math.sin(phase)];
  return {
    phase,
    intensityAt: (x: number) => (side * Math.cos((2 * Math.PI * x) / pitchNm) + inPhase) ** 2 + across ** 2,
    cdAt: (dose: number) =>
      (pitchNm / Math.PI) * Math.acos((Math.sqrt(THRESHOLD / dose - across ** 2) - inPhase) / side),
  };
}

describe('a three-beam grating', () => {
  test('has the closed form of CD, NILS and MEEF, for its line and its space', async () => {
    const { gauges, focusNm, doses } = await measure(GRATING);
    const [line, space] = gauges;
    expect([focusNm.length, doses.length, line.kind, space.kind]).toEqual([11, 11, 'width', 'space']);
    focusNm.forEach((focus, i) => {
      const { cdAt, phase } = threeBeams(focus);
      doses.forEach((dose, j) => {
        expectNear(line.cdNm[i][j], cdAt(dose), 0.05);
        expectNear(space.cdNm[i][j], PITCH - cdAt(dose), 0.05);
      });
      expectNear(line.nilsThroughFocus[i], 8 * Math.cos(phase), 0.02);
    });
    const meef = (threeBeams(0, WIDTH + 1).cdAt(1) - threeBeams(0, WIDTH - 1).cdAt(1)) / 2;
    for (const each of gauges) expectNear(each.meef, meef, 0.01);
  });

  test('has the closed form of its dose limits, between the focus steps too, whatever the dose grid', async () => {
    const settings = { focusRangeNm: 300, doseSteps: 2, doseRangePercent: 1, cdTolerancePercent: 5 };
    const { limits, exposureLatitude, bestFocusNm } = await measure({ ...GRATING, settings });
    const doseFor = (focusNm: number, cdNm: number) => THRESHOLD / threeBeams(focusNm).intensityAt(cdNm / 2);
    expect(limits.focusNm.length).toBeGreaterThan(50);
    limits.focusNm.forEach((focus, i) => {
      expectNear(limits.low[i], doseFor(focus, 0.95 * WIDTH), 1e-3);
      expectNear(limits.high[i], doseFor(focus, 1.05 * WIDTH), 1e-3);
    });
    const [low, high] = [doseFor(0, 0.95 * WIDTH), doseFor(0, 1.05 * WIDTH)];
    expectNear(exposureLatitude, (2 * (high - low)) / (high + low), 1e-3);
    expectNear(bestFocusNm, 0, 1);
  });

  test('prints where it is dark under the opaque tone', async () => {
    const { gauges, doses, corners } = await measure({
      ...GRATING,
      process: { ...COHERENT, tone: 'opaque' },
    });
    doses.forEach((dose, j) => expectNear(gauges[0].cdNm[5][j], PITCH - threeBeams(0).cdAt(dose), 0.05));
    const { intensityAt } = threeBeams(0);
    expectNear(gauges[0].limits.low[40], THRESHOLD / intensityAt((PITCH - 1.1 * WIDTH) / 2), 1e-3);
    expect(corners.outer.dose).toBeCloseTo(0.98 ** 2, 12);
  });

  test('has the closed form of CD through pitch, both ways round', async () => {
    const { throughPitch } = await measure({ ...GRATING, settings: { lineWidthNm: 200 } });
    const { pitchesNm = [], verticalCdNm = [], horizontalCdNm = [] } = throughPitch ?? {};
    const threeBeamPitches = pitchesNm.filter((pitchNm) => pitchNm < (2 * WAVELENGTH) / 0.6);
    expect(threeBeamPitches.length).toBeGreaterThan(5);
    threeBeamPitches.forEach((pitchNm, i) => {
      for (const cds of [verticalCdNm, horizontalCdNm])
        expectNear(cds[i], threeBeams(0, 200, pitchNm).cdAt(1), 0.05);
    });
  });

  test('leaves gaps where the line vanishes or bridges, and never writes NaN', async () => {
    const window = await measure({ ...GRATING, settings: { doseRangePercent: 90, focusRangeNm: 650 } });
    const { cdNm } = window.gauges[0];
    // The peak is 1.29, too little for a tenth of the dose; a quarter wave out, no point is darker than 0.25.
    expect([cdNm[5][0], cdNm[0][10]]).toEqual([null, null]);
    expect(cdNm[5][10]).toBeGreaterThan(WIDTH);
    expect(JSON.parse(JSON.stringify(window))).toEqual(window);
    for (const id of Object.keys(WINDOW_TABLES) as WindowTableId[])
      expect(new TextDecoder().decode(writeWindowCsv(window, id))).not.toMatch(/NaN|null|Infinity/);
  });
});

test('two beams, symmetric about the axis, lose nothing to defocus, and the result says that the range ran out', async () => {
  const sigma = WAVELENGTH / (2 * PITCH * 0.25);
  const source = {
    shape: 'dipole',
    sigmaInner: sigma - 1e-3,
    sigmaOuter: sigma + 1e-3,
    openingDeg: 1,
    rotationDeg: 0,
  } as const;
  const optics = { ...IMMERSION.optics, na: 0.25, immersionIndex: 1, source };
  const window = await measure({ ...GRATING, process: { ...COHERENT, optics } });
  const cdNm = (PITCH / Math.PI) * Math.acos(Math.PI * (THRESHOLD - 0.25 - 1 / Math.PI ** 2));
  for (const row of window.gauges[0].cdNm) expectNear(row[5], cdNm, 0.05);
  expect(window).toMatchObject({ depthOfFocusNm: 600, limitedByFocusRange: true });
  expect(window.warnings[0]).toMatch(/end of the focus range/);
});

describe('inscribed ellipses', () => {
  const focusNm = Array.from({ length: 401 }, (_, i) => i - 200);
  const windowOf = (dose: number, halfHeightAt: (focusNm: number) => number) => ({
    focusNm,
    low: focusNm.map((focus) => dose - halfHeightAt(focus)),
    high: focusNm.map((focus) => dose + halfHeightAt(focus)),
  });

  test('an elliptical window is its own largest ellipse', () => {
    const limits = windowOf(1.25, (focus) => 0.1 * Math.sqrt(Math.max(0, 1 - ((focus - 30) / 90) ** 2)));
    const { ellipse, exposureLatitude } = fitWindow(limits, 0.1);
    expectNear(ellipse?.focusNm, 30, 0.5);
    expectNear(ellipse?.dose, 1.25, 1e-3);
    expectNear(ellipse?.depthOfFocusNm, 180, 1.5);
    expectNear(exposureLatitude, 0.16, 1e-4);
  });

  test('those in a rhombus have (a/A)² + (b/B)² = 1', () => {
    const fit = fitWindow(
      windowOf(1, (focus) => 0.1 * (1 - Math.abs(focus + 45) / 120)),
      0.1,
    );
    expectNear(fit.depthOfFocusNm, 240 * Math.sqrt(0.75), 0.5);
    expectNear(fit.ellipse?.depthOfFocusNm, 240 / Math.SQRT2, 5);
    expectNear(fit.bestFocusNm, -45, 0.5);
    expect([fit.latitudeCurve.length, fit.limitedByFocusRange]).toEqual([25, false]);
    for (const { depthOfFocusNm, exposureLatitude } of fit.latitudeCurve)
      expectNear(Math.hypot(depthOfFocusNm / 240, exposureLatitude / 0.2), 1, 5e-3);
  });

  test('a window below the quoted latitude has no depth of focus, and a closed one no centre', () => {
    expect(
      fitWindow(
        windowOf(1, () => 0.02),
        0.1,
      ),
    ).toMatchObject({ depthOfFocusNm: 0, bestDose: 1 });
    expect(
      fitWindow(
        windowOf(1, () => -0.02),
        0.1,
      ),
    ).toMatchObject({ exposureLatitude: 0, bestDose: null });
  });
});

test('a large feature has a MEEF near 1, upright or slanted', async () => {
  for (const shape of [rectangle(0, 0, 700, 700), solid([500, 0, 1000, 500, 500, 1000, 0, 500])]) {
    const settings = { focusSteps: 3, sourcePoints: 60, automaticGauges: 1 };
    const { gauges } = await measure({ target: [shape], mask: [shape], process: IMMERSION, settings });
    expectNear(gauges[0].meef, 1, 0.1);
  }
});

test('nominal CDs are those of a cutline through the image from kernels, with coma, a phase-shift mask, flare and blur', async () => {
  const target = [0, 150, 300].map((x) => rectangle(x, 0, 75, 400));
  const optics = {
    ...IMMERSION.optics,
    defocusNm: 33,
    kernelEnergy: 0.999,
    maxKernels: 400,
    aberrations: [{ zernike: 7, waves: 0.03 }],
  };
  const process = {
    ...IMMERSION,
    optics,
    windowNm: 640,
    maskType: 'attenuated',
    flare: 0.02,
    resistBlurNm: 5,
  } as Process;
  const clip = { target, mask: target, process };
  const gauges = [0, 150, 300].map((x) => gauge(x - 5, 200, x + 80, 200));
  const window = await measure({ ...clip, gauges, settings: { focusSteps: 3, meefAndPitch: false } });
  const { features } = measureCutline(gauge(-60, 200, 440, 200), previewPrint(clip), target, process);
  window.gauges.forEach(({ nominalCdNm }, i) => expectNear(nominalCdNm, features[i].cdNm ?? NaN, 0.2));
  expect([window.throughPitch, window.gauges[0].meef]).toEqual([null, null]);
});

describe('automatic gauges', () => {
  const place = (target: Polygon[], process: Process = IMMERSION) =>
    placeGauges(gaugedTarget({ target, process }), 8);
  const circle = (radius: number) =>
    Array.from({ length: 180 }, (_, i) =>
      Math.round(radius * (i % 2 ? Math.sin : Math.cos)((Math.PI * (i >> 1)) / 45)),
    );

  test.each(Object.keys(PRESETS) as PresetId[])(
    'cover both kinds and both directions of the %s sample',
    (id) => {
      const gauges = place(sampleClip(id), PRESETS[id]);
      expect(gauges).toHaveLength(8);
      expect(new Set(gauges.map(({ kind }) => kind)).size).toBe(2);
      expect(new Set(gauges.map(({ from, to }) => from.x === to.x)).size).toBe(2);
    },
  );

  test('begin with the narrowest width and space, away from the line ends', () => {
    const [width, space] = place([
      rectangle(0, 0, 90, 800),
      rectangle(200, 0, 61, 800),
      rectangle(335, 0, 80, 800),
    ]);
    expect([width.kind, width.targetCdNm, space.kind]).toEqual(['width', expect.closeTo(61), 'space']);
    expect(space.targetCdNm).toBeCloseTo(74);
    for (const { from } of [width, space]) expect(Math.abs(from.y - 400)).toBeLessThan(300);
  });

  test.each([
    ['a line at 37°', solid([0, 0, 640, 480, 592, 544, -48, 64]), 80],
    ['a ring', { outline: circle(300), holes: [circle(230)] }, 70],
    ['a disc', solid(circle(60)), 120],
  ])('cross %s at right angles', (_, shape, widthNm) => {
    const widths = place([shape]).filter(({ kind }) => kind === 'width');
    expect(widths.length).toBeGreaterThan(1);
    for (const { targetCdNm } of widths) expectNear(targetCdNm, widthNm, 1.5);
  });

  test('find something to measure on a triangle', () => {
    expect(place([solid([0, 0, 300, 0, 150, 260])])[0].kind).toBe('width');
  });
});

test('gauges that want different doses are named as the reason that there is no window', async () => {
  const mask = [LINES[0], rectangle(690, -50, 156, 2 * PITCH + 100)];
  const gauges = [gauge(100, 500, 400, 500), gauge(600, 500, 920, 500)];
  const window = await measure({
    ...GRATING,
    mask,
    gauges,
    settings: { cdTolerancePercent: 2, focusRangeNm: 100 },
  });
  expect(window).toMatchObject({ depthOfFocusNm: 0, exposureLatitude: 0, bestFocusNm: null });
  expect(window.warnings[0]).toMatch(/no common window: G2 needs .* G1 allows/);
});

const KERNELS = { orders: 1, weights: Float64Array.of(1), values: Float32Array.of(1, 0) };
test.each<[Partial<WindowRequest>, RegExp]>([
  [{ gauges: [gauge(400, 500, 600, 500)] }, /^Gauge G1, from \(400, 500\) to \(600, 500\), crosses no edge/],
  [{ gauges: [gauge(200, 100, 200, 900)] }, /crosses no edge/],
  [{ gauges: [gauge(200, 500, 500, 500)] }, /only one edge/],
  [{ gauges: [gauge(5, 5, 5, 5)] }, /no length/],
  [{ gauges: [gauge(0, 5000, 500, 5000)] }, /outside the window/],
  [{ gauges: [], target: [] }, /no width or space/],
  [{ settings: { focusSteps: 1 } }, /focusSteps/],
  [{ settings: { lineWidthNm: 5000 } }, /line width/],
  [{ process: contestProcess({ nominal: KERNELS, defocused: KERNELS }) }, /focus axis .* imported kernels/],
])('bad input %# is refused with its cause', async (change, cause) => {
  await expect(measure({ ...GRATING, ...change })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(cause),
  });
});

test('the job counts up to its total, and stops at the frame after it is cancelled', async () => {
  const frames: number[] = [];
  await runToEnd(measureProcessWindow(GRATING), (frame) =>
    frames.push(frame.totalIterations - frame.iteration),
  );
  expect(frames).toEqual(frames.map((_, i) => frames.length - i));
  const controller = new AbortController();
  const job = measureProcessWindow(GRATING, controller);
  await job.next();
  controller.abort();
  await expect(job.next()).rejects.toMatchObject({ name: 'AbortError' });
});
