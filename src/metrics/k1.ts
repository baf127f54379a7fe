import { mapRings, type Polygon } from '../geometry/polygon';
import { rasterise, type Row, type Spans } from '../geometry/spans';
import type { ClipWindow } from '../geometry/window';
import type { PhysicalOptics } from '../optics/process';

/** Measured along x and along y. Each is absent if the window holds nothing that has one. */
export interface FinestFeatures {
  /** Half the least distance between the centres of two neighbours. */
  readonly halfPitchNm?: number;
  readonly widthNm?: number;
}

function hasRun(row: Row | undefined, start: number, end: number): boolean {
  const at = row?.indexOf(start) ?? -1;
  return at % 2 === 0 && row?.[at + 1] === end;
}

function finestAlongRows(spans: Spans): { pitchNm: number; widthNm: number } {
  let [pitchNm, widthNm] = [Infinity, Infinity];
  spans.forEach((row, y) => {
    let lastCentre = -Infinity;
    for (let i = 0; i < row.length; i += 2) {
      const [start, end] = [row[i], row[i + 1]];
      // What the border cuts has no known width, and the tip of a curve is not a narrow feature.
      if (start === 0 || end === spans.length) continue;
      if (hasRun(spans[y - 1], start, end) && hasRun(spans[y + 1], start, end))
        widthNm = Math.min(widthNm, end - start);
      pitchNm = Math.min(pitchNm, (start + end) / 2 - lastCentre);
      lastCentre = (start + end) / 2;
    }
  });
  return { pitchNm, widthNm };
}

export function finestFeatures(target: readonly Polygon[], frame: ClipWindow): FinestFeatures {
  // Reversing x, y pairs swaps the axes and the winding at once, which keeps outlines counter-clockwise.
  const transposed = target.map((polygon) => mapRings(polygon, (ring) => ring.toReversed()));
  const [across, up] = [
    rasterise(target, frame),
    rasterise(transposed, { ...frame, x: frame.y, y: frame.x }),
  ].map(finestAlongRows);
  const least = (a: number, b: number): number | undefined =>
    Math.min(a, b) < Infinity ? Math.min(a, b) : undefined;
  return {
    halfPitchNm: least(across.pitchNm / 2, up.pitchNm / 2),
    widthNm: least(across.widthNm, up.widthNm),
  };
}

/** Rayleigh's k1 of the half-pitch, or of the width if nothing has a neighbour. No pitch below 0.25 can be imaged. */
export function k1Of(
  { halfPitchNm, widthNm }: FinestFeatures,
  { na, wavelengthNm }: PhysicalOptics,
): number | undefined {
  const lengthNm = halfPitchNm ?? widthNm;
  return lengthNm && (lengthNm * na) / wavelengthNm;
}

/** Such as "0.315, at a half-pitch of 45 nm". */
export function k1Summary(features: FinestFeatures, optics: PhysicalOptics): string {
  const k1 = k1Of(features, optics);
  if (k1 === undefined) return 'none, with no width or pitch to measure';
  const { halfPitchNm, widthNm } = features;
  return `${k1.toFixed(3)}, at ${halfPitchNm ? `a half-pitch of ${halfPitchNm}` : `an isolated width of ${widthNm}`} nm`;
}
