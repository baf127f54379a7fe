// Everything here works on four independent signals at once, one per SIMD lane, so no butterfly needs a shuffle.
// A lane-complex is four real parts followed by four imaginary parts.

export const LANE_COMPLEX_BYTES: usize = 32;

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}
export function realAt(at: usize): v128 {
  return v128.load(at);
}
export function imaginaryAt(at: usize): v128 {
  return v128.load(at, 16);
}
export function put(at: usize, re: v128, im: v128): void {
  v128.store(at, re);
  v128.store(at, im, 16);
}

/** Stores (re + i·im) times the one complex number at `factor`. */
export function putTimes(at: usize, re: v128, im: v128, factor: usize): void {
  const c = v128.load32_splat(factor);
  const s = v128.load32_splat(factor, 4);
  put(at, sub(mul(re, c), mul(im, s)), add(mul(re, s), mul(im, c)));
}

export function laneSum(a: v128): f32 {
  const halves = add(a, f32x4.shuffle(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

/** Transposes the 4 × 4 floats in four vectors that lie a lane-complex apart. */
export function transpose(from: usize, to: usize): void {
  const a = v128.load(from),
    b = v128.load(from, 32),
    c = v128.load(from, 64),
    d = v128.load(from, 96);
  const abLow = f32x4.shuffle(a, b, 0, 4, 1, 5),
    abHigh = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const cdLow = f32x4.shuffle(c, d, 0, 4, 1, 5),
    cdHigh = f32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(to, f32x4.shuffle(abLow, cdLow, 0, 1, 4, 5));
  v128.store(to, f32x4.shuffle(abLow, cdLow, 2, 3, 6, 7), 32);
  v128.store(to, f32x4.shuffle(abHigh, cdHigh, 0, 1, 4, 5), 64);
  v128.store(to, f32x4.shuffle(abHigh, cdHigh, 2, 3, 6, 7), 96);
}

/** Where the FFT leaves an order, from −size to size. */
export function slotOf(order: i32, size: i32): usize {
  return <usize>(order < 0 ? order + size : order) * LANE_COMPLEX_BYTES;
}
