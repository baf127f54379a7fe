import type { Polygon } from '../../geometry/polygon';
import type { FreeformSource } from '../../optics/freeform-source';
import { buildModel } from '../../optics/model';
import { continuing } from '../common/progress';
import type { SolverFrame } from '../types';
import { withSource } from './abbe-source';
import type { SmoProblem, SmoSolverFrame } from './types';

/** Strings the phases of a source method together, and numbers their iterations on from each other. */
export class Phases {
  private done = 0;

  /** `count` phases are planned. Their lengths are not known ahead, so each is taken to be as long as the present one. */
  constructor(
    private readonly problem: SmoProblem,
    private count: number,
  ) {}

  async *run<Result>(
    phase: AsyncGenerator<SolverFrame, Result, void>,
    clip: number,
    source: () => FreeformSource,
  ): AsyncGenerator<SmoSolverFrame, Result, void> {
    const [earlier, later] = [this.done, --this.count];
    try {
      for (;;) {
        const step = await phase.next();
        if (step.done) return step.value;
        const frame = continuing(step.value, earlier);
        this.done = frame.iteration;
        yield {
          ...frame,
          totalIterations: frame.totalIterations + later * step.value.totalIterations,
          clip,
          source: source(),
        };
      }
    } finally {
      await phase.return(undefined as Result);
    }
  }

  /** Builds the source's kernels, and runs the user's mask method on each clip. That is one phase per clip. */
  async *optimiseMasks(
    source: FreeformSource,
    starts?: readonly Polygon[][],
  ): AsyncGenerator<SmoSolverFrame, Polygon[][], void> {
    const { problem } = this;
    const model = buildModel(withSource(problem.process, source));
    const masks: Polygon[][] = [];
    for (const [index, clip] of problem.clips.entries()) {
      const initialMask = starts?.[index].length ? starts[index] : clip.initialMask;
      masks.push(yield* this.run(problem.optimiseMask({ ...clip, model, initialMask }), index, () => source));
    }
    return masks;
  }
}
