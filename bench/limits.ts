import { gzipSync } from 'node:zlib';
import { isInputError } from '../src/core/errors';
import { readLayout } from '../src/formats/layout-file';
import { EVERY_GDSII_ELEMENT, gds, oasis } from '../tests/support/layout-bytes';
import { atMost, type Row } from './support/rows';

const LIMIT_SECONDS = 2;

/** Infinite if the file is read instead. */
function secondsToRefuse(bytes: Uint8Array): number {
  const started = performance.now();
  try {
    readLayout(bytes);
    return Infinity;
  } catch (error) {
    if (!isInputError(error)) throw error;
    return (performance.now() - started) / 1000;
  }
}

export default async function (): Promise<Row[]> {
  const zeros = Buffer.alloc(20e6);
  const squares = new Array(500).fill(oasis.cblock([Buffer.alloc(2e6, Buffer.of(20, 0))]));
  const files = {
    'a cycle of cells': gds.file([gds.cell('A', gds.sref('B')), gds.cell('B', gds.sref('A'))]),
    'an array of 4 billion': gds.file([
      gds.cell('DOT', gds.square(1, 5)),
      gds.cell('A', gds.aref('DOT', 65_000, 65_000, [10, 0], [0, 10])),
    ]),
    'gzip that swells to 2 GB': Buffer.concat([
      gzipSync(EVERY_GDSII_ELEMENT),
      ...new Array(100).fill(gzipSync(zeros)),
    ]),
    'CBLOCKs of 500 million squares': oasis.file([14, 'A', oasis.element(20, 0xc3, 1, 0, 5), squares]),
    'CBLOCKs inside gzip': gzipSync(
      oasis.file(new Array(10_000).fill(oasis.cblock([zeros.subarray(0, 1e6)]))),
    ),
  };
  return Object.entries(files).map(([name, bytes]) =>
    atMost(`refuse ${name} (s)`, secondsToRefuse(bytes), LIMIT_SECONDS),
  );
}
