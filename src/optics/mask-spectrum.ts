import { sinc } from '../compute/order-factors';
import type { Row, Spans } from '../geometry/spans';
import { unitCircle, type Spectrum } from './fourier';

function sameRow(a: Row, b: Row): boolean {
  return a.length === b.length && a.every((x, i) => x === b[i]);
}

/**
 * The low orders of a mask on the 1 nm grid, in closed form: a run's integral depends only on its two ends.
 * Equal rows are taken together, so a Manhattan mask costs no more than its corners.
 */
export function maskSpectrum(spans: Spans, orders: number): Spectrum {
  const [size, reach] = [spans.length, orders >> 1];
  const circle = unitCircle(size);
  const values = new Float64Array(2 * orders * orders);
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
  for (let fy = -reach; fy <= reach; fy++) {
    for (let fx = 0; fx <= reach; fx++) {
      const [from, sign] = [Math.abs(fy) * alongX.length + 2 * fx, Math.sign(fy)];
      const [to, mirror] = [
        2 * ((reach + fy) * orders + reach + fx),
        2 * ((reach - fy) * orders + reach - fx),
      ];
      // Scoring treats a 1 nm pixel as a point at its centre, as the contest does, hence no box factor.
      const scale = 1 / (sinc(fx / size) * sinc(fy / size));
      values[to] = values[mirror] = scale * (even[from] - sign * odd[from + 1]);
      values[to + 1] = scale * (even[from + 1] + sign * odd[from]);
      values[mirror + 1] = -values[to + 1];
    }
  }
  return { orders, values };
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
