import { forEachEdge, type Box, type Ring } from '../polygon';
import { isRectangle } from './builder';
import { boundsOfPoints } from './transform';

function distinctSorted(values: Float64Array): Float64Array {
  let count = 0;
  for (const value of values.sort()) if (count === 0 || value !== values[count - 1]) values[count++] = value;
  return values.slice(0, count);
}

function rankOf(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = sorted.length - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The union of Manhattan shapes, measured exactly by a sweep that never builds its outline. */
export class BoxUnion {
  /** Left, bottom, right and top of each box. */
  private sides = new Float64Array(64);
  private length = 0;

  get bounds(): Box {
    return boundsOfPoints(this.sides, 0, this.length);
  }

  *boxes(): Generator<Box> {
    const { sides } = this;
    for (let i = 0; i < this.length; i += 4) {
      yield { left: sides[i], bottom: sides[i + 1], right: sides[i + 2], top: sides[i + 3] };
    }
  }

  /** Adds what a Manhattan ring winds around, in level slabs. */
  addRing(ring: Ring): void {
    if (ring.length === 8 && isRectangle(ring)) {
      const { left, bottom, right, top } = boundsOfPoints(ring);
      this.addBox(left, bottom, right, top);
      return;
    }
    const walls: { x: number; low: number; high: number; sense: number }[] = [];
    forEachEdge(ring, (x, y0, _, y1) => {
      if (y0 !== y1)
        walls.push({ x, low: Math.min(y0, y1), high: Math.max(y0, y1), sense: Math.sign(y1 - y0) });
    });
    walls.sort((a, b) => b.low - a.low);
    const levels = distinctSorted(Float64Array.from(ring.filter((_, i) => i % 2 === 1)));
    let standing: typeof walls = [];
    for (let i = 0; i + 1 < levels.length; i++) {
      standing = standing.filter(({ high }) => high > levels[i]);
      while (walls.at(-1)?.low === levels[i]) standing.push(...walls.splice(-1));
      standing.sort((a, b) => a.x - b.x);
      for (let j = 0, winding = 0; j + 1 < standing.length; j++) {
        winding += standing[j].sense;
        if (winding !== 0) this.addBox(standing[j].x, levels[i], standing[j + 1].x, levels[i + 1]);
      }
    }
  }

  /** Sweeps from left to right, with a segment tree holding the covered height. */
  area(): number {
    const { sides } = this;
    const count = this.length / 4;
    if (count === 0) return 0;
    const axis = (offset: number): Float64Array =>
      distinctSorted(new Float64Array(2 * count).map((_, i) => sides[2 * i + offset]));
    const [xs, ys] = [axis(0), axis(1)];
    // Sides are chained by their x; an even one opens a box and an odd one closes it.
    const firstSide = new Int32Array(xs.length).fill(-1);
    const nextSide = new Int32Array(2 * count);
    const yRanks = new Int32Array(2 * count);
    for (let side = 0; side < 2 * count; side++) {
      const rank = rankOf(xs, sides[2 * side]);
      nextSide[side] = firstSide[rank];
      firstSide[rank] = side;
      yRanks[side] = rankOf(ys, sides[2 * side + 1]);
    }
    const depths = new Int32Array(4 * ys.length);
    const covered = new Float64Array(4 * ys.length);
    const cover = (
      node: number,
      low: number,
      high: number,
      from: number,
      to: number,
      change: number,
    ): void => {
      if (from <= low && high <= to) depths[node] += change;
      else {
        const middle = (low + high) >> 1;
        if (from < middle) cover(2 * node, low, middle, from, to, change);
        if (to > middle) cover(2 * node + 1, middle, high, from, to, change);
      }
      if (depths[node] > 0) covered[node] = ys[high] - ys[low];
      else covered[node] = high - low > 1 ? covered[2 * node] + covered[2 * node + 1] : 0;
    };
    let area = 0;
    for (let rank = 0; rank + 1 < xs.length; rank++) {
      for (let side = firstSide[rank]; side >= 0; side = nextSide[side]) {
        cover(1, 0, ys.length - 1, yRanks[side & ~1], yRanks[side | 1], side & 1 ? -1 : 1);
      }
      area += covered[1] * (xs[rank + 1] - xs[rank]);
    }
    return area;
  }

  private addBox(left: number, bottom: number, right: number, top: number): void {
    if (left === right || bottom === top) return;
    if (this.length === this.sides.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.sides);
      this.sides = larger;
    }
    this.sides[this.length++] = left;
    this.sides[this.length++] = bottom;
    this.sides[this.length++] = right;
    this.sides[this.length++] = top;
  }
}
