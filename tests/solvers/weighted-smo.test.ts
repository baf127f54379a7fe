import { describe, expect, it } from 'vitest';
import { evaluateMask } from '../../src/catalogue/evaluate';
import { optimizeSourceAndMasks } from '../../src/catalogue/smo';
import { wasmBackend } from '../../src/compute/open';
import { runToEnd } from '../../src/core/job';
import { intersect } from '../../src/geometry/boolean';
import { areaCoverage } from '../../src/geometry/coverage';
import { rectangle } from '../../src/geometry/polygon';
import { pupilPixels, symmetrised } from '../../src/optics/freeform-source';
import { PRESETS } from '../../src/optics/presets';
import { toFreeform } from '../../src/optics/source';
import { AbbeSource } from '../../src/solvers/smo/abbe-source';
import { hasConverged } from '../../src/solvers/smo/weighted';
import { ConjugateGradient } from '../../src/solvers/smo/weighted/conjugate-gradient';
import { Cost } from '../../src/solvers/smo/weighted/cost';
import { findHotspots, hotspotMap, weightMatrix } from '../../src/solvers/smo/weighted/hotspots';
import { weightedParams } from '../../src/solvers/smo/weighted/settings';
import { variationsOf } from '../../src/solvers/smo/weighted/variations';
import {
  abbeSystems,
  dot,
  interpretPass,
  naiveIntensity,
  naiveSpectrum,
  randomValues,
} from '../support/reference';

const backend = wasmBackend();
const preset = PRESETS['arf-immersion'];

describe('the whole cost, against a float64 reference', () => {
  const [SIZE, SOURCE_SIZE, ORDERS] = [24, 5, 9];
  const window = { x: 0, y: 0, sizeNm: 300 };
  const terms = { steepness: 30, contrastWeight: 0.7, smoothnessWeight: 0.02, binarityWeight: 0.05 };
  const clips = [rectangle(60, 70, 90, 160), rectangle(40, 150, 210, 80)].map((shape, i) => {
    const target = areaCoverage([shape], window, SIZE).data;
    const noise = randomValues(SIZE ** 2, 1 + i, 0, 0.2);
    const mask = target.map((covered, pixel) => 0.8 * covered + noise[pixel]);
    return { target, mask, weight: randomValues(SIZE ** 2, 3 + i, 1, 3), scale: 0.01 * (1 + i) };
  });
  const masks = clips.map(({ mask }) => mask);
  const inPupil = pupilPixels(SOURCE_SIZE);
  const randomSource = (seed, low) =>
    randomValues(SOURCE_SIZE ** 2, seed, low, 1).map((value, i) =>
      inPupil.some(({ index }) => index === i) ? value : 0,
    );
  const chances = [1 / 6, 2 / 3, 1 / 6];

  function referenceCost(tone, masks, source) {
    const total = source.reduce((a, b) => a + b);
    const points = inPupil.map(({ index, x, y }) => ({ x, y, weight: source[index] / total }));
    const opaque = tone === 'opaque';
    let cost = 0;
    clips.forEach(({ target, weight, scale }, clip) => {
      const spectrum = naiveSpectrum(
        Float64Array.from(masks[clip], (m) => (opaque ? 1 - m : m)),
        ORDERS,
      );
      [-40, 0, 40].forEach((defocusNm, focus) => {
        const systems = abbeSystems(preset.optics, defocusNm, window.sizeNm, points);
        naiveIntensity(spectrum, systems, SIZE).forEach((intensity, i) => {
          const errors = [0.96, 1, 1.04].map((dose) => {
            const bright = 1 / (1 + Math.exp(-terms.steepness * (intensity - preset.threshold / dose)));
            return ((opaque ? 1 - bright : bright) - target[i]) ** 2;
          });
          const ideal = 2 * preset.threshold * (opaque ? 1 - target[i] : target[i]);
          const contrast = terms.contrastWeight * (intensity - ideal) ** 2;
          cost += scale * chances[focus] * (weight[i] * dot(errors, chances) + contrast);
        });
      });
      for (const m of masks[clip]) cost += scale * terms.binarityWeight * m * (1 - m);
    });
    for (let a = 0; a < SOURCE_SIZE; a++) {
      for (let b = 1; b < SOURCE_SIZE; b++) {
        const alongRow = source[a * SOURCE_SIZE + b] - source[a * SOURCE_SIZE + b - 1];
        const alongColumn = source[b * SOURCE_SIZE + a] - source[(b - 1) * SOURCE_SIZE + a];
        cost += (terms.smoothnessWeight * (Math.abs(alongRow) + Math.abs(alongColumn))) / total;
      }
    }
    return cost;
  }

  it.each([
    ['clear', 'none', 3],
    ['opaque', 'none', 3],
    ['clear', 'point', 2],
  ])('has its value and gradients for %s shapes and symmetry %s', async (tone, symmetry, focusCount) => {
    const process = { ...preset, windowNm: window.sizeNm, tone };
    const variations = variationsOf(process, weightedParams.parse({ symmetry }));
    expect(variations.focusNm).toHaveLength(focusCount);
    const abbe = new AbbeSource(
      process,
      SOURCE_SIZE,
      variations.focusNm.map(({ value }) => value),
    );
    const arena = backend.arena();
    const onDevice = clips.map(({ mask, target, weight, scale }) => ({
      mask: arena.grid(SIZE, mask),
      target: arena.grid(SIZE, target),
      weight: arena.grid(SIZE, weight),
      maskGradient: arena.grid(SIZE),
      scale,
    }));
    const source = symmetrised(randomSource(5, 0.1), SOURCE_SIZE, symmetry);
    const { cost, sourceGradient } = await new Cost(
      { backend, process },
      arena,
      abbe,
      variations,
      onDevice,
    ).evaluate(source, terms, true);
    const maskGradients = await Promise.all(onDevice.map(({ maskGradient }) => backend.read(maskGradient)));
    arena.dispose();

    expect(cost / referenceCost(tone, masks, source)).toBeCloseTo(1, 4);
    const expectSlope = (gradient, values, direction, costOf) => {
      const at = (step) => costOf(Float64Array.from(values, (value, i) => value + step * direction[i]));
      const error = (at(1e-5) - at(-1e-5)) / 2e-5 - dot(gradient, direction);
      expect(Math.abs(error)).toBeLessThan(1e-3 * Math.sqrt(dot(gradient, gradient)));
    };
    masks.forEach((mask, clip) =>
      expectSlope(maskGradients[clip], mask, randomValues(SIZE ** 2, 6, -1, 1), (moved) =>
        referenceCost(tone, masks.with(clip, moved), source),
      ),
    );
    for (const seed of [7, 8]) {
      const direction = symmetrised(randomSource(seed, -1), SOURCE_SIZE, symmetry);
      expectSlope(sourceGradient, source, direction, (moved) => referenceCost(tone, masks, moved));
    }
  });
});

describe('the weight matrix', () => {
  it('is λ times the blurred difference from half its peak up, and 1 elsewhere', () => {
    // A 3 × 3 block, and a lone pixel.
    const difference = Array.from({ length: 64 }, (_, i) => Number((i % 8 < 3 && i < 24) || i === 45));
    const { hotspots, peak } = interpretPass(hotspotMap, { difference });
    const [middle, side, corner, beside, lone] = [9, 8, 0, 11, 45];
    const picked = (values) => [middle, side, corner, beside, lone].map((i) => values[i]);
    expect(picked(hotspots)).toEqual([1, 12 / 16, 9 / 16, 0, 4 / 16]);
    const { weights } = interpretPass(weightMatrix, { hotspots, peak, hotspotWeight: 3 });
    expect(picked(weights)).toEqual([3, 36 / 16, 27 / 16, 1, 1]);
  });

  it.each([0, 0.1])('is never below 1, even where the peak is %f', (peak) => {
    expect([...interpretPass(weightMatrix, { hotspots: [peak], peak, hotspotWeight: 3 }).weights]).toEqual([
      1,
    ]);
  });

  it.each(['clear', 'opaque'])(
    'marks more of %s shapes as the dose error shrinks their print',
    async (tone) => {
      const process = { ...preset, windowNm: 512, tone, threshold: tone === 'clear' ? 0.4 : 0.2 };
      const covered = areaCoverage([rectangle(160, 160, 192, 192)], { x: 0, y: 0, sizeNm: 512 }, 128).data;
      const arena = backend.arena();
      const target = arena.grid(128, covered);
      const missing = [];
      for (const hotspotDoseError of [0, 0.1]) {
        const settings = weightedParams.parse({ hotspotDoseError, sourceSize: 9 });
        const { values } = toFreeform(process.optics.source, 9);
        const [{ hotspots }] = await findHotspots({ backend, process }, settings, values, [
          { mask: target, target },
        ]);
        expect(hotspots.data[64 * 128 + 64]).toBe(0);
        missing.push(dot(hotspots.data, covered));
      }
      arena.dispose();
      expect(missing[1]).toBeGreaterThan(1.05 * missing[0]);
    },
  );
});

describe('the search', () => {
  it('reaches the clamped minimum of a badly scaled quadratic', async () => {
    const centre = randomValues(64, 1, -0.5, 1.5);
    const curvature = randomValues(64, 2).map((value) => 100 ** value);
    const arena = backend.arena();
    const [values, gradient, ceiling] = [0.5, 0, 1].map((value) =>
      arena.grid(8, new Float32Array(64).fill(value)),
    );
    const search = new ConjugateGradient(backend, arena, { values, gradient, ceiling });
    for (let step = 0; step < 150; step++) {
      const offsets = (await backend.read(values)).map((value, i) => value - centre[i]);
      const slopes = offsets.map((offset, i) => curvature[i] * offset);
      backend.write(gradient, slopes);
      search.advance(dot(Array.from(slopes), offsets) / 2);
    }
    search.finish();
    const found = await backend.read(values);
    arena.dispose();
    centre.forEach((value, i) => expect(found[i]).toBeCloseTo(Math.max(0, Math.min(1, value)), 2));
  });

  it('goes on while the cost falls', () => {
    expect(hasConverged({ before: 10, after: 5 }, 0.01)).toBe(false);
    expect(hasConverged({ before: 10, after: 9.99 }, 0.01)).toBe(true);
  });
});

describe('the method', () => {
  const process = { ...preset, windowNm: 512 };
  const target = [rectangle(0, 0, 55, 220), rectangle(125, 0, 55, 130), rectangle(125, 200, 110, 55)];
  const solve = ({ settings, ...request } = {}, onFrame = undefined) =>
    runToEnd(
      optimizeSourceAndMasks({
        process,
        clips: [{ target }],
        method: 'weighted',
        effort: 'draft',
        settings: { sourceSize: 9, ...settings },
        ...request,
      }),
      onFrame,
    );
  const uncorrected = (clip) => evaluateMask({ process, mask: clip.target, ...clip }).metrics.l2;

  it.each([
    ['weighted', 3, true],
    ['plain', 1, true],
    ['mask-only', 1, false],
  ])('in mode %s cuts the error, and reports it unweighted', async (mode, heaviest, movesSource) => {
    const frames = [];
    const { clips, source, overlays } = await solve({ settings: { mode, tolerance: 0 } }, (frame) =>
      frames.push(frame),
    );
    const [{ metrics, history }] = clips;
    expect(metrics.l2).toBeLessThan(0.5 * uncorrected({ target }));
    expect(Math.abs(history.at(-1).l2 / metrics.l2 - 1)).toBeLessThan(0.2);
    expect(history).toHaveLength(frames[0].totalIterations);
    expect(Math.max(...overlays[0].weights.data)).toBeCloseTo(heaviest, 4);
    expect(frames.at(-1).overlays).toEqual(overlays[0]);
    const start = toFreeform(process.optics.source, 9);
    expect(source.values.some((value, i) => Math.abs(value - start.values[i]) > 0.05)).toBe(movesSource);
    expect([...symmetrised(source.values, 9, 'mirror')]).toEqual(
      source.values.map((value) => expect.closeTo(value, 3)),
    );
  });

  it('is the plain mode when hotspots weigh 1, and not otherwise', async () => {
    const maskOf = async (settings) => (await solve({ settings })).clips[0].mask;
    const plain = await maskOf({ mode: 'plain' });
    expect(await maskOf({ hotspotWeight: 1 })).toEqual(plain);
    expect(await maskOf({})).not.toEqual(plain);
  });

  it.each([
    ['opaque shapes', { ...process, tone: 'opaque' }, 1],
    ['an attenuated mask', { ...process, maskType: 'attenuated' }, 1],
    ['EUV', { ...PRESETS.euv, windowNm: 160 }, 0.3],
    ['i-line', { ...PRESETS['i-line'], windowNm: 3072 }, 6],
  ])('improves each of two clips with %s', async (_, process, scale) => {
    const scaled = (...sides) => rectangle(...sides.map((side) => Math.round(side * scale)));
    const clips = [[scaled(0, 0, 60, 220), scaled(140, 0, 60, 140)], [scaled(0, 0, 200, 60)]].map(
      (target) => ({ target }),
    );
    const result = await solve({ process, clips });
    clips.forEach((clip, i) =>
      expect(result.clips[i].metrics.l2).toBeLessThan(0.7 * uncorrected({ ...clip, process })),
    );
  });

  it.each([6, 512])('stays finite on a square of %i nm', async (sideNm) => {
    const { clips, source } = await solve({ clips: [{ target: [rectangle(0, 0, sideNm, sideNm)] }] });
    expect(clips[0].history.every(({ l2, pvb }) => Number.isFinite(l2 + pvb))).toBe(true);
    expect(source.values.every(Number.isFinite)).toBe(true);
    expect(clips[0].metrics.l2).toBeLessThanOrEqual(36);
  });

  it('starts from a given mask, and keeps a fence clear', async () => {
    const keepOut = [rectangle(-130, -100, 80, 450)];
    const initialMask = [...target, rectangle(-110, 0, 25, 220)];
    let stops = true;
    const inFence = async (clip) =>
      intersect(
        (
          await solve({
            clips: [{ target, initialMask, ...clip }],
            settings: { maskIterations: 2 },
            wantsToStop: () => stops,
          })
        ).clips[0].mask,
        keepOut,
      );
    expect(await inFence({})).not.toEqual([]);
    stops = false;
    expect(await inFence({ keepOut })).toEqual([]);
  });

  it('gives up a feature whose priority is zero', async () => {
    const contact = [rectangle(0, 0, 45, 45)];
    const errorAt = async (weight) =>
      (
        await solve({
          clips: [{ target: contact, priorityRegions: [{ region: rectangle(-99, -99, 250, 250), weight }] }],
          settings: { contrastWeight: 0 },
        })
      ).clips[0].metrics.l2;
    expect(await errorAt(0)).toBe(45 ** 2);
    expect(await errorAt(1)).toBeLessThan(0.5 * 45 ** 2);
  });

  it('ends early on the stop test or on request, and frees its memory', async () => {
    const iterations = async (request) => (await solve(request)).clips[0].history.length;
    expect(await iterations({ settings: { rounds: 100, tolerance: 0.05 } })).toBeLessThan(400);
    const before = backend.bytesInUse;
    expect(await iterations({ wantsToStop: () => true })).toBe(10);
    expect(backend.bytesInUse).toBe(before);
  });
});
