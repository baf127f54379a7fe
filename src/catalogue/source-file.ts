import { inFile, InputError } from '../core/errors';
import { isPng } from '../formats/png/chunks';
import { readGreyPng } from '../formats/png/read';
import { writeGreyPng } from '../formats/png/write';
import { readSourceCsv, writeSourceCsv, type SourceTable } from '../formats/source-csv';
import { sniffText } from '../formats/text';
import {
  freeformSource,
  litPixels,
  MAX_SOURCE_SIZE,
  pupilPixels,
  type FreeformSource,
} from '../optics/freeform-source';
import { toFreeform, type Source } from '../optics/source';

export interface ImportedSource {
  readonly source: FreeformSource;
  readonly notices: readonly string[];
}

const MAX_FILE_BYTES = 16 * 2 ** 20;
const MAX_IMAGE_SIDE = 2048;
/** The pixels across a template when it is written, and a large image when it is read: 0.02 σ each. */
const FINE_SIZE = 101;
/** Headers are often rounded to two decimals. */
const SIGMA_TOLERANCE = 0.0051;
/** A disc drawn up to an image's border spills this much over the pixels on the rim, which needs no notice. */
const HARMLESS_SPILL = 0.02;

const evenSigmas = (count: number): number[] =>
  Array.from({ length: count }, (_, i) => (2 * i) / (count - 1) - 1);

/** The coarsest grid that has a pixel at each of these σ, so that no light is moved. */
function gridThrough(sigmas: readonly number[]): number {
  const onGrid = (size: number): boolean =>
    sigmas.every((sigma) => {
      const pixel = ((sigma + 1) * (size - 1)) / 2;
      return Math.abs(pixel - Math.round(pixel)) <= Math.min(0.3, (SIGMA_TOLERANCE * (size - 1)) / 2);
    });
  let size = 3;
  while (size < MAX_SOURCE_SIZE && !onGrid(size)) size++;
  return size;
}

/** Each pixel is the mean of the cells nearest to it. Without a header column, the first row is the top. */
function placed({ rows, sigmaX, sigmaY }: SourceTable): ImportedSource {
  const count = rows.length;
  const ascending = (sigmaX ?? sigmaY ?? evenSigmas(count)).toSorted((a, b) => a - b);
  const [xs, ys] = [sigmaX ?? ascending, sigmaY ?? ascending.toReversed()];
  const size = count > MAX_SOURCE_SIZE ? FINE_SIZE : sigmaX || sigmaY ? gridThrough([...xs, ...ys]) : count;
  const pixelOf = (sigma: number): number => Math.round(((1 + sigma * (1 + 1e-9)) * (size - 1)) / 2);
  const inside = new Set(pupilPixels(size).map(({ index }) => index));
  const [sums, cells] = [new Float64Array(size * size), new Float64Array(size * size)];
  let [total, spilt] = [0, 0];
  rows.forEach((row, j) =>
    row.forEach((value, i) => {
      const [x, y] = [pixelOf(xs[i]), pixelOf(ys[j])];
      const index = x >= 0 && x < size ? y * size + x : -1;
      total += value || 0;
      if (!inside.has(index)) return void (spilt += value || 0);
      if (Number.isNaN(value))
        throw new InputError(`row ${j + 1}, column ${i + 1} of the grid is blank; write 0 where it is dark.`);
      sums[index] += value;
      cells[index]++;
    }),
  );
  const source = freeformSource(
    size,
    sums.map((sum, index) => sum / (cells[index] || 1)),
  );
  if (litPixels(source).length === 0)
    throw new InputError('the source is all dark inside the pupil; light at least one pixel.');
  const notices = [
    count > MAX_SOURCE_SIZE && `its ${count} × ${count} pixels are averaged to ${size} × ${size}.`,
    spilt > HARMLESS_SPILL * total &&
      `${Math.round((100 * spilt) / total)}% of its light lies outside the pupil and is left out.`,
  ];
  return { source, notices: notices.filter((notice) => notice !== false) };
}

function tableOf(bytes: Uint8Array): SourceTable {
  if (bytes.length > MAX_FILE_BYTES)
    throw new InputError(`the file is above the limit of ${MAX_FILE_BYTES / 2 ** 20} MB for a source.`);
  if (!isPng(bytes)) {
    if (sniffText(bytes).includes('\0')) throw new InputError('this is neither a CSV file nor a PNG image.');
    return readSourceCsv(bytes);
  }
  const rows = readGreyPng(bytes, MAX_IMAGE_SIDE);
  if (rows.length === rows[0].length) return { rows };
  throw new InputError(
    `the image is ${rows[0].length} × ${rows.length} pixels, but a source must be square.`,
  );
}

/** A CSV file or a PNG image, told apart by content. */
export function readSourceFile(fileName: string, bytes: Uint8Array): ImportedSource {
  const { source, notices } = inFile(fileName, () => {
    const table = tableOf(bytes);
    const { length } = table.rows;
    if (length < 3) throw new InputError(`a source needs at least 3 × 3 pixels, not ${length} × ${length}.`);
    return placed(table);
  });
  return { source, notices: notices.map((notice) => `${fileName}: ${notice}`) };
}

function rowsFromTop(source: Source): number[][] {
  const { size, values: raw } = source.shape === 'freeform' ? source : toFreeform(source, FINE_SIZE);
  const { values } = freeformSource(size, raw);
  return Array.from({ length: size }, (_, row) => values.slice((size - 1 - row) * size, (size - row) * size));
}

export const SOURCE_FORMATS = {
  csv: { mimeType: 'text/csv', toBytes: (source: Source): Uint8Array => writeSourceCsv(rowsFromTop(source)) },
  png: { mimeType: 'image/png', toBytes: (source: Source): Uint8Array => writeGreyPng(rowsFromTop(source)) },
};
