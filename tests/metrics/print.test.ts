import { describe, expect, it } from 'vitest';
import { previewPrint, simulateAerial } from '../../src/catalogue/evaluate';
import { rectangle, solid } from '../../src/geometry/polygon';
import { rasterise } from '../../src/geometry/spans';
import { traceSpans } from '../../src/geometry/trace';
import { placeProbes } from '../../src/metrics/probes';
import { PRESETS } from '../../src/optics/presets';

const window = { x: 0, y: 0, sizeNm: 800 };
const probesOf = (target) => placeProbes(target, rasterise(target, window), window, 40);
const disc = (radius, count) =>
  solid(
    Array.from({ length: 2 * count }, (_, i) =>
      Math.round(400 + radius * (i % 2 ? Math.sin : Math.cos)((2 * Math.PI * (i >> 1)) / count)),
    ),
  );
const pixelated = (polygon, pixelNm) =>
  traceSpans(rasterise([solid(polygon.outline.map((v) => v / pixelNm))], window)).map(({ outline }) =>
    solid(outline.map((v) => v * pixelNm)),
  );

describe('probes', () => {
  it('sit every 40 nm from both ends of a long edge, and in the middle of a short one', () => {
    const sites = probesOf([rectangle(100, 100, 200, 60)]);
    expect(sites.filter(({ normalY }) => normalY === 1).map(({ x }) => x)).toEqual([
      140.5, 180.5, 219.5, 259.5,
    ]);
    expect(sites.filter(({ normalX }) => normalX === -1)).toMatchObject([{ x: 100, y: 129.5 }]);
  });

  it('follow a slanted edge with its normal', () => {
    const slanted = probesOf([solid([100, 100, 500, 100, 100, 400])]).filter(({ normalX }) => normalX > 0);
    expect(slanted).toHaveLength(12);
    for (const { x, y, normalX, normalY } of slanted) {
      expect([normalX, normalY, 0.6 * x + 0.8 * y]).toEqual([
        expect.closeTo(0.6),
        expect.closeTo(0.8),
        expect.closeTo(380),
      ]);
    }
  });

  it.each([
    ['a 64-gon', [disc(200, 64)], 1.5],
    ['rounded vertices 2 nm apart', [disc(200, 600)], 1.5],
    ['1 nm pixels', pixelated(disc(200, 200), 1), 1.5],
    ['8 nm pixels', pixelated(disc(200, 200), 8), 6],
  ])('go evenly round a circle of %s, pointing outward', (_, target, slackNm) => {
    const sites = probesOf(target);
    expect(Math.abs(sites.length - (2 * Math.PI * 200) / 40)).toBeLessThan(3);
    for (const { x, y, normalX, normalY } of sites) {
      expect(Math.abs(Math.hypot(x - 400, y - 400) - 200)).toBeLessThan(slackNm);
      expect(((x - 400) * normalX + (y - 400) * normalY) / 200).toBeGreaterThan(0.93);
    }
  });

  it('leave out the seam of a line that runs through the periodic border', () => {
    expect(probesOf([rectangle(100, 0, 80, 800)]).filter(({ normalY }) => normalY !== 0)).toEqual([]);
  });
});

describe('print scores', () => {
  const process = { ...PRESETS['arf-immersion'], windowNm: 800 };
  const line = (widthNm) => [rectangle(400 - widthNm / 2, 0, widthNm, 800)];
  const clipOf = (mask, target = line(100)) => ({ target, mask, process, windowOrigin: { x: 0, y: 0 } });

  it.each([70, 100, 130])('agree with the width that a dense image of a %d nm line gives', (maskNm) => {
    const clip = clipOf(line(maskNm));
    const widthAt = (focus, dose) =>
      simulateAerial(clip, 800, focus)
        .data.subarray(0, 800)
        .filter((v) => v * dose ** 2 >= process.threshold).length;
    const errorNm = (widthAt('nominal', 1) - 100) / 2;
    const { metrics, probes } = previewPrint(clip);
    expect(metrics.l2).toBe(1600 * Math.abs(errorNm));
    expect(metrics.pvb).toBe(800 * (widthAt('nominal', 1.02) - widthAt('defocused', 0.98)));
    expect(metrics.epe).toBe(errorNm >= 8 || errorNm < -8 ? probes.length : 0);
    for (const { distanceNm, found } of probes)
      expect([found, Math.abs(distanceNm - errorNm) <= 0.5]).toEqual([true, true]);
  });

  it('count a feature that is missing, and one that should not be there', () => {
    const { metrics, probes } = previewPrint(
      clipOf([rectangle(100, 100, 120, 120)], [rectangle(500, 500, 60, 60)]),
    );
    expect(metrics).toMatchObject({ epe: 4, strayPrints: 1, targetArea: 3600 });
    expect(probes.every(({ found, distanceNm }) => !found && distanceNm < 0)).toBe(true);
  });

  it('warn when shapes come near their own copies, and refuse a target that cannot fit', () => {
    const warningsFor = (widthNm) =>
      previewPrint({ target: [rectangle(0, 0, widthNm, 60)], mask: [], process }).warnings;
    expect(warningsFor(200)).toEqual([]);
    expect(warningsFor(700)).toEqual([expect.stringMatching(/within 100 nm of their own copies/)]);
    expect(() => warningsFor(801)).toThrow(/801 × 60 nm, larger than the 800 nm window/);
  });
});
