/** A square of complex numbers, re and im interleaved. */
export type ComplexSquare = Float64Array | Float32Array;

/**
 * Σ values(p) · exp(2πi p·q) for each q of the grid `to` × `to`, with p on the grid `from` × `from`. Unlike an FFT it
 * takes any positions, which suits small pictures.
 */
export function directTransform(
  values: ComplexSquare,
  from: readonly number[],
  to: readonly number[],
): Float64Array {
  const angles = to.flatMap((q) => from.map((p) => 2 * Math.PI * p * q));
  const [cosines, sines] = [Float64Array.from(angles, Math.cos), Float64Array.from(angles, Math.sin)];
  // Each pass transposes, so the second runs along the other axis and restores the order.
  const pass = (input: ComplexSquare, lines: number): Float64Array => {
    const output = new Float64Array(2 * lines * to.length);
    for (let line = 0; line < lines; line++) {
      for (let q = 0; q < to.length; q++) {
        const sum = 2 * (q * lines + line);
        for (let at = 2 * line * from.length, turn = q * from.length, p = 0; p < from.length; p++, at += 2) {
          output[sum] += input[at] * cosines[turn + p] - input[at + 1] * sines[turn + p];
          output[sum + 1] += input[at] * sines[turn + p] + input[at + 1] * cosines[turn + p];
        }
      }
    }
    return output;
  };
  return pass(pass(values, from.length), to.length);
}

/** −reach, …, reach. */
export function centredIndices(reach: number): number[] {
  return Array.from({ length: 2 * reach + 1 }, (_, i) => i - reach);
}
