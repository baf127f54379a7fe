import type { Arena, Grid, Imager } from '../../compute/backend';
import { intensityGridSize, nextFastFftSize } from '../../compute/fft-size';
import type { LithoModel } from '../../optics/model';
import { leadingKernels } from '../../optics/packing';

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
  private readonly imager: Imager;

  constructor(arena: Arena, model: LithoModel, { maskSize, imageSize, kernelEnergy }: ImagingOptions) {
    [this.mask, this.maskGradient] = [arena.grid(maskSize), arena.grid(maskSize)];
    [this.aerial, this.defocusedAerial, this.aerialGradient, this.defocusedGradient] = Array.from(
      { length: 4 },
      () => arena.grid(imageSize),
    );
    const kernelSets = [model.nominal, model.defocused].map(({ kernels }) =>
      leadingKernels(kernels, kernelEnergy),
    );
    this.imager = arena.imager({
      kernelSets,
      maskSize,
      imageSize,
      ...intensityBand(model, kernelEnergy < 1),
    });
  }

  forward(): void {
    this.imager.forward(this.mask, [this.aerial, this.defocusedAerial]);
  }

  adjoint(): void {
    this.imager.adjoint([this.aerialGradient, this.defocusedGradient], this.maskGradient);
  }
}

/**
 * Two orders interfere only if one source point sends both through the pupil, so the true image ends at the pupil's
 * diameter. Orders beyond it come from truncating the kernels, and a solver loses nothing by dropping them.
 */
function intensityBand(
  { process: { optics, windowNm }, nominal }: LithoModel,
  approximate: boolean,
): { fieldSize: number; intensityOrders: number } {
  const { orders } = nominal.kernels;
  const exact = { fieldSize: intensityGridSize(orders), intensityOrders: 2 * orders - 1 };
  if (!approximate) return exact;
  // Imported kernels do not say where their pupil ends; this holds for any outer σ of 0.75 or more.
  const reach =
    optics.kind === 'physical'
      ? Math.floor((2 * optics.na * windowNm) / optics.wavelengthNm)
      : Math.ceil(0.57 * orders);
  const intensityOrders = Math.min(exact.intensityOrders, 2 * reach + 1);
  return { fieldSize: nextFastFftSize(Math.max(orders, intensityOrders) + 1), intensityOrders };
}
