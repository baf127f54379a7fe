import type { SourcePoint } from './freeform-source';
import type { PhysicalOptics } from './process';

/** Keeps the obliquity factor finite when the NA reaches the immersion index. */
const LEAST_COSINE_SQUARED = 1e-4;

/** The field's x and y at the mask, for each of the point's mutually incoherent states. Their squares sum to 1. */
export function polarisationStates(
  { polarisation }: PhysicalOptics,
  { x, y }: SourcePoint,
): [number, number][] {
  const radius = Math.hypot(x, y);
  if (polarisation === 'x') return [[1, 0]];
  if (polarisation === 'y') return [[0, 1]];
  if (polarisation === 'te' && radius > 0) return [[-y / radius, x / radius]];
  if (polarisation === 'tm' && radius > 0) return [[x / radius, y / radius]];
  // On the axis, TE and TM have no direction, and are unpolarised like the ring of points around it.
  return [
    [Math.SQRT1_2, 0],
    [0, Math.SQRT1_2],
  ];
}

/** How much a plane wave at pupil `radius` gains in amplitude, because a reducing lens steepens its cone of light. */
export function obliquity({ na, immersionIndex, reduction }: PhysicalOptics, radius: number): number {
  const waferSide = Math.max(LEAST_COSINE_SQUARED, 1 - ((na * radius) / immersionIndex) ** 2);
  return Math.sqrt(Math.sqrt((1 - ((na * radius) / reduction) ** 2) / waferSide));
}

/**
 * The x, y or z (`axis` 0, 1 or 2) of the field at the wafer, for a wave through the pupil at (x, y). The lens keeps
 * the part across the plane of incidence and tilts the part in it with the ray.
 */
export function fieldAtWafer(
  { na, immersionIndex }: PhysicalOptics,
  state: readonly [number, number],
  axis: number,
  x: number,
  y: number,
): number {
  const alpha = (na * x) / immersionIndex,
    beta = (na * y) / immersionIndex;
  const inPlane = alpha * state[0] + beta * state[1];
  if (axis === 2) return -inPlane;
  return (
    state[axis] -
    ((axis === 0 ? alpha : beta) * inPlane) / (1 + Math.sqrt(Math.max(0, 1 - alpha * alpha - beta * beta)))
  );
}
