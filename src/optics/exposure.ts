import { invertSpans, type Spans } from '../geometry/spans';
import { exactAerialImage } from './aerial';
import { bandLimitedMask } from './band-limited-mask';
import type { LithoModel } from './model';
import { AerialImage } from './resist';

export type Corner = 'nominal' | 'outer' | 'inner';

/** What a mask does under a process. */
export interface Exposure {
  readonly aerial: AerialImage;
  readonly defocusedAerial: AerialImage;
  readonly prints: Readonly<Record<Corner, Spans>>;
}

export function expose(mask: Spans, model: LithoModel): Exposure {
  const { windowNm, threshold } = model.process;
  const passed = bandLimitedMask(mask, model.nominal.kernels.orders);
  const [aerial, defocusedAerial] = [model.nominal, model.defocused].map(
    ({ kernels }) => new AerialImage(exactAerialImage(passed, kernels, model.process), windowNm),
  );
  const develop = (image: AerialImage, dose: number): Spans => {
    const bright = image.develop(threshold / dose);
    return model.polarity > 0 ? bright : invertSpans(bright);
  };
  const prints = {
    nominal: develop(aerial, 1),
    outer: develop(aerial, model.outerDose),
    inner: develop(defocusedAerial, model.innerDose),
  };
  return { aerial, defocusedAerial, prints };
}
