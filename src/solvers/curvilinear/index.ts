import { z } from 'zod';
import { Progress } from '../common/progress';
import type { MaskMethod } from '../types';
import { makeRecipe, recipeParams } from './recipe';
import { scheduleFor, totalSteps, withSteps } from './schedule';
import { solveStages } from './solve';

const params = recipeParams.extend({
  iterations: z.number().int().min(4).max(20_000).optional().meta({
    title: 'Iterations',
    description: 'Shared among the stages; by default the effort decides',
    expert: true,
  }),
});

export const curvilinear: MaskMethod<typeof params> = {
  id: 'curvilinear',
  title: 'Curvilinear',
  summary:
    'Smooth free-form masks with assist features, kept within the mask rules. The best print, for a multi-beam writer.',
  params,
  async *run(problem, settings) {
    const plans = withSteps(scheduleFor(problem), settings.iterations);
    const arena = problem.backend.arena();
    try {
      const progress = new Progress(problem, arena, totalSteps(plans));
      const mask = yield* solveStages(makeRecipe(problem, settings), plans, progress);
      yield* progress.finish();
      return mask;
    } finally {
      arena.dispose();
    }
  },
};
