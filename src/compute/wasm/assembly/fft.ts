import { add, imaginaryAt, LANE_COMPLEX_BYTES, mul, put, putTimes, realAt, sub } from './lanes';

// Stockham decimation in frequency. A stage does `blocks` × `run` butterflies; those of a block share twiddles.
// Its legs are `leg` bytes apart on the way in and `gap` bytes apart on the way out.

function putTwiddled(at: usize, re: v128, im: v128, twiddle: usize, block: u32): void {
  if (block === 0) put(at, re, im);
  else inline.always(putTimes(at, re, im, twiddle));
}

function radix2(
  from: usize,
  inStep: usize,
  to: usize,
  outStep: usize,
  blocks: u32,
  run: u32,
  twiddles: usize,
): void {
  const leg = inStep * blocks * run,
    gap = outStep * run;
  for (let block: u32 = 0; block < blocks; block++, twiddles += 8, to += gap) {
    for (const end = to + gap; to < end; from += inStep, to += outStep) {
      const ar = realAt(from),
        ai = imaginaryAt(from),
        br = realAt(from + leg),
        bi = imaginaryAt(from + leg);
      put(to, add(ar, br), add(ai, bi));
      inline.always(putTwiddled(to + gap, sub(ar, br), sub(ai, bi), twiddles, block));
    }
  }
}

function radix3(
  from: usize,
  inStep: usize,
  to: usize,
  outStep: usize,
  blocks: u32,
  run: u32,
  twiddles: usize,
): void {
  const leg = inStep * blocks * run,
    gap = outStep * run;
  const half = f32x4.splat(0.5),
    sine = f32x4.splat(0.8660254037844386);
  for (let block: u32 = 0; block < blocks; block++, twiddles += 16, to += 2 * gap) {
    for (const end = to + gap; to < end; from += inStep, to += outStep) {
      const br = realAt(from + leg),
        bi = imaginaryAt(from + leg);
      const cr = realAt(from + 2 * leg),
        ci = imaginaryAt(from + 2 * leg);
      const sumR = add(br, cr),
        sumI = add(bi, ci);
      const turnR = mul(sine, sub(bi, ci)),
        turnI = mul(sine, sub(cr, br));
      const ar = realAt(from),
        ai = imaginaryAt(from);
      const midR = sub(ar, mul(half, sumR)),
        midI = sub(ai, mul(half, sumI));
      put(to, add(ar, sumR), add(ai, sumI));
      inline.always(putTwiddled(to + gap, add(midR, turnR), add(midI, turnI), twiddles, block));
      inline.always(putTwiddled(to + 2 * gap, sub(midR, turnR), sub(midI, turnI), twiddles + 8, block));
    }
  }
}

function radix4(
  from: usize,
  inStep: usize,
  to: usize,
  outStep: usize,
  blocks: u32,
  run: u32,
  twiddles: usize,
): void {
  const leg = inStep * blocks * run,
    gap = outStep * run;
  for (let block: u32 = 0; block < blocks; block++, twiddles += 24, to += 3 * gap) {
    for (const end = to + gap; to < end; from += inStep, to += outStep) {
      const ar = realAt(from),
        ai = imaginaryAt(from);
      const cr = realAt(from + 2 * leg),
        ci = imaginaryAt(from + 2 * leg);
      const evenSumR = add(ar, cr),
        evenSumI = add(ai, ci),
        evenDiffR = sub(ar, cr),
        evenDiffI = sub(ai, ci);
      const br = realAt(from + leg),
        bi = imaginaryAt(from + leg);
      const dr = realAt(from + 3 * leg),
        di = imaginaryAt(from + 3 * leg);
      const oddSumR = add(br, dr),
        oddSumI = add(bi, di),
        oddDiffR = sub(br, dr),
        oddDiffI = sub(bi, di);
      put(to, add(evenSumR, oddSumR), add(evenSumI, oddSumI));
      inline.always(
        putTwiddled(to + 2 * gap, sub(evenSumR, oddSumR), sub(evenSumI, oddSumI), twiddles + 8, block),
      );
      inline.always(
        putTwiddled(to + gap, add(evenDiffR, oddDiffI), sub(evenDiffI, oddDiffR), twiddles, block),
      );
      inline.always(
        putTwiddled(to + 3 * gap, sub(evenDiffR, oddDiffI), add(evenDiffI, oddDiffR), twiddles + 16, block),
      );
    }
  }
}

function radix5(
  from: usize,
  inStep: usize,
  to: usize,
  outStep: usize,
  blocks: u32,
  run: u32,
  twiddles: usize,
): void {
  const leg = inStep * blocks * run,
    gap = outStep * run;
  const cos1 = f32x4.splat(0.30901699437494745),
    cos2 = f32x4.splat(-0.8090169943749475);
  const sin1 = f32x4.splat(0.9510565162951535),
    sin2 = f32x4.splat(0.5877852522924731);
  for (let block: u32 = 0; block < blocks; block++, twiddles += 32, to += 4 * gap) {
    for (const end = to + gap; to < end; from += inStep, to += outStep) {
      const b = from + leg,
        c = b + leg,
        d = c + leg,
        e = d + leg;
      const outerR = add(realAt(b), realAt(e)),
        outerI = add(imaginaryAt(b), imaginaryAt(e));
      const innerR = add(realAt(c), realAt(d)),
        innerI = add(imaginaryAt(c), imaginaryAt(d));
      const ar = realAt(from),
        ai = imaginaryAt(from);
      put(to, add(ar, add(outerR, innerR)), add(ai, add(outerI, innerI)));
      const nearR = add(ar, add(mul(cos1, outerR), mul(cos2, innerR))),
        nearI = add(ai, add(mul(cos1, outerI), mul(cos2, innerI)));
      const farR = add(ar, add(mul(cos2, outerR), mul(cos1, innerR))),
        farI = add(ai, add(mul(cos2, outerI), mul(cos1, innerI)));
      const outerDiffR = sub(realAt(b), realAt(e)),
        outerDiffI = sub(imaginaryAt(b), imaginaryAt(e));
      const innerDiffR = sub(realAt(c), realAt(d)),
        innerDiffI = sub(imaginaryAt(c), imaginaryAt(d));
      const nearTurnR = add(mul(sin1, outerDiffI), mul(sin2, innerDiffI)),
        nearTurnI = add(mul(sin1, outerDiffR), mul(sin2, innerDiffR));
      inline.always(putTwiddled(to + gap, add(nearR, nearTurnR), sub(nearI, nearTurnI), twiddles, block));
      inline.always(
        putTwiddled(to + 4 * gap, sub(nearR, nearTurnR), add(nearI, nearTurnI), twiddles + 24, block),
      );
      const farTurnR = sub(mul(sin2, outerDiffI), mul(sin1, innerDiffI)),
        farTurnI = sub(mul(sin2, outerDiffR), mul(sin1, innerDiffR));
      inline.always(putTwiddled(to + 2 * gap, add(farR, farTurnR), sub(farI, farTurnI), twiddles + 8, block));
      inline.always(
        putTwiddled(to + 3 * gap, sub(farR, farTurnR), add(farI, farTurnI), twiddles + 16, block),
      );
    }
  }
}

/** A plan is its length, then a radix and the address of its twiddles for each stage. */
export function planLength(plan: usize): i32 {
  return load<i32>(plan);
}

/** The bytes of a line of lane-complexes, and a little more, so that consecutive lines use different cache sets. */
export function lineBytes(plan: usize): usize {
  return <usize>planLength(plan) * LANE_COMPLEX_BYTES + 192;
}

/**
 * Four forward transforms, Σ x·exp(−2πi·jk/n). Putting order k in the slot of −k makes it the inverse.
 * The input stays intact, so zero padding needs writing only once. `scratch` holds two lines.
 */
export function fft(
  plan: usize,
  from: usize,
  inStep: usize,
  result: usize,
  resultStep: usize,
  scratch: usize,
): void {
  let blocks = <u32>planLength(plan),
    run: u32 = 1;
  let spare = scratch + lineBytes(plan);
  for (let stage = plan + 4; blocks > 1; stage += 8) {
    const radix = load<u32>(stage),
      twiddles = load<usize>(stage, 4);
    blocks /= radix;
    const to = blocks === 1 ? result : scratch,
      outStep = blocks === 1 ? resultStep : LANE_COMPLEX_BYTES;
    if (radix === 4) radix4(from, inStep, to, outStep, blocks, run, twiddles);
    else if (radix === 2) radix2(from, inStep, to, outStep, blocks, run, twiddles);
    else if (radix === 3) radix3(from, inStep, to, outStep, blocks, run, twiddles);
    else radix5(from, inStep, to, outStep, blocks, run, twiddles);
    run *= radix;
    from = to;
    inStep = LANE_COMPLEX_BYTES;
    scratch = spare;
    spare = to;
  }
}
