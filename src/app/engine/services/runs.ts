import { RUN_TABLE_EXPORTS, type ExportSource, type ScoredRun } from '../../../catalogue/export-file';
import { writeMaskArchive } from '../../../catalogue/mask-archive';
import { InputError } from '../../../core/errors';

export function tableFile(runs: readonly ScoredRun[], extension: string): File {
  const format = RUN_TABLE_EXPORTS.find((each) => each.extension === extension);
  if (!format) throw new InputError(`A table of runs cannot be written as "${extension}".`);
  return new File([format.toBytes(runs) as BlobPart], `runs.${extension}`, { type: format.mimeType });
}

export function masksFile(sources: readonly ExportSource[], extension: string): File {
  return new File([writeMaskArchive(sources, extension) as BlobPart], 'masks.zip', {
    type: 'application/zip',
  });
}
