import type { PhysicalOptics } from './process';
import type { SourcePoint } from './source';

/** The orders of a window that one source point steers through the lens, and their phases. */
export interface ShiftedPupil {
  /** For each fy, the indices of fx that pass are [starts, ends). */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** Order (fx, fy) has its real part at `values[offsets[fy] + 2·fx]`, and its imaginary part next to it. */
  readonly offsets: Int32Array;
  readonly values: Float64Array;
}

/** The phase lag of a plane wave at `radius` (1 is the pupil's rim), without the paraxial approximation. */
export function defocusPhase(
  { wavelengthNm, na, immersionIndex }: PhysicalOptics,
  defocusNm: number,
  radius: number,
): number {
  const axial = Math.sqrt(Math.max(0, immersionIndex ** 2 - (na * radius) ** 2));
  return (2 * Math.PI * defocusNm * (axial - immersionIndex)) / wavelengthNm;
}

/** The shift is exact, not rounded to an order. The amplitude is the root of the point's weight. */
export function shiftedPupil(
  optics: PhysicalOptics,
  defocusNm: number,
  windowNm: number,
  orders: number,
  point: SourcePoint,
): ShiftedPupil {
  const radiusInOrders = (optics.na * windowNm) / optics.wavelengthNm;
  const [centreX, centreY] = [point.x, point.y].map((shift) => (orders >> 1) - shift * radiusInOrders);
  const [starts, ends, offsets] = Array.from({ length: 3 }, () => new Int32Array(orders));
  let length = 0;
  for (let fy = 0; fy < orders; fy++) {
    // The slack keeps an order that lies exactly on the rim inside on both sides, whatever the rounding.
    const halfChord = Math.sqrt(radiusInOrders ** 2 + 1e-9 - (fy - centreY) ** 2);
    if (Number.isNaN(halfChord)) continue;
    starts[fy] = Math.max(0, Math.ceil(centreX - halfChord));
    ends[fy] = Math.max(starts[fy], Math.min(orders, Math.floor(centreX + halfChord) + 1));
    offsets[fy] = length - 2 * starts[fy];
    length += 2 * (ends[fy] - starts[fy]);
  }
  const values = new Float64Array(length);
  const amplitude = Math.sqrt(point.weight);
  for (let fy = 0; fy < orders; fy++) {
    for (let fx = starts[fy]; fx < ends[fy]; fx++) {
      const phase = defocusPhase(
        optics,
        defocusNm,
        Math.sqrt((fx - centreX) ** 2 + (fy - centreY) ** 2) / radiusInOrders,
      );
      values[offsets[fy] + 2 * fx] = amplitude * Math.cos(phase);
      values[offsets[fy] + 2 * fx + 1] = amplitude * Math.sin(phase);
    }
  }
  return { starts, ends, offsets, values };
}
