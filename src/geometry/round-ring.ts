import type { Ring } from './polygon';

/** A chord ends where the curve has strayed this far from it, or at the longest chord. */
const SAG_NM = 0.35;
const SHORTEST_CHORD_NM = 2.5;
const LONGEST_CHORD_NM = 24;

/**
 * A finely sampled loop in a square window as a ring with whole-nanometre vertices. Plain rounding would move a long
 * straight edge by up to half a nanometre, and optics magnify that, so each vertex takes the lattice point that also
 * repays the area which the earlier ones gained or lost.
 */
export function roundRing(loop: readonly number[], windowNm: number): Ring {
  const count = loop.length / 2;
  const onBorder = (v: number): boolean => v === 0 || v === windowNm;
  const ring = [Math.round(loop[0]), Math.round(loop[1])];
  // Twice the area between the ring so far and the curve, closed by the step from the last vertex to its curve point.
  let debt = 0;
  for (
    let from = 0, to = chordEnd(loop, 0, onBorder);
    to < count;
    from = to, to = chordEnd(loop, to, onBorder)
  ) {
    const lastX = ring[ring.length - 2],
      lastY = ring[ring.length - 1];
    const x = loop[2 * to] - lastX,
      y = loop[2 * to + 1] - lastY;
    for (let i = 2 * from; i < 2 * to; i += 2)
      debt += (loop[i] - lastX) * (loop[i + 3] - lastY) - (loop[i + 2] - lastX) * (loop[i + 1] - lastY);
    const length = Math.sqrt(x * x + y * y);
    let [bestCost, bestX, bestY] = [Infinity, 0, 0];
    for (let corner = 0; corner < 4; corner++) {
      const dx = corner & 1 ? Math.ceil(x) : Math.floor(x),
        dy = corner & 2 ? Math.ceil(y) : Math.floor(y);
      // The vertex's offset sweeps a sliver along this chord, and about as much again along the next.
      const sliver = x * dy - y * dx;
      const cost = (debt + 2 * sliver) ** 2 + (length ** 2 * ((dx - x) ** 2 + (dy - y) ** 2)) / 2;
      if (cost < bestCost) [bestCost, bestX, bestY] = [cost, dx, dy];
    }
    debt += x * bestY - y * bestX;
    ring.push(lastX + bestX, lastY + bestY);
  }
  return withoutIdleVertices(ring);
}

function chordEnd(loop: readonly number[], from: number, onBorder: (v: number) => boolean): number {
  const count = loop.length / 2;
  const x = loop[2 * from],
    y = loop[2 * from + 1];
  for (let to = from + 1; to < count; to++) {
    const next = 2 * ((to + 1) % count);
    const dx = loop[next] - x,
      dy = loop[next + 1] - y,
      length = Math.sqrt(dx * dx + dy * dy);
    // A corner that the window's border makes is a true one, however short the edges beside it.
    const cornered = onBorder(loop[2 * to]) || onBorder(loop[2 * to + 1]);
    if (!cornered && (loop[2 * to] - x) ** 2 + (loop[2 * to + 1] - y) ** 2 < SHORTEST_CHORD_NM ** 2) continue;
    if (length > LONGEST_CHORD_NM) return to;
    for (let i = 2 * from + 2; i <= 2 * to; i += 2) {
      if (Math.abs((loop[i] - x) * dy - (loop[i + 1] - y) * dx) > SAG_NM * length) return to;
    }
  }
  return count;
}

/** Drops repeated vertices and those in line with their neighbours. */
function withoutIdleVertices(ring: readonly number[]): Ring {
  const kept: number[] = [];
  for (let i = 0; i < ring.length; i += 2) {
    const [beforeX, beforeY] = kept.length > 0 ? kept.slice(-2) : ring.slice(-2);
    const [afterX, afterY] =
      i + 2 < ring.length || kept.length === 0
        ? [ring[(i + 2) % ring.length], ring[(i + 3) % ring.length]]
        : kept;
    const repeatsLast = kept.length === 0 && ring[i] === beforeX && ring[i + 1] === beforeY;
    if (
      repeatsLast ||
      (ring[i] - beforeX) * (afterY - beforeY) !== (ring[i + 1] - beforeY) * (afterX - beforeX)
    )
      kept.push(ring[i], ring[i + 1]);
  }
  return kept;
}
