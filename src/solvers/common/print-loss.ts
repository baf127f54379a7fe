import type { Arena, Grid, SparseOperator } from '../../compute/backend';
import { lift } from '../../compute/expression';
import { nextFastFftSize } from '../../compute/fft-size';
import { definePass } from '../../compute/pass';
import { bias } from '../../geometry/boolean';
import { areaCoverage } from '../../geometry/coverage';
import type { ProbeSite } from '../../metrics/types';
import type { MaskProblem } from '../types';
import type { Imaging } from './imaging';
import { pixelLoss } from './pixel-loss';
import type { Estimates } from './progress';
import { samplingMatrix, transposed } from './sampling';
import { priorityAt, priorityWeights } from './weights';

/** Intensities are in units of the threshold, so that one setting suits every process. */
export interface LossSettings {
  /** Of the resist sigmoid. */
  readonly steepness: number;
  readonly pvWeight: number;
  /** On wrongly printed pixels, bypassing the sigmoid, which is flat where a feature is far from printing. */
  readonly pull: number;
  /** Of the hinges on the EPE probes. */
  readonly epeWeight: number;
}

/** In units of the finest pitch: nearer than this, intensity belongs to the edge of a wanted shape. */
const SIDELOBE_DISTANCE = 0.35;

/** Each probe has a hinge on the intensity at this share of the EPE tolerance, inside and outside the edge. */
const HINGE_SHARE = 0.95;
const HINGE_STEEPNESS = 4;
const HINGE_WEIGHT = 2;
/** A probe that misses by this share of the threshold pulls half as hard, so that a lost cause cannot rule the mask. */
const HINGE_FADE = 0.25;

/** `side` is the probe's weight, positive for a point that must stay dark and negative for one that must be bright. */
const probeLoss = definePass(
  {
    name: 'probeLoss',
    grids: ['intensity', 'side', 'gradient'],
    scalars: ['perThreshold', 'steepness', 'weight'],
  },
  ({ intensity, side, perThreshold, steepness, weight }) => {
    const excess = intensity.times(perThreshold).minus(1).times(side.above(0).times(2).minus(1));
    const fade = lift(1).over(
      excess
        .max(0)
        .times(1 / HINGE_FADE)
        .squared()
        .plus(1),
    );
    // The samples are cleared for the next sparse product to add into.
    return {
      write: {
        gradient: excess.times(steepness).sigmoid().times(fade).times(side).times(weight.times(perThreshold)),
        intensity: lift(0),
      },
    };
  },
);

/** Turns a stage's aerial images into the loss's gradients with respect to them, per pixel of area. */
export class PrintLoss {
  private readonly target: Grid;
  private readonly nearTarget: Grid;
  private readonly weight: Grid;
  private readonly probes: Record<'intensity' | 'side' | 'gradient', Grid>;
  private readonly sample: SparseOperator;
  private readonly spread: SparseOperator;

  /** `sites` are in nm from the window's corner. */
  constructor(
    private readonly problem: MaskProblem,
    arena: Arena,
    private readonly imaging: Imaging,
    sites: readonly ProbeSite[],
  ) {
    const { size } = imaging.aerial;
    const { epeToleranceNm, windowNm } = problem.model.process;
    this.target = arena.grid(size, areaCoverage(problem.target, problem.window, size).data);
    const surroundings = bias(problem.target, Math.round(SIDELOBE_DISTANCE * problem.model.finestPitchNm));
    this.nearTarget = arena.grid(size, areaCoverage(surroundings, problem.window, size).data);
    this.weight = arena.grid(size, priorityWeights(problem, size));
    const points = sites.flatMap((site) =>
      [-1, 1].map((side) => {
        const outwardNm = side * HINGE_SHARE * epeToleranceNm - 0.5;
        const [x, y] = [site.x + outwardNm * site.normalX, site.y + outwardNm * site.normalY].map(
          (nm) => (nm * size) / windowNm,
        );
        return { x, y, side: problem.model.polarity * side * priorityAt(problem, site) };
      }),
    );
    const probeSize = nextFastFftSize(Math.sqrt(points.length));
    const sides = Float32Array.from({ length: probeSize ** 2 }, (_, i) => points[i]?.side ?? 0);
    this.probes = {
      intensity: arena.grid(probeSize),
      side: arena.grid(probeSize, sides),
      gradient: arena.grid(probeSize),
    };
    const matrix = samplingMatrix(points, size);
    [this.sample, this.spread] = [arena.sparse(matrix), arena.sparse(transposed(matrix))];
  }

  run({ steepness, pvWeight, pull, epeWeight }: LossSettings, estimates: Estimates): void {
    const { backend, model } = this.problem;
    const { aerial, defocusedAerial, aerialGradient, defocusedGradient } = this.imaging;
    const { outerDose, innerDose, polarity, process } = model;
    const perThreshold = 1 / process.threshold;
    const { target, nearTarget, weight } = this;
    const { threshold } = process;
    backend.run(pixelLoss, {
      aerial,
      defocusedAerial,
      aerialGradient,
      defocusedGradient,
      target,
      nearTarget,
      weight,
      threshold,
      outerDose,
      innerDose,
      polarity,
      softness: threshold / steepness,
      pvWeight,
      pull,
      ...estimates,
    });
    if (epeWeight === 0) return;
    const pixelsPerProbe = ((process.epeSpacingNm * aerial.size) / process.windowNm) ** 2;
    this.sample.addTo(this.probes.intensity, aerial);
    backend.run(probeLoss, {
      ...this.probes,
      perThreshold,
      steepness: HINGE_STEEPNESS * steepness,
      weight: HINGE_WEIGHT * epeWeight * pixelsPerProbe,
    });
    this.spread.addTo(aerialGradient, this.probes.gradient);
  }
}
