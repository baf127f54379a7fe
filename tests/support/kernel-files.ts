import { encodeText } from '../../src/formats/text';

/** A 3 × 3 kernel in the contest's format whose value at (fx, fy) is 10 fx + fy + `offset` + i / 2. */
function kernelFile(offset: number): Uint8Array {
  const view = new DataView(new ArrayBuffer(20 + 8 * 9 + 4));
  [3, 3, 2].forEach((value, i) => view.setInt32(4 * i, value));
  for (let i = 0; i < 9; i++) {
    view.setFloat32(20 + 8 * i, 10 * Math.floor(i / 3) + (i % 3) + offset);
    view.setFloat32(24 + 8 * i, 0.5);
  }
  return new Uint8Array(view.buffer);
}

export function kernelFiles(prefix = ''): Map<string, Uint8Array> {
  return new Map([
    [`${prefix}lens/scales.txt`, encodeText('2\n0.25\n1.5\n')],
    [`${prefix}lens/fh0.bin`, kernelFile(0)],
    [`${prefix}lens/fh1.bin`, kernelFile(100)],
    [`${prefix}lens_def/scales.txt`, encodeText('1\n2\n')],
    [`${prefix}lens_def/fh0.bin`, kernelFile(200)],
  ]);
}
