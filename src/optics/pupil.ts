import type { SourcePoint } from './freeform-source';
import { fieldAtWafer, obliquity, polarisationStates } from './polarisation';
import type { PhysicalOptics } from './process';
import { fringeZernike } from './zernike';

/** A coherent system: the orders of a window that it passes, and their complex gains. */
export interface ShiftedPupil {
  /** For each fy, the indices of fx that pass are [starts, ends). */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** Order (fx, fy) has its real part at `values[offsets[fy] + 2·fx]`, and its imaginary part next to it. */
  readonly offsets: Int32Array;
  readonly values: Float64Array;
}

/** The phase in radians of a plane wave through the pupil at (x, y): exact defocus, plus the aberrations. */
export function pupilPhase(
  { wavelengthNm, na, immersionIndex, aberrations }: PhysicalOptics,
  defocusNm: number,
): (x: number, y: number) => number {
  const terms = aberrations.map(({ zernike, waves }) => ({ polynomial: fringeZernike(zernike), waves }));
  return (x, y) => {
    const axial = Math.sqrt(Math.max(0, immersionIndex ** 2 - na * na * (x * x + y * y)));
    let total = (defocusNm * (axial - immersionIndex)) / wavelengthNm;
    for (const { polynomial, waves } of terms) total += waves * polynomial(x, y);
    return 2 * Math.PI * total;
  };
}

/** The lens at one focus setting, over a window's `orders` × `orders` lowest orders. */
export class Lens {
  private readonly radiusInOrders: number;
  private readonly phase: (x: number, y: number) => number;

  constructor(
    private readonly optics: PhysicalOptics,
    defocusNm: number,
    windowNm: number,
    private readonly orders: number,
  ) {
    this.radiusInOrders = (optics.na * windowNm) / optics.wavelengthNm;
    this.phase = pupilPhase(optics, defocusNm);
  }

  /**
   * What one source point sees: one system under scalar imaging, and three for each state of polarisation under
   * vector imaging. The shift is exact, not rounded to an order. In a clear field their intensities sum to the weight.
   */
  systemsOf(point: SourcePoint): ShiftedPupil[] {
    const { optics } = this;
    const support = this.supportOf(point);
    const amplitude = Math.sqrt(point.weight);
    const values = new Float64Array(support.length);
    this.forEachOrder(support, point, (at, x, y) => {
      const phase = this.phase(x, y);
      values[at] = amplitude * Math.cos(phase);
      values[at + 1] = amplitude * Math.sin(phase);
    });
    if (optics.imaging === 'scalar') return [{ ...support, values }];

    const states = polarisationStates(optics, point);
    const components = Array.from({ length: 3 * states.length }, () => new Float64Array(support.length));
    const direct = obliquity(optics, Math.hypot(point.x, point.y));
    this.forEachOrder(support, point, (at, x, y) => {
      const scale = obliquity(optics, Math.sqrt(x * x + y * y)) / direct;
      for (let i = 0; i < components.length; i++) {
        const gain = scale * fieldAtWafer(optics, states[Math.floor(i / 3)], i % 3, x, y);
        components[i][at] = gain * values[at];
        components[i][at + 1] = gain * values[at + 1];
      }
    });
    return components.map((component) => ({ ...support, values: component }));
  }

  private supportOf(point: SourcePoint): Omit<ShiftedPupil, 'values'> & { length: number } {
    const { orders, radiusInOrders } = this;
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
    return { starts, ends, offsets, length };
  }

  /** Visits each passed order's place in `values`, and where it crosses the pupil. */
  private forEachOrder(
    { starts, ends, offsets }: Omit<ShiftedPupil, 'values'>,
    point: SourcePoint,
    visit: (at: number, x: number, y: number) => void,
  ): void {
    const { orders, radiusInOrders } = this;
    for (let fy = 0; fy < orders; fy++) {
      const y = point.y + (fy - (orders >> 1)) / radiusInOrders;
      for (let fx = starts[fy]; fx < ends[fy]; fx++)
        visit(offsets[fy] + 2 * fx, point.x + (fx - (orders >> 1)) / radiusInOrders, y);
    }
  }
}

/** Adds a multiple of a system to a dense kernel, laid out as in a KernelSet. */
export function addPupil(
  kernel: Float64Array | Float32Array,
  { starts, ends, offsets, values }: ShiftedPupil,
  re: number,
  im: number,
): void {
  const orders = starts.length;
  for (let fy = 0; fy < orders; fy++) {
    const end = offsets[fy] + 2 * ends[fy];
    for (
      let from = offsets[fy] + 2 * starts[fy], to = 2 * (fy * orders + starts[fy]);
      from < end;
      from += 2, to += 2
    ) {
      kernel[to] += re * values[from] - im * values[from + 1];
      kernel[to + 1] += re * values[from + 1] + im * values[from];
    }
  }
}
