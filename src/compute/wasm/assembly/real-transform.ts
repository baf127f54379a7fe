import { fft, lineBytes, planLength } from './fft';
import {
  add,
  imaginaryAt,
  LANE_COMPLEX_BYTES,
  mul,
  put,
  putTimes,
  realAt,
  slotOf,
  sub,
  transpose,
} from './lanes';

/**
 * A pruned transform between a real grid and its orders −reach … reach. Along y, eight columns go at once as four
 * complex signals. Along x, only fy = 0 … reach is transformed, four fy at once; symmetry gives the rest.
 */
@unmanaged
class RealTransform {
  plan: usize;
  grid: usize;
  rowBytes: usize;
  reach: i32;
  /** One complex factor for each order from −reach, applied along each axis. */
  factors: usize;
  /** A line along x for every four fy. */
  bands: usize;
  /** Complex, with fx the slow index. */
  spectrum: usize;
}

function factorAt(job: RealTransform, order: i32): usize {
  return job.factors + <usize>(order + job.reach) * 8;
}

function orderAt(job: RealTransform, fx: i32, fy: i32): usize {
  return job.spectrum + <usize>((fx + job.reach) * (2 * job.reach + 1) + fy + job.reach) * 8;
}

function transposeFour(from: usize, to: usize): void {
  transpose(from, to);
  transpose(from + 16, to + 16);
}

/** First step from grid to spectrum, over strips of eight columns. */
export function analyseColumns(job: RealTransform, first: i32, end: i32, scratch: usize): void {
  const size = planLength(job.plan),
    bytes = lineBytes(job.plan),
    reach = job.reach;
  const line = scratch + 2 * bytes,
    left = line + bytes,
    right = left + 128;
  const half = f32x4.splat(0.5);
  for (let strip = first; strip < end; strip++) {
    fft(job.plan, job.grid + <usize>strip * 32, job.rowBytes, line, LANE_COMPLEX_BYTES, scratch);
    for (let fy = 0, band = job.bands + <usize>strip * 256; fy <= reach; fy += 4, band += bytes) {
      for (let lane = 0; lane < 4; lane++) {
        const order = min(fy + lane, reach),
          factor = factorAt(job, order),
          at = <usize>lane * LANE_COMPLEX_BYTES;
        const plus = line + slotOf(order, size),
          minus = line + slotOf(-order, size);
        const pr = mul(half, realAt(plus)),
          pi = mul(half, imaginaryAt(plus));
        const mr = mul(half, realAt(minus)),
          mi = mul(half, imaginaryAt(minus));
        inline.always(putTimes(left + at, add(pr, mr), sub(pi, mi), factor));
        inline.always(putTimes(right + at, add(pi, mi), sub(mr, pr), factor));
      }
      transposeFour(left, band);
      transposeFour(right, band + 128);
    }
  }
}

/** Second step from grid to spectrum, over bands of four fy. */
export function analyseRows(job: RealTransform, first: i32, end: i32, scratch: usize): void {
  const size = planLength(job.plan),
    bytes = lineBytes(job.plan),
    reach = job.reach;
  const line = scratch + 2 * bytes,
    scaled = line + bytes;
  for (let band = first; band < end; band++) {
    fft(job.plan, job.bands + <usize>band * bytes, LANE_COMPLEX_BYTES, line, LANE_COMPLEX_BYTES, scratch);
    for (let fx = -reach; fx <= reach; fx++) {
      const at = line + slotOf(fx, size);
      inline.always(putTimes(scaled, realAt(at), imaginaryAt(at), factorAt(job, fx)));
      let ahead = orderAt(job, fx, 4 * band),
        mirrored = orderAt(job, -fx, -4 * band);
      for (let lane = 0; lane < 4 && 4 * band + lane <= reach; lane++, ahead += 8, mirrored -= 8) {
        const re = load<f32>(scaled + <usize>lane * 4),
          im = load<f32>(scaled + <usize>lane * 4, 16);
        store<f32>(mirrored, re);
        store<f32>(mirrored, -im, 4);
        store<f32>(ahead, re);
        store<f32>(ahead, im, 4);
      }
    }
  }
}

/** First step from spectrum to grid. Averaging each order with its mirror's conjugate takes the real part. */
export function synthesiseRows(job: RealTransform, first: i32, end: i32, scratch: usize): void {
  const size = planLength(job.plan),
    bytes = lineBytes(job.plan),
    reach = job.reach;
  const line = scratch + 2 * bytes,
    gathered = line + bytes;
  memory.fill(line, 0, bytes + LANE_COMPLEX_BYTES);
  for (let band = first; band < end; band++) {
    for (let fx = -reach; fx <= reach; fx++) {
      let ahead = orderAt(job, fx, 4 * band),
        mirrored = orderAt(job, -fx, -4 * band);
      for (let lane = 0; lane < 4 && 4 * band + lane <= reach; lane++, ahead += 8, mirrored -= 8) {
        store<f32>(gathered + <usize>lane * 4, 0.5 * (load<f32>(ahead) + load<f32>(mirrored)));
        store<f32>(gathered + <usize>lane * 4, 0.5 * (load<f32>(ahead, 4) - load<f32>(mirrored, 4)), 16);
      }
      inline.always(
        putTimes(line + slotOf(-fx, size), realAt(gathered), imaginaryAt(gathered), factorAt(job, fx)),
      );
    }
    fft(job.plan, line, LANE_COMPLEX_BYTES, job.bands + <usize>band * bytes, LANE_COMPLEX_BYTES, scratch);
  }
}

/** Second step from spectrum to grid. */
export function synthesiseColumns(job: RealTransform, first: i32, end: i32, scratch: usize): void {
  const size = planLength(job.plan),
    bytes = lineBytes(job.plan),
    reach = job.reach;
  const line = scratch + 2 * bytes,
    left = line + bytes,
    right = left + 128;
  memory.fill(line, 0, bytes);
  for (let strip = first; strip < end; strip++) {
    for (let fy = 0, band = job.bands + <usize>strip * 256; fy <= reach; fy += 4, band += bytes) {
      transposeFour(band, left);
      transposeFour(band + 128, right);
      for (let lane = 0; lane < 4 && fy + lane <= reach; lane++) {
        const order = fy + lane,
          a = left + <usize>lane * LANE_COMPLEX_BYTES,
          b = a + 128;
        inline.always(putTimes(a, realAt(a), imaginaryAt(a), factorAt(job, order)));
        inline.always(putTimes(b, realAt(b), imaginaryAt(b), factorAt(job, order)));
        put(line + slotOf(order, size), add(realAt(a), imaginaryAt(b)), sub(realAt(b), imaginaryAt(a)));
        put(line + slotOf(-order, size), sub(realAt(a), imaginaryAt(b)), add(imaginaryAt(a), realAt(b)));
      }
    }
    fft(job.plan, line, LANE_COMPLEX_BYTES, job.grid + <usize>strip * 32, job.rowBytes, scratch);
  }
}
