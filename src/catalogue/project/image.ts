// A run's images are most of its size. They are pictures, not scores, so 16 bits across their range is plenty; and
// they are smooth, so their differences are small and compress well.
import { deflateSync, inflateSync } from 'fflate';
import { InputError } from '../../core/errors';
import type { Field } from '../../geometry/window';

export interface StoredImage {
  readonly size: number;
  readonly low: number;
  readonly high: number;
  /** Deflated: the low byte of each difference, then the high bytes. */
  readonly data: Uint8Array;
}

const TOP_LEVEL = 0xffff;

/** Second differences along rows and then along columns. They wrap around at 16 bits, so they lose nothing. */
const differenceStrides = (size: number): number[] => [1, 1, size, size];

export function encodeImage({ size, data }: Field): StoredImage {
  let [low, high] = [0, 0];
  for (const value of data) {
    if (value < low && Number.isFinite(value)) low = value;
    if (value > high && Number.isFinite(value)) high = value;
  }
  const count = data.length;
  const levels = new Int16Array(count);
  const scale = high > low ? TOP_LEVEL / (high - low) : 0;
  for (let i = 0; i < count; i++) levels[i] = Math.round((data[i] - low) * scale);
  for (const stride of differenceStrides(size)) {
    for (let i = count - 1; i >= stride; i--) levels[i] -= levels[i - stride];
  }
  const bytes = new Uint8Array(2 * count);
  for (let i = 0; i < count; i++) {
    // With the sign in the lowest bit, a small difference has a high byte of zero.
    const folded = (levels[i] << 1) ^ (levels[i] >> 15);
    bytes[i] = folded;
    bytes[count + i] = folded >> 8;
  }
  return { size, low, high, data: deflateSync(bytes, { level: 1 }) };
}

function inflated(data: Uint8Array, length: number): Uint8Array | undefined {
  try {
    // A fixed buffer bounds the memory, and its spare byte shows whether there was too much.
    const bytes = inflateSync(data, { out: new Uint8Array(length + 1) });
    return bytes.length === length ? bytes : undefined;
  } catch {
    return undefined;
  }
}

export function decodeImage({ size, low, high, data }: StoredImage): Field {
  const count = size * size;
  const bytes = inflated(data, 2 * count);
  if (!bytes) throw new InputError(`an image is damaged, and does not hold its ${size} × ${size} values.`);
  const levels = new Uint16Array(count);
  for (let i = 0; i < count; i++) {
    const folded = bytes[i] | (bytes[count + i] << 8);
    levels[i] = (folded >> 1) ^ -(folded & 1);
  }
  for (const stride of differenceStrides(size)) {
    for (let i = stride; i < count; i++) levels[i] += levels[i - stride];
  }
  const values = new Float32Array(count);
  for (let i = 0; i < count; i++) values[i] = low + (levels[i] * (high - low)) / TOP_LEVEL;
  return { size, data: values };
}
