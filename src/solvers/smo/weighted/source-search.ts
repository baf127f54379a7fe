import type { Arena, Backend, Grid } from '../../../compute/backend';
import { nextFastFftSize } from '../../../compute/fft-size';
import {
  pupilPixels,
  symmetrised,
  type FreeformSource,
  type SourceSymmetry,
} from '../../../optics/freeform-source';
import { ConjugateGradient } from './conjugate-gradient';

/** The source's conjugate gradient. Its pixels fill the start of a grid, so that it can use the masks' passes. */
export class SourceSearch {
  /** The source to evaluate next. Each pixel lies in [0, 1], and is dark outside the pupil. */
  values: Float32Array;
  private readonly grids: Record<'values' | 'gradient' | 'ceiling', Grid>;
  private readonly search: ConjugateGradient;

  /** `start` has a peak of 1, and is dark outside the pupil. */
  constructor(
    private readonly backend: Backend,
    arena: Arena,
    private readonly start: FreeformSource,
    private readonly symmetry: SourceSymmetry,
  ) {
    const size = nextFastFftSize(start.size);
    const ceiling = new Float32Array(size * size);
    for (const { index } of pupilPixels(start.size)) ceiling[index] = 1;
    this.grids = { values: arena.grid(size), gradient: arena.grid(size), ceiling: arena.grid(size, ceiling) };
    this.values = this.write(this.grids.values, start.values);
    this.search = new ConjugateGradient(backend, arena, this.grids);
  }

  /** As `ConjugateGradient.advance`. */
  async advance(cost: number, gradient: Float64Array): Promise<boolean> {
    this.write(this.grids.gradient, gradient);
    const improved = this.search.advance(cost);
    await this.read();
    return improved;
  }

  async finish(): Promise<void> {
    this.search.finish();
    await this.read();
  }

  private write(grid: Grid, values: ArrayLike<number>): Float32Array {
    const padded = new Float32Array(grid.size ** 2);
    padded.set(symmetrised(values, this.start.size, this.symmetry));
    this.backend.write(grid, padded);
    return padded.subarray(0, values.length);
  }

  private async read(): Promise<void> {
    this.values = (await this.backend.read(this.grids.values)).subarray(0, this.values.length);
  }
}
