/** Complex values by rows, re and im interleaved. */
export type ComplexArray = Float64Array;

/** The Fourier coefficients of something periodic in the window: fy is the slow index and zero is central. */
export interface Spectrum {
  readonly orders: number;
  readonly values: ComplexArray;
}

/** The smallest length of at least `minimum` that `FourierGrid` takes: one with no prime factor above 3. */
export function nextFourierSize(minimum: number): number {
  let best = Infinity;
  for (let odd = 1; odd < 3 * minimum; odd *= 3)
    best = Math.min(best, odd * 2 ** Math.max(1, Math.ceil(Math.log2(minimum / odd))));
  return best;
}

/**
 * Float64 transforms between a square grid and its low orders. Scores use these and not a back end, so that they
 * are the same everywhere. A result is overwritten by the next call.
 */
export class FourierGrid {
  private readonly twiddles: ComplexArray;
  private data: ComplexArray;
  private spare: ComplexArray;

  constructor(readonly size: number) {
    this.twiddles = unitCircle(size);
    this.data = new Float64Array(2 * size * size);
    this.spare = new Float64Array(2 * size * size);
  }

  /** Σ order · exp(2πi·(fx·x + fy·y)/size), with x as the slow index: the result is transposed. */
  synthesise({ orders, values }: Spectrum): ComplexArray {
    const { size } = this;
    const slot = (index: number): number => (index - (orders >> 1) + size) % size;
    this.data.fill(0, 0, 2 * size * orders);
    for (let fy = 0; fy < orders; fy++)
      this.data.set(values.subarray(2 * fy * orders, 2 * (fy + 1) * orders), 2 * slot(fy) * orders);
    this.transformColumns(orders);
    const { data, spare } = this;
    spare.fill(0);
    for (let fx = 0; fx < orders; fx++) {
      for (let y = 0, from = 2 * fx, to = 2 * slot(fx) * size; y < size; y++, from += 2 * orders, to += 2) {
        spare[to] = data[from];
        spare[to + 1] = data[from + 1];
      }
    }
    [this.data, this.spare] = [spare, data];
    this.transformColumns(size);
    return this.data;
  }

  /** The inverse of `synthesise` for real samples, which again have x as the slow index. */
  analyse(samples: Float64Array, orders: number): Spectrum {
    const { size } = this;
    const slot = (index: number): number => ((orders >> 1) - index + size) % size;
    for (let i = 0; i < samples.length; i++) {
      this.data[2 * i] = samples[i] / samples.length;
      this.data[2 * i + 1] = 0;
    }
    this.transformColumns(size);
    const { data, spare } = this;
    for (let fx = 0; fx < orders; fx++) {
      for (let y = 0, from = 2 * slot(fx) * size, to = 2 * fx; y < size; y++, from += 2, to += 2 * orders) {
        spare[to] = data[from];
        spare[to + 1] = data[from + 1];
      }
    }
    [this.data, this.spare] = [spare, data];
    this.transformColumns(orders);
    const values = new Float64Array(2 * orders * orders);
    for (let fy = 0; fy < orders; fy++)
      values.set(this.data.subarray(2 * slot(fy) * orders, 2 * (slot(fy) + 1) * orders), 2 * fy * orders);
    return { orders, values };
  }

  /** Stockham stages with exp(+2πi…) down all columns at once, so the inner loops run along memory. */
  private transformColumns(width: number): void {
    for (let blocks = this.size, run = 2 * width; blocks > 1;) {
      const radix = blocks % 4 === 0 ? 4 : blocks % 3 === 0 ? 3 : 2;
      const twiddleStep = (2 * this.size) / blocks;
      blocks /= radix;
      for (let block = 0; block < blocks; block++) {
        BUTTERFLIES[radix](
          this.data,
          this.spare,
          block * run,
          run,
          blocks * run,
          this.twiddles,
          block * twiddleStep,
        );
      }
      run *= radix;
      [this.data, this.spare] = [this.spare, this.data];
    }
  }
}

/** exp(2πi·k/period) for k from 0 to period − 1. */
export function unitCircle(period: number): ComplexArray {
  const table = new Float64Array(2 * period);
  for (let k = 0; k < period; k++) {
    table[2 * k] = Math.cos((2 * Math.PI * k) / period);
    table[2 * k + 1] = Math.sin((2 * Math.PI * k) / period);
  }
  return table;
}

type Butterflies = (
  from: ComplexArray,
  to: ComplexArray,
  start: number,
  run: number,
  leg: number,
  twiddles: ComplexArray,
  turn: number,
) => void;

function putTimes(to: ComplexArray, at: number, re: number, im: number, cos: number, sin: number): void {
  to[at] = re * cos - im * sin;
  to[at + 1] = re * sin + im * cos;
}

const SIN_60 = Math.sqrt(3) / 2;

const BUTTERFLIES: Record<number, Butterflies> = {
  2(from, to, start, run, leg, twiddles, turn) {
    const cos = twiddles[turn],
      sin = twiddles[turn + 1];
    for (let a = start, at = 2 * start; a < start + run; a += 2, at += 2) {
      const ar = from[a],
        ai = from[a + 1],
        br = from[a + leg],
        bi = from[a + leg + 1];
      to[at] = ar + br;
      to[at + 1] = ai + bi;
      putTimes(to, at + run, ar - br, ai - bi, cos, sin);
    }
  },
  3(from, to, start, run, leg, twiddles, turn) {
    const cos1 = twiddles[turn],
      sin1 = twiddles[turn + 1],
      cos2 = twiddles[2 * turn],
      sin2 = twiddles[2 * turn + 1];
    for (let a = start, at = 3 * start; a < start + run; a += 2, at += 2) {
      const b = a + leg,
        c = b + leg;
      const sumR = from[b] + from[c],
        sumI = from[b + 1] + from[c + 1];
      const turnR = SIN_60 * (from[c + 1] - from[b + 1]),
        turnI = SIN_60 * (from[b] - from[c]);
      const midR = from[a] - sumR / 2,
        midI = from[a + 1] - sumI / 2;
      to[at] = from[a] + sumR;
      to[at + 1] = from[a + 1] + sumI;
      putTimes(to, at + run, midR + turnR, midI + turnI, cos1, sin1);
      putTimes(to, at + 2 * run, midR - turnR, midI - turnI, cos2, sin2);
    }
  },
  4(from, to, start, run, leg, twiddles, turn) {
    const cos1 = twiddles[turn],
      sin1 = twiddles[turn + 1],
      cos2 = twiddles[2 * turn],
      sin2 = twiddles[2 * turn + 1];
    const cos3 = twiddles[3 * turn],
      sin3 = twiddles[3 * turn + 1];
    for (let a = start, at = 4 * start; a < start + run; a += 2, at += 2) {
      const b = a + leg,
        c = b + leg,
        d = c + leg;
      const evenSumR = from[a] + from[c],
        evenSumI = from[a + 1] + from[c + 1];
      const evenDiffR = from[a] - from[c],
        evenDiffI = from[a + 1] - from[c + 1];
      const oddSumR = from[b] + from[d],
        oddSumI = from[b + 1] + from[d + 1];
      const oddDiffR = from[b] - from[d],
        oddDiffI = from[b + 1] - from[d + 1];
      to[at] = evenSumR + oddSumR;
      to[at + 1] = evenSumI + oddSumI;
      putTimes(to, at + run, evenDiffR - oddDiffI, evenDiffI + oddDiffR, cos1, sin1);
      putTimes(to, at + 2 * run, evenSumR - oddSumR, evenSumI - oddSumI, cos2, sin2);
      putTimes(to, at + 3 * run, evenDiffR + oddDiffI, evenDiffI - oddDiffR, cos3, sin3);
    }
  },
};
