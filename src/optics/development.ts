import type { Process } from './process';

/** A point prints at a corner where polarity · (dose · intensity − threshold) ≥ 0. */
export interface Development {
  /** 1 if shapes print where the image is bright, −1 if where it is dark. */
  readonly polarity: 1 | -1;
  /** The outer corner prints largest and is in focus. The inner one prints smallest and is defocused. */
  readonly outerDose: number;
  readonly innerDose: number;
}

export function developmentOf({ tone, doseSpread }: Pick<Process, 'tone' | 'doseSpread'>): Development {
  const polarity = tone === 'opaque' ? -1 : 1;
  return {
    polarity,
    outerDose: (1 + polarity * doseSpread) ** 2,
    innerDose: (1 - polarity * doseSpread) ** 2,
  };
}
