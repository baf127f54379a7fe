import { InputError } from '../../core/errors';
import { crc32 } from '../crc32';
import { quoted } from '../text';

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];

export function isPng(bytes: Uint8Array): boolean {
  return SIGNATURE.every((byte, i) => bytes[i] === byte);
}

/** The contents of the chunks that make the picture, by type and in order. */
export type Chunks = Record<'IHDR' | 'PLTE' | 'tRNS' | 'IDAT', Uint8Array[]>;

export function readChunks(bytes: Uint8Array): Chunks {
  if (!isPng(bytes)) throw new InputError('the file does not start like a PNG image.');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunks: Chunks = { IHDR: [], PLTE: [], tRNS: [], IDAT: [] };
  for (let at = SIGNATURE.length; ;) {
    const end = at + 12 <= bytes.length ? at + 8 + view.getUint32(at) : Infinity;
    if (end + 4 > bytes.length) throw new InputError(`byte ${at}: the PNG image is cut short in this chunk.`);
    const type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    if (crc32(bytes.subarray(at + 4, end)) !== view.getUint32(end)) {
      throw new InputError(`byte ${at}: the ${quoted(type)} chunk is damaged; its checksum is wrong.`);
    }
    if (type === 'IEND') return chunks;
    if (Object.hasOwn(chunks, type)) chunks[type as keyof Chunks].push(bytes.subarray(at + 8, end));
    at = end + 4;
  }
}
