import { InputError } from '../core/errors';
import { LayoutBuilder } from '../geometry/layout/builder';
import type { Layout } from '../geometry/layout/model';
import { isGdsii, readGdsii } from './gdsii/read';
import { Inflater, isGzip, peekGzip } from './inflate';
import { isOasis, readOasis } from './oasis/read';
import { MAGIC } from './oasis/records';

/** Whether the content is GDSII or OASIS, gzipped or not. */
export function isLayoutFile(bytes: Uint8Array): boolean {
  const head = isGzip(bytes) ? peekGzip(bytes, MAGIC.length) : bytes;
  return isGdsii(head) || isOasis(head);
}

/** Reads GDSII or OASIS, gzipped or not. Byte positions in its errors count in the unzipped data. */
export function readLayout(bytes: Uint8Array): Layout {
  const inflater = new Inflater(bytes.length);
  const plain = isGzip(bytes) ? inflater.gunzip(bytes) : bytes;
  const builder = new LayoutBuilder(bytes.length);
  if (isGdsii(plain)) return readGdsii(plain, builder);
  if (isOasis(plain)) return readOasis(plain, builder, inflater);
  throw new InputError(
    plain.length === 0 ? 'the file is empty.' : 'the file starts as neither GDSII nor OASIS.',
  );
}
