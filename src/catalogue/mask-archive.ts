import { zipSync } from 'fflate';
import { inFile, InputError } from '../core/errors';
import { exportFileName, EXPORTS, type ExportSource } from './export-file';

/** A zip with each source's mask. Names that would clash on some file system get a number. */
export function writeMaskArchive(sources: readonly ExportSource[], extension: string): Uint8Array {
  const format = EXPORTS.find(({ id }) => id === `mask-${extension}`);
  if (!format) throw new InputError(`Masks cannot be written as "${extension}".`);
  const taken = new Set<string>();
  const entries = sources.map((source) => {
    const plain = exportFileName(source.name, format);
    let name = plain;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = plain.replace(/\.\w+$/, `-${copy}$&`);
    taken.add(name.toLowerCase());
    return [name, inFile(name, () => format.toBytes(source))];
  });
  return zipSync(Object.fromEntries(entries));
}
