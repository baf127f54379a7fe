import { fft, lineBytes, planLength } from './fft';
import {
  add,
  imaginaryAt,
  LANE_COMPLEX_BYTES,
  laneSum,
  mul,
  put,
  putTimes,
  realAt,
  slotOf,
  sub,
  transpose,
} from './lanes';

/** The coherent fields of one kernel set, in groups of four kernels, and the sum of their squares. */
@unmanaged
class Fields {
  plan: usize;
  reach: i32;
  groups: i32;
  /** Lane-complex by fx, group and fy. */
  kernels: usize;
  /** The mask's, or on the way back its gradient's. Complex, with fx the slow index. */
  spectrum: usize;
  /** Transformed along y only: lane-complex by y, group and fx. */
  halfway: usize;
  /** Lane-complex by y, group and x. */
  fields: usize;
  /** The real grid of the intensity, or on the way back of its gradient. */
  intensity: usize;
  rowBytes: usize;
  /** Whether the way back adds to `spectrum` instead of replacing it. */
  accumulate: i32;
  /** One float per kernel, as is `weightGradients`. */
  weights: usize;
  weightGradients: usize;
}

/** Filters the spectrum and transforms along y, over values of fx. */
export function spreadColumns(job: Fields, first: i32, end: i32, scratch: usize): void {
  const size = planLength(job.plan),
    reach = job.reach,
    orders = 2 * reach + 1;
  const line = scratch + 2 * lineBytes(job.plan),
    orderBytes = <usize>orders * LANE_COMPLEX_BYTES;
  memory.fill(line, 0, lineBytes(job.plan));
  for (let column = first; column < end; column++) {
    let kernel = job.kernels + <usize>(column * job.groups) * orderBytes;
    for (let group = 0; group < job.groups; group++) {
      let order = job.spectrum + <usize>(column * orders) * 8;
      for (let fy = -reach; fy <= reach; fy++, order += 8, kernel += LANE_COMPLEX_BYTES) {
        inline.always(putTimes(line + slotOf(-fy, size), realAt(kernel), imaginaryAt(kernel), order));
      }
      const to = job.halfway + <usize>(group * orders + column) * LANE_COMPLEX_BYTES;
      fft(job.plan, line, LANE_COMPLEX_BYTES, to, <usize>job.groups * orderBytes, scratch);
    }
  }
}

/** Transforms along x and sums the squared fields, over rows. */
export function squareRows(job: Fields, first: i32, end: i32, scratch: usize): void {
  const size = planLength(job.plan),
    bytes = lineBytes(job.plan),
    reach = job.reach;
  const line = scratch + 2 * bytes,
    sums = line + bytes,
    fieldBytes = <usize>size * LANE_COMPLEX_BYTES;
  memory.fill(line, 0, bytes);
  for (let y = first; y < end; y++) {
    let from = job.halfway + <usize>(y * job.groups * (2 * reach + 1)) * LANE_COMPLEX_BYTES;
    let field = job.fields + <usize>(y * job.groups) * fieldBytes;
    for (let group = 0; group < job.groups; group++, field += fieldBytes) {
      for (let fx = -reach; fx <= reach; fx++, from += LANE_COMPLEX_BYTES) {
        put(line + slotOf(-fx, size), realAt(from), imaginaryAt(from));
      }
      fft(job.plan, line, LANE_COMPLEX_BYTES, field, LANE_COMPLEX_BYTES, scratch);
      const weights = v128.load(job.weights + <usize>group * 16);
      for (let at: usize = 0; at < fieldBytes; at += LANE_COMPLEX_BYTES) {
        const re = realAt(field + at),
          im = imaginaryAt(field + at),
          power = mul(weights, add(mul(re, re), mul(im, im)));
        v128.store(sums + at, group === 0 ? power : add(power, v128.load(sums + at)));
      }
    }
    for (
      let at = sums, to = job.intensity + <usize>y * job.rowBytes;
      at < sums + fieldBytes;
      at += 128, to += 16
    ) {
      transpose(at, at);
      v128.store(to, add(add(v128.load(at), v128.load(at, 32)), add(v128.load(at, 64), v128.load(at, 96))));
    }
  }
}

/** The adjoint of `squareRows`, but for a factor of two. */
export function weighRows(job: Fields, first: i32, end: i32, scratch: usize): void {
  const size = planLength(job.plan),
    reach = job.reach,
    line = scratch + 2 * lineBytes(job.plan);
  const lineEnd = line + <usize>size * LANE_COMPLEX_BYTES;
  for (let y = first; y < end; y++) {
    let to = job.halfway + <usize>(y * job.groups * (2 * reach + 1)) * LANE_COMPLEX_BYTES;
    let field = job.fields + <usize>(y * job.groups * size) * LANE_COMPLEX_BYTES;
    for (let group = 0; group < job.groups; group++) {
      const weights = v128.load(job.weights + <usize>group * 16);
      let gradient = job.intensity + <usize>y * job.rowBytes;
      for (
        let at = line;
        at < lineEnd;
        at += LANE_COMPLEX_BYTES, field += LANE_COMPLEX_BYTES, gradient += 4
      ) {
        const weight = mul(weights, v128.load32_splat(gradient));
        put(at, mul(weight, realAt(field)), mul(weight, imaginaryAt(field)));
      }
      fft(job.plan, line, LANE_COMPLEX_BYTES, line, LANE_COMPLEX_BYTES, scratch);
      for (let fx = -reach; fx <= reach; fx++, to += LANE_COMPLEX_BYTES) {
        const from = line + slotOf(fx, size);
        put(to, realAt(from), imaginaryAt(from));
      }
    }
  }
}

/** The sum of the intensity's gradient times each kernel's squared field, over groups. */
export function gatherWeights(job: Fields, first: i32, end: i32): void {
  const size = planLength(job.plan);
  for (let group = first; group < end; group++) {
    let total = f32x4.splat(0);
    for (let y = 0; y < size; y++) {
      let field = job.fields + <usize>((y * job.groups + group) * size) * LANE_COMPLEX_BYTES;
      let rowTotal = f32x4.splat(0);
      for (
        let x = 0, at = job.intensity + <usize>y * job.rowBytes;
        x < size;
        x++, at += 4, field += LANE_COMPLEX_BYTES
      ) {
        const re = realAt(field),
          im = imaginaryAt(field);
        rowTotal = add(rowTotal, mul(v128.load32_splat(at), add(mul(re, re), mul(im, im))));
      }
      total = add(total, rowTotal);
    }
    v128.store(job.weightGradients + <usize>group * 16, total);
  }
}

/** The adjoint of `spreadColumns`, with the factor of two. */
export function gatherColumns(job: Fields, first: i32, end: i32, scratch: usize): void {
  const size = planLength(job.plan),
    bytes = lineBytes(job.plan),
    reach = job.reach,
    orders = 2 * reach + 1;
  const line = scratch + 2 * bytes,
    sums = line + bytes,
    orderBytes = <usize>orders * LANE_COMPLEX_BYTES;
  for (let column = first; column < end; column++) {
    let kernel = job.kernels + <usize>(column * job.groups) * orderBytes;
    memory.fill(sums, 0, orderBytes);
    for (let group = 0; group < job.groups; group++) {
      const from = job.halfway + <usize>(group * orders + column) * LANE_COMPLEX_BYTES;
      fft(job.plan, from, <usize>job.groups * orderBytes, line, LANE_COMPLEX_BYTES, scratch);
      for (
        let fy = -reach, at = sums;
        fy <= reach;
        fy++, at += LANE_COMPLEX_BYTES, kernel += LANE_COMPLEX_BYTES
      ) {
        const slot = line + slotOf(fy, size);
        const re = realAt(slot),
          im = imaginaryAt(slot),
          kr = realAt(kernel),
          ki = imaginaryAt(kernel);
        put(
          at,
          add(realAt(at), add(mul(kr, re), mul(ki, im))),
          add(imaginaryAt(at), sub(mul(kr, im), mul(ki, re))),
        );
      }
    }
    let order = job.spectrum + <usize>(column * orders) * 8;
    for (let at = sums; at < sums + orderBytes; at += LANE_COMPLEX_BYTES, order += 8) {
      store<f32>(order, 2 * laneSum(realAt(at)) + (job.accumulate ? load<f32>(order) : 0));
      store<f32>(order, 2 * laneSum(imaginaryAt(at)) + (job.accumulate ? load<f32>(order, 4) : 0), 4);
    }
  }
}
