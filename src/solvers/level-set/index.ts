import { z } from 'zod';
import { zeroContour } from '../../geometry/contour';
import { areaCoverage } from '../../geometry/coverage';
import { signedDistance } from '../../geometry/distance';
import { fenceCeiling, forbiddenArea } from '../common/fence';
import { gridSizeFor, Imaging } from '../common/imaging';
import { Progress } from '../common/progress';
import { priorityWeights } from '../common/weights';
import type { Effort, MaskMethod } from '../types';
import { filterMask } from './mask-filter';
import { advance, conjugateVelocity, descentDirection, levelSetToMask, processWindowCost } from './passes';

const params = z.strictObject({
  iterations: z
    .number()
    .int()
    .min(1)
    .max(5000)
    .optional()
    .meta({ title: 'Iterations', description: 'By default 30 for draft, 100 for standard and 300 for best' }),
  pvWeight: z.number().min(0).max(100).default(2.5).meta({
    title: 'Process-window weight',
    description: 'Weight of the two process corners against the nominal print',
  }),
  momentum: z
    .number()
    .min(0)
    .max(1)
    .default(0.3)
    .meta({ title: 'Momentum', description: 'Share of the previous velocity added to each move' }),
  conjugateGradient: z.boolean().default(true).meta({
    title: 'Conjugate gradient',
    description: 'Self-adaptive conjugate gradient; off gives steepest descent',
    expert: true,
  }),
  filterNm: z.number().int().min(1).max(64).default(2).meta({
    title: 'Mask filter',
    unit: 'nm',
    description: 'Block size that coarsens a starting mask; 1 leaves it as it is',
  }),
  stepNm: z.number().positive().max(1000).optional().meta({
    title: 'Step',
    unit: 'nm',
    description:
      'Largest move in the first iteration, shrinking to zero by the last; by default the finest pitch over 4√iterations',
    expert: true,
  }),
  steepness: z.number().min(1).max(1000).default(35).meta({
    title: 'Resist steepness',
    description: 'Slope of the resist sigmoid, per unit of intensity',
    expert: true,
  }),
  tolerance: z.number().min(0).max(1).default(0.001).meta({
    title: 'Velocity tolerance',
    description: 'The outline stops once its largest velocity is below this',
    expert: true,
  }),
  pixelNm: z.number().min(0.25).max(1000).optional().meta({
    title: 'Pixel',
    unit: 'nm',
    description: 'Grid of the level set; by default 1/30 of the finest pitch, or 1/15 for draft',
    expert: true,
  }),
});

const ITERATIONS: Record<Effort, number> = { draft: 30, standard: 100, best: 300 };

export const levelSet: MaskMethod<typeof params> = {
  id: 'level-set',
  title: 'Level set',
  summary:
    'Moves the outline by self-adaptive conjugate gradient with momentum (Yu et al., 2023). Few, smooth shapes; refines an imported mask.',
  params,
  async *run(problem, settings) {
    const { backend, model, window, effort, initialMask } = problem;
    const {
      pvWeight,
      momentum,
      steepness,
      tolerance,
      iterations = ITERATIONS[effort],
      stepNm = model.finestPitchNm / (4 * Math.sqrt(iterations)),
    } = settings;
    const size = gridSizeFor(model, settings.pixelNm ?? model.finestPitchNm / (effort === 'draft' ? 15 : 30));
    const arena = backend.arena();
    try {
      const imaging = new Imaging(backend, arena, model, {
        maskSize: size,
        imageSize: size,
        kernelEnergy: 0.995,
      });
      const start = initialMask ? filterMask(initialMask, window, settings.filterNm) : problem.target;
      const state = {
        ...imaging,
        levelSet: arena.grid(size, signedDistance(areaCoverage(start, window, size)).data),
        target: arena.grid(size, areaCoverage(problem.target, window, size).data),
        weight: arena.grid(size, priorityWeights(problem, size)),
        ceiling: arena.grid(
          size,
          fenceCeiling(forbiddenArea(problem, window.sizeNm / size), problem, size, size, -1),
        ),
        descent: arena.grid(size),
        velocity: arena.grid(size),
        change: arena.grid(size),
        norm: arena.register(),
        overlap: arena.register(),
        lastNorm: arena.register(),
        fastest: arena.register(),
        threshold: model.process.threshold,
        outerDose: model.outerDose,
        innerDose: model.innerDose,
        pvWeight,
        momentum,
        steepness: model.polarity * steepness,
        tolerance,
        conjugate: Number(settings.conjugateGradient),
        stepPx: (stepNm * size) / window.sizeNm,
      };
      const progress = new Progress(problem, arena, iterations);
      yield* progress.run({ ...state, stage: 'Evolving the outline' }, iterations, (estimates, step) => {
        backend.run(levelSetToMask, state);
        imaging.forward();
        backend.run(processWindowCost, { ...state, ...estimates });
        imaging.adjoint();
        backend.run(descentDirection, state);
        backend.run(conjugateVelocity, state);
        backend.run(advance, { ...state, stepPx: state.stepPx * (1 - step / iterations) ** 2 });
      });
      yield* progress.finish();
      return zeroContour({ size, data: await backend.read(state.levelSet) }, window);
    } finally {
      arena.dispose();
    }
  },
};
