import { encodeText } from './text';

const MAGIC_AND_VERSION = [0x93, ...encodeText('NUMPY'), 1, 0];
const PREAMBLE_BYTES = MAGIC_AND_VERSION.length + 2;
const ALIGNMENT_BYTES = 64;

/** A square NumPy array, row after row. Every platform that runs WebAssembly here is little-endian. */
export function writeNpy(size: number, data: Float32Array | Uint8Array): Uint8Array {
  const type = data instanceof Float32Array ? '<f4' : '|u1';
  const fields = `{'descr': '${type}', 'fortran_order': False, 'shape': (${size}, ${size}), }`;
  const dataStart = Math.ceil((PREAMBLE_BYTES + fields.length + 1) / ALIGNMENT_BYTES) * ALIGNMENT_BYTES;
  const header = `${fields.padEnd(dataStart - PREAMBLE_BYTES - 1)}\n`;
  const bytes = new Uint8Array(dataStart + data.byteLength);
  bytes.set([...MAGIC_AND_VERSION, header.length & 0xff, header.length >> 8, ...encodeText(header)]);
  bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), dataStart);
  return bytes;
}
