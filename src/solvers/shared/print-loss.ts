import type { Arena, Grid, SparseOperator } from '../../compute/backend';
import { lift, select } from '../../compute/expression';
import { nextFastFftSize } from '../../compute/fft-size';
import { definePass } from '../../compute/pass';
import { bias } from '../../geometry/boolean';
import { areaCoverage } from '../../geometry/coverage';
import type { ProbeSite } from '../../metrics/types';
import type { MaskProblem } from '../types';
import { squaredSlope } from './blur';
import type { Imaging } from './imaging';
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

/** Away from the target, the outer corner's intensity is pushed down from this share of the threshold on. */
const SIDELOBE_ONSET = 0.93;
/** In units of the finest pitch: nearer than this, intensity belongs to the edge of a wanted shape. */
const SIDELOBE_DISTANCE = 0.35;
const SIDELOBE_WEIGHT = 100;
/** The resist's edge is never narrower than a sigmoid of this scale, in pixels. */
const SHARPEST_EDGE_PX = 0.25;

/** Each probe has a hinge on the intensity at this share of the EPE tolerance, inside and outside the edge. */
const HINGE_SHARE = 0.95;
const HINGE_STEEPNESS = 4;
const HINGE_WEIGHT = 2;
/** A probe that misses by this share of the threshold pulls half as hard, so that a lost cause cannot rule the mask. */
const HINGE_FADE = 0.2;

/**
 * The score itself, softened: T(1 − Z) + (1 − T)Z + pvWeight · |Z outer − Z inner|. Where the image is steep the resist
 * is kept about a pixel wide, or the optimiser would learn to hide the PV band between pixel centres. The gradient
 * treats that width as fixed.
 */
const pixelLoss = definePass(
  {
    name: 'printLoss',
    grids: [
      'aerial',
      'defocusedAerial',
      'target',
      'nearTarget',
      'weight',
      'aerialGradient',
      'defocusedGradient',
    ],
    scalars: ['threshold', 'outerDose', 'innerDose', 'softness', 'pvWeight', 'pull'],
    registers: ['l2', 'pvb'],
  },
  ({
    aerial,
    defocusedAerial,
    target,
    nearTarget,
    weight,
    threshold,
    outerDose,
    innerDose,
    softness,
    pvWeight,
    pull,
  }) => {
    const gain = lift(1).over(
      squaredSlope(aerial)
        .times(SHARPEST_EDGE_PX ** 2)
        .plus(softness.squared())
        .sqrt(),
    );
    const [nominal, outer, inner] = [aerial, aerial.times(outerDose), defocusedAerial.times(innerDose)].map(
      (intensity) => lift(1).over(threshold.minus(intensity).times(gain).exp().plus(1)),
    );
    const [nominalSlope, outerSlope, innerSlope] = [nominal, outer, inner].map((print) =>
      print.minus(print.squared()),
    );
    const band = outer.minus(inner);
    const bandGain = select(band.above(0), pvWeight, pvWeight.negated()).times(gain);
    const printError = target
      .times(-2)
      .plus(1)
      .times(nominalSlope)
      .times(gain)
      .plus(outerSlope.times(bandGain).times(outerDose));
    const pulled = aerial.above(threshold).minus(target).times(pull.over(threshold));
    const sidelobe = aerial
      .times(outerDose.over(threshold))
      .minus(SIDELOBE_ONSET)
      .clamp(0, 1 - SIDELOBE_ONSET)
      .times(nearTarget.complement());
    return {
      write: {
        aerialGradient: printError
          .plus(pulled)
          .times(weight)
          .plus(sidelobe.times(lift(SIDELOBE_WEIGHT).over(threshold))),
        defocusedGradient: innerSlope.times(bandGain).times(innerDose.negated()).times(weight),
      },
      sum: { l2: nominal.minus(target).abs(), pvb: band.abs() },
    };
  },
);

/** `side` is the probe's weight, positive for a point that must stay dark and negative for one that must print. */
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
        return { x, y, side: side * priorityAt(problem, site) };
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
    const { outerDose, innerDose, process } = model;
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
