import type { Field } from './window';

const FAR = 1e12;

/**
 * The distance in pixels from each pixel centre to the outline that a coverage map shows, positive inside and
 * periodic, to within about half a pixel. Partly covered pixels get coverage − ½, so the map can be recovered.
 */
export function signedDistance({ size, data }: Field): Field {
  const toCovered = squaredDistances(size, (i) => data[i] >= 0.5);
  const toUncovered = squaredDistances(size, (i) => data[i] < 0.5);
  const distances = data.map((coverage, i) => {
    if (coverage > 0 && coverage < 1) return coverage - 0.5;
    return (coverage > 0 ? 1 : -1) * Math.min(size, Math.sqrt(toCovered[i] + toUncovered[i]) - 0.5);
  });
  return { size, data: distances };
}

function squaredDistances(size: number, isSite: (index: number) => boolean): Float64Array {
  const squares = new Float64Array(size * size);
  for (let i = 0; i < squares.length; i++) squares[i] = isSite(i) ? 0 : FAR;
  const envelope = new LowerEnvelope(size);
  for (let row = 0; row < size; row++) envelope.apply(squares, row * size, 1);
  for (let column = 0; column < size; column++) envelope.apply(squares, column, size);
  return squares;
}

/** Felzenszwalb and Huttenlocher's transform of one line, with half a period added at each end. */
class LowerEnvelope {
  private readonly apexes: Int32Array;
  private readonly heights: Float64Array;
  private readonly starts: Float64Array;

  constructor(private readonly size: number) {
    this.apexes = new Int32Array(2 * size + 1);
    this.heights = new Float64Array(2 * size + 1);
    this.starts = new Float64Array(2 * size + 1);
  }

  apply(squares: Float64Array, first: number, stride: number): void {
    const { size, apexes, heights, starts } = this;
    let top = -1;
    for (let apex = -(size >> 1); apex < size + (size >> 1); apex++) {
      const height = squares[first + (apex < 0 ? apex + size : apex < size ? apex : apex - size) * stride];
      if (height >= FAR) continue;
      let start = -Infinity;
      for (; top >= 0; top--) {
        start = (height - heights[top] + apex * apex - apexes[top] ** 2) / (2 * (apex - apexes[top]));
        if (start > starts[top]) break;
      }
      apexes[++top] = apex;
      heights[top] = height;
      starts[top] = start;
    }
    for (let x = 0, lowest = 0; x < size && top >= 0; x++) {
      while (lowest < top && starts[lowest + 1] < x) lowest++;
      squares[first + x * stride] = heights[lowest] + (x - apexes[lowest]) ** 2;
    }
  }
}
