import { nextFastFftSize } from '../compute/fft-size';
import { sinc } from '../compute/order-factors';
import type { Row, Spans } from '../geometry/spans';
import type { Field } from '../geometry/window';

function sameRow(a: Row, b: Row): boolean {
  return a.length === b.length && a.every((x, i) => x === b[i]);
}

/**
 * The smallest grid that the optics cannot tell from a mask on the 1 nm grid. The low orders have a closed form, since
 * a run's integral depends only on its two ends. Equal rows are taken together, so a Manhattan mask costs no more than its corners.
 */
export function bandLimitedMask(spans: Spans, orders: number): Field {
  const [size, reach, gridSize] = [spans.length, orders >> 1, nextFastFftSize(orders + 1)];
  const circle = unitCircle(size);
  const [alongX, alongY] = [new Float64Array(2 * reach + 2), new Float64Array(2 * reach + 2)];
  // Sums over fx ≥ 0 with the cosine and sine parts of fy ≥ 0, from which all four quadrants follow.
  const [even, odd] = [
    new Float64Array(alongX.length * (reach + 1)),
    new Float64Array(alongX.length * (reach + 1)),
  ];
  for (let y = 0, end = 1; y < size; y = end++) {
    if (spans[y].length === 0) continue;
    while (end < size && sameRow(spans[y], spans[end])) end++;
    integrateRuns(spans[y], circle, alongX);
    integrateRuns([y, end], circle, alongY);
    for (let fy = 0, at = 0; fy <= reach; fy++) {
      const re = alongY[2 * fy],
        im = alongY[2 * fy + 1];
      for (let i = 0; i < alongX.length; i++, at++) {
        even[at] += re * alongX[i];
        odd[at] += im * alongX[i];
      }
    }
  }
  return { size: gridSize, data: synthesise(even, odd, reach, size, gridSize) };
}

/**
 * The pixels that have these orders. Dividing by the grid's sinc undoes the box shape that imaging will assume for
 * them. Dividing by that of 1 nm makes each 1 nm pixel a point at its centre, which is how the contest scores.
 */
function synthesise(
  even: Float64Array,
  odd: Float64Array,
  reach: number,
  windowNm: number,
  size: number,
): Float32Array {
  const stride = 2 * reach + 2;
  // For each pixel, the cosine and sine of each order f ≥ 0, counted twice where it stands for −f too.
  const waves = new Float64Array(size * stride);
  for (let f = 0; f <= reach; f++) {
    const scale = (f === 0 ? 1 : 2) / (sinc(f / size) * sinc(f / windowNm));
    for (let pixel = 0; pixel < size; pixel++) {
      const angle = (2 * Math.PI * f * (pixel + 0.5)) / size;
      waves[pixel * stride + 2 * f] = scale * Math.cos(angle);
      waves[pixel * stride + 2 * f + 1] = -scale * Math.sin(angle);
    }
  }
  const data = new Float32Array(size * size);
  const row = new Float64Array(stride);
  for (let y = 0; y < size; y++) {
    row.fill(0);
    for (let fy = 0; fy <= reach; fy++) {
      addScaled(row, even, fy * stride, waves[y * stride + 2 * fy]);
      addScaled(row, odd, fy * stride, waves[y * stride + 2 * fy + 1]);
    }
    for (let x = 0; x < size; x++) {
      let value = 0;
      for (let i = 0; i < stride; i++) value += row[i] * waves[x * stride + i];
      data[y * size + x] = value;
    }
  }
  return data;
}

function addScaled(sums: Float64Array, values: Float64Array, first: number, factor: number): void {
  for (let i = 0; i < sums.length; i++) sums[i] += factor * values[first + i];
}

/** exp(2πi·k/period) for k from 0 to period − 1, re and im interleaved. */
function unitCircle(period: number): Float64Array {
  const table = new Float64Array(2 * period);
  for (let k = 0; k < period; k++) {
    table[2 * k] = Math.cos((2 * Math.PI * k) / period);
    table[2 * k + 1] = Math.sin((2 * Math.PI * k) / period);
  }
  return table;
}

/** The mean of exp(−2πi·f·x/size) over the window, counting only the runs, for f = 0, 1, … */
function integrateRuns(row: Row, circle: Float64Array, result: Float64Array): void {
  const period = circle.length;
  result.fill(0);
  for (let i = 0; i < row.length; i++) {
    const sign = i % 2 ? 1 : -1,
      step = (2 * row[i]) % period;
    result[0] += (2 * sign * row[i]) / period;
    for (let at = 2, turn = step; at < result.length; at += 2) {
      result[at] += sign * circle[turn + 1];
      result[at + 1] += sign * circle[turn];
      turn += step;
      if (turn >= period) turn -= period;
    }
  }
  for (let at = 2; at < result.length; at++) result[at] /= 2 * Math.PI * (at >> 1);
}
