// Short memories: the gradient shrinks by orders of magnitude as the print converges, and the usual 0.999 would keep
// dividing by its early size.
const MOMENTUM_DECAY = 0.8;
const VARIANCE_DECAY = 0.9;

/** How far Adam's running averages move towards the gradient on step `taken`, so that they are unbiased from step 1. */
export function adamRates(taken: number): { momentumRate: number; varianceRate: number } {
  const rate = (decay: number): number => (1 - decay) / (1 - decay ** taken);
  return { momentumRate: rate(MOMENTUM_DECAY), varianceRate: rate(VARIANCE_DECAY) };
}
