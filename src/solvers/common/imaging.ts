import type { Arena, Backend, Grid } from '../../compute/backend';
import { nextFastFftSize } from '../../compute/fft-size';
import type { LithoModel } from '../../optics/model';
import { leadingKernels } from '../../optics/packing';
import { Projector } from '../../optics/projector';

/** A solver's grid for pixels of about `pixelNm`. It is always fine enough to hold the aerial image. */
export function gridSizeFor({ process, nominal }: LithoModel, pixelNm: number): number {
  return nextFastFftSize(Math.max(2 * nominal.kernels.orders, (0.97 * process.windowNm) / pixelNm));
}

export interface ImagingOptions {
  readonly maskSize: number;
  readonly imageSize: number;
  /** The share of the kernels' weight to use. Below 1, the intensity's weakest orders are dropped as well. */
  readonly kernelEnergy: number;
}

/** The grids and transforms of one solver stage, from the mask to its two aerial images and back. */
export class Imaging {
  readonly mask: Grid;
  readonly aerial: Grid;
  readonly defocusedAerial: Grid;
  readonly aerialGradient: Grid;
  readonly defocusedGradient: Grid;
  readonly maskGradient: Grid;
  readonly projector: Projector;

  constructor(
    backend: Backend,
    arena: Arena,
    model: LithoModel,
    { maskSize, imageSize, kernelEnergy }: ImagingOptions,
  ) {
    [this.mask, this.maskGradient] = [arena.grid(maskSize), arena.grid(maskSize)];
    [this.aerial, this.defocusedAerial, this.aerialGradient, this.defocusedGradient] = Array.from(
      { length: 4 },
      () => arena.grid(imageSize),
    );
    const kernelSets = [model.nominal, model.defocused].map(({ kernels }) =>
      model.abbe ? kernels : leadingKernels(kernels, kernelEnergy),
    );
    this.projector = new Projector(backend, arena, model.process, {
      kernelSets,
      maskSize,
      imageSize,
      everyOrder: kernelEnergy === 1 && !model.abbe,
    });
  }

  forward(): void {
    this.projector.forward(this.mask, [this.aerial, this.defocusedAerial]);
  }

  adjoint(): void {
    this.projector.adjoint([this.aerialGradient, this.defocusedGradient], this.maskGradient);
  }
}
