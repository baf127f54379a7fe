import type { OptimizeFrame } from '../../catalogue/types';
import { frameScene } from '../canvas/scene';
import { shown, useDocument } from '../state/document';
import { runOf, useRuns, type Run } from '../state/runs';
import { useSolve } from '../state/solve';
import { useView } from '../state/view';

/** The run that made the mask on the canvas, while no other is in progress. */
export function useShownRun(): Run | undefined {
  const runs = useRuns((state) => state.runs);
  const solving = useSolve(({ active }) => active !== undefined);
  return useDocument((state) => (solving ? undefined : runOf(shown(state), runs)));
}

/** The shown run, if it has kept frames to move between. */
export function useTimelineRun(): Run | undefined {
  const run = useShownRun();
  return run && run.frames.length > 1 ? run : undefined;
}

/** The iteration that the canvas shows; absent at the finished mask. */
export function useScrubbedIteration(): number | undefined {
  return useView(({ exhibit }) => exhibit?.iteration);
}

export function lastIterationOf({ result, frames }: Run): number {
  return Math.max(result.history.at(-1)?.iteration ?? 1, frames.at(-1)?.iteration ?? 1);
}

export function nearestFrame(frames: readonly OptimizeFrame[], iteration: number): OptimizeFrame {
  const gap = (frame: OptimizeFrame): number => Math.abs(frame.iteration - iteration);
  return frames.reduce((nearest, frame) => (gap(frame) < gap(nearest) ? frame : nearest));
}

/** Shows one of a run's frames in place of the document; with none, the document again. */
export function showFrame(run: Run, frame?: OptimizeFrame): void {
  if (frame?.iteration === useView.getState().exhibit?.iteration) return;
  const exhibit = frame && {
    scene: frameScene(run.request, frame),
    caption: `Iteration ${frame.iteration} of ${lastIterationOf(run)}, as the solver saw it. The scores are the finished mask's.`,
    iteration: frame.iteration,
  };
  useView.setState({ exhibit });
}
