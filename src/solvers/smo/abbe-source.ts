import type { Imager } from '../../compute/backend';
import { abbeKernels, type AbbeKernels } from '../../optics/abbe';
import { developmentOf } from '../../optics/development';
import { pupilPixels, type FreeformSource } from '../../optics/freeform-source';
import { cornerFocusSettings, finestPitchNm, type LithoModel } from '../../optics/model';
import { passedOrders } from '../../optics/process';
import type { PhysicalProcess } from './types';

export function withSource(process: PhysicalProcess, source: FreeformSource): PhysicalProcess {
  return { ...process, optics: { ...process.optics, source } };
}

/**
 * Abbe imaging from every pixel of the pupil, so that a source is no more than the kernels' weights. A source here is
 * `size` × `size` values as in a FreeformSource, and only their ratios matter.
 */
export class AbbeSource {
  /** One per focus setting. */
  readonly kernelSets: readonly AbbeKernels[];
  /** The indices of the values that lie in the pupil. */
  readonly inPupil: readonly number[];

  constructor(
    private readonly process: PhysicalProcess,
    readonly size: number,
    focusSettingsNm: readonly number[] = cornerFocusSettings(process.optics),
  ) {
    const { optics, windowNm } = process;
    const points = pupilPixels(size).map((pixel) => ({ ...pixel, weight: 0 }));
    const orders = passedOrders({ ...optics, source: { shape: 'conventional', sigma: 1 } }, windowNm);
    this.inPupil = points.map(({ index }) => index);
    this.kernelSets = focusSettingsNm.map((defocusNm) =>
      abbeKernels(optics, windowNm, defocusNm, points, orders),
    );
  }

  /** For solvers that take a model. Its imagers are dark until `illuminate` has been called on them. */
  model(): LithoModel {
    const [nominal, defocused] = this.kernelSets.map((kernels) => ({ kernels, socs: kernels }));
    const { process } = this;
    return {
      process,
      nominal,
      defocused,
      finestPitchNm: finestPitchNm(process),
      abbe: true,
      ...developmentOf(process),
    };
  }

  illuminate(imager: Imager, values: ArrayLike<number>): void {
    const total = this.total(values);
    imager.weigh(
      Float32Array.from(this.kernelSets[0].owners, (owner) => values[this.inPupil[owner]] / total),
    );
  }

  /** ∂loss/∂value as of the imager's last adjoint. Lighting one pixel dims all others, since a clear field stays at 1. */
  async gradient(imager: Imager, values: ArrayLike<number>): Promise<Float64Array> {
    const gradient = new Float64Array(values.length);
    for (const ofSet of await imager.readWeightGradients()) {
      this.kernelSets[0].owners.forEach((owner, kernel) => (gradient[this.inPupil[owner]] += ofSet[kernel]));
    }
    const total = this.total(values);
    const mean = this.inPupil.reduce((sum, index) => sum + gradient[index] * values[index], 0) / total;
    for (const index of this.inPupil) gradient[index] = (gradient[index] - mean) / total;
    return gradient;
  }

  private total(values: ArrayLike<number>): number {
    return this.inPupil.reduce((sum, index) => sum + values[index], 0);
  }
}
