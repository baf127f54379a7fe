import { unzipSync, zipSync } from 'fflate';
import { inFile, InputError, isInputError, messageOf } from '../core/errors';
import type { KernelSet } from '../core/kernel-set';
import { decodeText, encodeText, parseDecimal, quoted } from './text';

export const MAX_KERNEL_BYTES = 256 * 2 ** 20;
/** The files do not say which window their orders belong to. */
export const CONTEST_WINDOW_NM = 2048;
const HEADER_BYTES = 20;
/** The contest's own files end with these, unused. */
const TRAILER_BYTES = 4;

export type ContestKernels = Record<'nominal' | 'defocused', KernelSet>;

interface KernelFolder {
  readonly path: string;
  /** By lower-case name. */
  readonly files: Map<string, Uint8Array>;
}

/** Whether the reader needs this file; the rest of a folder need not be loaded. */
export function isKernelFile(path: string): boolean {
  return /(^|[/\\])(scales\.txt|fh\d+\.bin)$/i.test(path) && !/(^|[/\\])__MACOSX[/\\]/.test(path);
}

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] <= 5 && bytes[3] === bytes[2] + 1;
}

/** `scales.txt` holds the number of kernels, then their weights. */
export function readKernelWeights(bytes: Uint8Array): number[] {
  const [count, ...weights] = decodeText(bytes)
    .split('\n')
    .flatMap((line, index) =>
      (line.replace(/(#|\/\/).*/, '').match(/[^\s;"]+/g) ?? []).map((word) => {
        const value = parseDecimal(word.replace(/,$/, ''));
        if (value !== undefined && value >= 0) return value;
        throw new InputError(`line ${index + 1}: ${quoted(word)} is not a number of zero or more.`);
      }),
    );
  if (!Number.isInteger(count) || count < 1) throw new InputError('the number of kernels must come first.');
  if (count === weights.length) return weights;
  throw new InputError(`the first line announces ${count} kernels, but ${weights.length} weights follow.`);
}

/** Where a kernel's value lies in its file, which has fx as its slow index where a KernelSet has fy. */
function byteOf(index: number, orders: number): number {
  const [fx, fy] = [(index >> 1) % orders, Math.floor(index / (2 * orders))];
  return HEADER_BYTES + 8 * (fx * orders + fy) + 4 * (index % 2);
}

function readKernel(bytes: Uint8Array): { orders: number; values: Float32Array } {
  if (bytes.length < HEADER_BYTES) throw new InputError('the file ends inside its header.');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [orders, rows, parts] = [0, 4, 8].map((at) => view.getInt32(at));
  if (orders !== rows || orders % 2 !== 1 || parts !== 2) {
    throw new InputError(
      `the header says ${orders} × ${rows} × ${parts}, not an odd square of complex numbers.`,
    );
  }
  const needed = HEADER_BYTES + 8 * orders ** 2;
  if (bytes.length < needed) throw new InputError(`the file ends at byte ${bytes.length} of ${needed}.`);
  const values = new Float32Array(2 * orders ** 2).map((_, i) => {
    const at = byteOf(i, orders);
    const value = view.getFloat32(at);
    if (!Number.isFinite(value)) throw new InputError(`byte ${at}: ${value} is not a finite number.`);
    return value;
  });
  return { orders, values };
}

function readFolder({ path, files }: KernelFolder): KernelSet {
  const read = <T>(name: string, reader: (bytes: Uint8Array) => T): T =>
    inFile(path + name, () => {
      const bytes = files.get(name);
      if (!bytes) throw new InputError('the file is missing.');
      return reader(bytes);
    });
  const kernels = read('scales.txt', readKernelWeights)
    .map((weight, k) => ({ weight, name: `fh${k}.bin`, ...read(`fh${k}.bin`, readKernel) }))
    .sort((a, b) => b.weight - a.weight);
  const [{ orders, name }] = kernels;
  const odd = kernels.find((kernel) => kernel.orders !== orders);
  if (odd)
    throw new InputError(`${path}${odd.name} spans ${odd.orders} orders, but ${name} spans ${orders}.`);
  const values = new Float32Array(2 * kernels.length * orders ** 2);
  kernels.forEach((kernel, k) => values.set(kernel.values, k * kernel.values.length));
  return { orders, weights: Float64Array.from(kernels, ({ weight }) => weight), values };
}

/** Takes files by their paths, at any depth: one folder in focus, and one with `def` in its name. */
export function readContestKernels(files: ReadonlyMap<string, Uint8Array>): ContestKernels {
  const folders = new Map<string, KernelFolder>();
  for (const [fullPath, bytes] of files) {
    if (!isKernelFile(fullPath)) continue;
    const slashed = fullPath.replaceAll('\\', '/').replace(/\p{Cc}/gu, '?');
    const path = slashed.slice(0, slashed.lastIndexOf('/') + 1);
    const folder = folders.get(path) ?? { path, files: new Map() };
    folders.set(path, folder);
    folder.files.set(fullPath.slice(path.length).toLowerCase(), bytes);
  }
  const all = [...folders.values()];
  const defocused = all.filter(({ path }) => /def(?!ault)/i.test(path.split('/').at(-2) ?? ''));
  const nominal = all.filter((folder) => !defocused.includes(folder));
  if (nominal.length !== 1 || defocused.length !== 1) {
    const found = all.slice(0, 8).map(({ path }) => path || './');
    throw new InputError(
      `expected two folders with scales.txt and fh0.bin, one in focus and one with "def" in its name (such as M1OPC and M1OPC_def), but found ${found.join(', ') || 'none'}.`,
    );
  }
  return { nominal: readFolder(nominal[0]), defocused: readFolder(defocused[0]) };
}

/** The kernel files of a zip archive, by their paths. */
export function unzipKernelFiles(bytes: Uint8Array): Map<string, Uint8Array> {
  if (!isZip(bytes)) throw new InputError('this is neither a folder nor a zip archive.');
  let totalBytes = 0;
  try {
    const files = unzipSync(bytes, {
      filter: ({ name, size, originalSize }) => {
        // Every entry counts for something, so that a directory of billions of entries ends too.
        totalBytes += isKernelFile(name) ? Math.max(size, originalSize, 1024) : 1024;
        if (totalBytes > MAX_KERNEL_BYTES) {
          throw new InputError(
            `the archive unpacks to more than the limit of ${MAX_KERNEL_BYTES / 2 ** 20} MB.`,
          );
        }
        return isKernelFile(name);
      },
    });
    return new Map(Object.entries(files));
  } catch (error) {
    throw isInputError(error) ? error : new InputError(`the zip archive is damaged (${messageOf(error)}).`);
  }
}

function writeKernel({ orders, values }: KernelSet, rank: number): Uint8Array {
  const view = new DataView(new ArrayBuffer(HEADER_BYTES + 8 * orders ** 2 + TRAILER_BYTES));
  [orders, orders, 2].forEach((value, i) => view.setInt32(4 * i, value));
  values.subarray(2 * rank * orders ** 2, 2 * (rank + 1) * orders ** 2).forEach((value, i) => {
    view.setFloat32(byteOf(i, orders), value);
  });
  return new Uint8Array(view.buffer);
}

/** The files by their paths, under the contest's own folder names. */
export function writeContestKernels({ nominal, defocused }: ContestKernels): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  for (const [folder, kernels] of Object.entries({ M1OPC: nominal, M1OPC_def: defocused })) {
    const { weights } = kernels;
    files.set(`${folder}/scales.txt`, encodeText(`${[weights.length, ...weights].join('\n')}\n`));
    weights.forEach((_, rank) => files.set(`${folder}/fh${rank}.bin`, writeKernel(kernels, rank)));
  }
  return files;
}

export function zipKernelFiles(files: ReadonlyMap<string, Uint8Array>): Uint8Array {
  return zipSync(Object.fromEntries(files));
}
