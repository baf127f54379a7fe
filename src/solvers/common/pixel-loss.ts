import { lift, select } from '../../compute/expression';
import { definePass } from '../../compute/pass';
import { squaredSlope } from './blur';

/** Away from the target, the outer corner's intensity is pushed down from this share of the threshold on. */
const SIDELOBE_ONSET = 0.93;
const SIDELOBE_WEIGHT = 100;
/** The resist's edge is never narrower than a sigmoid of this scale, in pixels. */
const SHARPEST_EDGE_PX = 0.25;
/** This many of its scales from the threshold, the sigmoid's slope is a thousandth of its peak. */
const TAIL_SCALES = 8.5;

/**
 * The score itself, softened: T(1 − Z) + (1 − T)Z + pvWeight · |Z outer − Z inner|. Where the image is steep the resist
 * is kept about a pixel wide, or the optimiser would learn to hide the PV band between pixel centres. The gradient
 * treats that width as fixed.
 */
export const pixelLoss = definePass(
  {
    name: 'pixelLoss',
    grids: [
      'aerial',
      'defocusedAerial',
      'target',
      'nearTarget',
      'weight',
      'aerialGradient',
      'defocusedGradient',
    ],
    scalars: ['threshold', 'polarity', 'outerDose', 'innerDose', 'softness', 'pvWeight', 'pull'],
    registers: ['l2', 'pvb'],
  },
  (inputs) => {
    const { aerial, target, weight, polarity, pvWeight } = inputs;
    // Where shapes print dark, intensities and the threshold change sign, and the rest reads the same.
    const [threshold, outerDose, innerDose] = [inputs.threshold, inputs.outerDose, inputs.innerDose].map(
      (value) => value.times(polarity),
    );
    const perThreshold = lift(1).over(inputs.threshold);
    const intensities = [
      aerial.times(polarity),
      aerial.times(outerDose),
      inputs.defocusedAerial.times(innerDose),
    ];
    const [nominalIntensity, outerIntensity, innerIntensity] = intensities;
    const scale = squaredSlope(aerial)
      .times(SHARPEST_EDGE_PX ** 2)
      .plus(inputs.softness.squared())
      .sqrt();
    const gain = lift(1).over(scale);
    const [nominal, outer, inner] = intensities.map((intensity) =>
      lift(1).over(threshold.minus(intensity).times(gain).exp().plus(1)),
    );
    const [nominalSlope, outerSlope, innerSlope] = [nominal, outer, inner].map((print) =>
      print.minus(print.squared()),
    );

    const band = outer.minus(inner);
    const bandGain = select(band.above(0), pvWeight, pvWeight.negated()).times(gain);
    const printError = target.times(-2).plus(1).times(nominalSlope).times(gain).times(polarity);
    const pulled = nominalIntensity.above(threshold).minus(target).times(inputs.pull.over(threshold));
    const wanted = printError.plus(outerSlope.times(bandGain).times(outerDose)).plus(pulled).times(weight);
    const sidelobe = outerIntensity
      .minus(threshold)
      .times(perThreshold)
      .plus(1 - SIDELOBE_ONSET)
      .clamp(0, 1 - SIDELOBE_ONSET);
    const unwanted = sidelobe
      .times(inputs.nearTarget.complement())
      .times(lift(SIDELOBE_WEIGHT).over(threshold));

    // Most of the window is safely dark or safely bright, as it should be, and has nothing to say.
    const margin = scale.times(TAIL_SCALES).max(inputs.threshold.times(1 - SIDELOBE_ONSET));
    const dark = outerIntensity.max(innerIntensity).plus(margin).below(threshold).times(target.below(1e-4));
    const bright = nominalIntensity
      .min(innerIntensity)
      .minus(margin)
      .above(threshold)
      .times(target.above(1 - 1e-4));
    return {
      onlyWhere: dark.plus(bright).complement(),
      write: {
        aerialGradient: wanted.plus(unwanted),
        defocusedGradient: innerSlope.times(bandGain).times(innerDose.negated()).times(weight),
      },
      sum: { l2: nominal.minus(target).abs(), pvb: band.abs() },
    };
  },
);
