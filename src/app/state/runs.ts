import { create } from 'zustand';
import type { RunRequest, Solution } from '../engine/solve-session';
import type { ClipDocument } from './clip-document';

/** A finished optimisation, as plain data. */
export interface Run extends Solution {
  readonly id: string;
  readonly clipName: string;
  /** Milliseconds since 1970. */
  readonly finishedAt: number;
  readonly request: RunRequest;
  /** Started by "keep optimising as I draw". */
  readonly automatic: boolean;
}

/** A run's frames take megabytes, so only the newest runs keep theirs. */
const RUNS_WITH_FRAMES = 4;

/** Oldest first. */
export const useRuns = create<{ readonly runs: readonly Run[] }>(() => ({ runs: [] }));

export function newRun(clipName: string, request: RunRequest, solution: Solution, automatic = false): Run {
  const id = crypto.getRandomValues(new Uint32Array(2)).join('-');
  return { ...solution, id, clipName, finishedAt: Date.now(), request, automatic };
}

/** Of automatic runs in a row only the last is kept, since there is one for every edit. */
export function keepRun(run: Run): void {
  useRuns.setState(({ runs }) => {
    const kept = [...(run.automatic && runs.at(-1)?.automatic ? runs.slice(0, -1) : runs), run];
    const isOld = (index: number): boolean => index < kept.length - RUNS_WITH_FRAMES;
    return {
      runs: kept.map((each, i) => (isOld(i) && each.frames.length > 0 ? { ...each, frames: [] } : each)),
    };
  });
}

/** The run whose result the document still is. */
export function runOf({ runId }: ClipDocument, runs = useRuns.getState().runs): Run | undefined {
  return runs.find(({ id }) => id === runId);
}
