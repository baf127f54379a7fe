import { previewPrint } from '../../../catalogue/evaluate';
import { exportKernels } from '../../../catalogue/kernel-export';
import { clipWindow } from '../../../catalogue/placement';
import { readSourceFile, SOURCE_FORMATS, type ImportedSource } from '../../../catalogue/source-file';
import type { MaskedClip } from '../../../catalogue/types';
import { zipKernelFiles } from '../../../formats/contest-kernels';
import { rasterise } from '../../../geometry/spans';
import { diffractionOf, type Diffraction } from '../../../metrics/diffraction';
import { finestFeatures, type FinestFeatures } from '../../../metrics/k1';
import { AbbeImager } from '../../../optics/abbe';
import { validateProcess, type Process } from '../../../optics/process';
import type { Source } from '../../../optics/source';
import type { SceneImages } from '../../canvas/scene';
import { bytesOf } from './file-bytes';
import { withFields } from './transfer';

/** Few enough to follow a slider, and enough to come within about 0.01 of the kernels' intensity. */
const QUICK_SOURCE_POINTS = 48;

/** The nominal image alone, with no kernels to wait for. */
export function quickImage(clip: MaskedClip): SceneImages {
  const [process, window] = [validateProcess(clip.process), clipWindow(clip)];
  const aerial =
    process.optics.kind === 'physical'
      ? new AbbeImager(rasterise(clip.mask, window), process, QUICK_SOURCE_POINTS).at(
          process.optics.defocusNm,
        ).samples
      : previewPrint(clip).aerial;
  return withFields({ window, aerial, defocusedAerial: aerial }, [aerial]);
}

/** What the optics are given: the mask's orders up to `reach`, and the target's finest features. */
export function analyse(clip: MaskedClip, reach: number): { orders: Diffraction; features: FinestFeatures } {
  const window = clipWindow(clip);
  return {
    orders: diffractionOf(rasterise(clip.mask, window), clip.process, reach),
    features: finestFeatures(clip.target, window),
  };
}

export async function readSource(file: File): Promise<ImportedSource> {
  return readSourceFile(file.name, await bytesOf(file));
}

export function writeSource(source: Source, extension: keyof typeof SOURCE_FORMATS): File {
  const { toBytes, mimeType } = SOURCE_FORMATS[extension];
  return new File([toBytes(source) as BlobPart], `source.${extension}`, { type: mimeType });
}

export function writeKernels(process: Process): { file: File; warnings: string[] } {
  const { files, warnings } = exportKernels(process);
  return {
    file: new File([zipKernelFiles(files) as BlobPart], 'kernels.zip', { type: 'application/zip' }),
    warnings,
  };
}
