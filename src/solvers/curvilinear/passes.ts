import { lift, select } from '../../compute/expression';
import { definePass } from '../../compute/pass';
import { gaussianAlong, squaredSlope } from '../common/blur';

/** Keeps Adam's averages clear of subnormal numbers and of 0/0. */
const TINY = 1e-20;
const FIT_RATE = 0.7;
/** The mask's edge is never narrower than a sigmoid of this scale, in pixels. */
const SHARPEST_EDGE_PX = 0.3;
/** A place counts as narrow where the level set is within this of zero, and changes by less than this per σ. */
const [NARROW_HEIGHT, NARROW_SLOPE] = [0.35, 0.4];

function defineBlurPasses(sigmaPx: number) {
  return {
    blurRows: definePass({ name: 'blurRows', grids: ['from', 'to'] }, ({ from }) => ({
      write: { to: gaussianAlong('x', from, sigmaPx) },
    })),
    finishLevelSet: definePass(
      { name: 'finishLevelSet', grids: ['halfBlurred', 'floor', 'ceiling', 'levelSet'] },
      ({ halfBlurred, floor, ceiling }) => ({
        write: { levelSet: gaussianAlong('y', halfBlurred, sigmaPx).clamp(floor, ceiling) },
      }),
    ),
    /** ε is a multiple of the window's mean √v, so that weak gradients far from the target act, but not as noise. */
    adamStep: definePass(
      {
        name: 'adamStep',
        grids: ['halfBlurred', 'latent', 'momentum', 'variance', 'fence'],
        scalars: ['step', 'momentumRate', 'varianceRate', 'epsilonPerTotal'],
        registers: ['totalDeviation'],
      },
      ({
        halfBlurred,
        latent,
        momentum,
        variance,
        fence,
        step,
        momentumRate,
        varianceRate,
        epsilonPerTotal,
        totalDeviation,
      }) => {
        const gradient = gaussianAlong('y', halfBlurred, sigmaPx);
        const mean = momentum.plus(gradient.plus(TINY).minus(momentum).times(momentumRate));
        const square = variance.plus(gradient.squared().plus(TINY).minus(variance).times(varianceRate));
        const deviation = square.sqrt();
        const moved = latent.minus(
          mean.times(step).over(deviation.plus(totalDeviation.times(epsilonPerTotal))),
        );
        return {
          write: { momentum: mean, variance: square, latent: moved.clamp(-1, fence) },
          sum: { totalDeviation: deviation },
        };
      },
    ),
  };
}

export type BlurPasses = ReturnType<typeof defineBlurPasses>;
const blurPassesBySigma = new Map<number, BlurPasses>();

/** σ is rounded, so that few passes are ever compiled. */
export function blurPasses(sigmaPx: number): BlurPasses {
  const rounded = Math.round(sigmaPx * 32) / 32;
  const passes = blurPassesBySigma.get(rounded) ?? defineBlurPasses(rounded);
  blurPassesBySigma.set(rounded, passes);
  return passes;
}

/**
 * sigmoid(β · level set), but never sharper than about a pixel: a sharper edge would alias into a staircase, where
 * this one tends to the area that the zero contour covers. `maskSlope` is its derivative at a fixed gain.
 */
export const project = definePass(
  { name: 'project', grids: ['levelSet', 'mask', 'maskSlope'], scalars: ['perBeta'] },
  ({ levelSet, perBeta }) => {
    const gain = lift(1).over(
      squaredSlope(levelSet)
        .times(SHARPEST_EDGE_PX ** 2)
        .plus(perBeta.squared())
        .sqrt(),
    );
    const mask = levelSet.times(gain).sigmoid();
    return { write: { mask, maskSlope: mask.minus(mask.squared()).times(gain) } };
  },
);

/**
 * The adjoint of `project`, and the rule term. A blurred field cannot curve sharply, so a neck, a near-touch or a speck
 * is a place where the level set is both flat and close to zero. The term pushes it further from zero there.
 */
export const backProject = definePass(
  {
    name: 'backProject',
    grids: ['maskGradient', 'maskSlope', 'levelSet', 'floor', 'ceiling', 'to'],
    scalars: ['pushPerTotal', 'sigmaPx'],
    registers: ['totalDeviation'],
  },
  ({ maskGradient, maskSlope, levelSet, floor, ceiling, pushPerTotal, sigmaPx, totalDeviation }) => {
    const height = levelSet.times(1 / NARROW_HEIGHT);
    const narrowness = height
      .squared()
      .plus(squaredSlope(levelSet).times(sigmaPx.over(NARROW_SLOPE).squared()))
      .complement()
      .max(0)
      .squared();
    const push = narrowness.times(height).times(pushPerTotal.times(totalDeviation));
    const free = levelSet.above(floor).times(levelSet.below(ceiling));
    return { write: { to: maskGradient.times(maskSlope).minus(push).times(free) } };
  },
);

/** Where an edit has left the print far from the target, no gradient would reach; there the target takes over. */
export const reseedLatent = definePass(
  {
    name: 'reseedLatent',
    grids: ['latent', 'aerial', 'wanted', 'fence'],
    scalars: ['threshold', 'polarity', 'amplitude'],
  },
  ({ latent, aerial, wanted, fence, threshold, polarity, amplitude }) => {
    const inTarget = wanted.above(0.5);
    const excess = aerial.over(threshold).minus(1).times(polarity);
    const wrong = select(inTarget, excess.below(-0.5), excess.above(0.5));
    return {
      write: { latent: select(wrong, select(inTarget, amplitude, amplitude.negated()), latent).min(fence) },
    };
  },
);

/** One step towards the latent field whose blur has the same outline as `wanted`. */
export const fitLatent = definePass(
  { name: 'fitLatent', grids: ['latent', 'mask', 'wanted', 'fence'] },
  ({ latent, mask, wanted, fence }) => ({
    write: { latent: latent.plus(wanted.minus(mask).times(FIT_RATE)).clamp(-1, fence) },
  }),
);
