import { shallow } from 'zustand/shallow';
import type { Project, ProjectRun, ProjectSolver } from '../../catalogue/project/types';
import { currentDocument, openDocument, useDocument } from '../state/document';
import { chooseLayer } from '../state/editor';
import { useRuns, type Run } from '../state/runs';
import { chooseBackend, knownMethod, useSolverSettings } from '../state/solver-settings';

/** Fails to compile when the app's type gains a key that the stored one lacks, which a reload would lose. */
type Storable<Held, Stored> = keyof Held extends keyof Stored ? Held : never;

function solverOf(state: ProjectSolver): ProjectSolver {
  const { method, settings, effort, startFrom, keepOptimising, backend } = state;
  return { method, settings, effort, startFrom, keepOptimising, backend };
}

/** What the stores hold that the user would miss. */
export function currentProject(): Project {
  const runs: readonly Storable<Run, ProjectRun>[] = useRuns.getState().runs;
  return { clip: currentDocument(), solver: solverOf(useSolverSettings.getState()), runs };
}

/** Undo does not reach back into the project before, whose runs are gone from the page. */
export function showProject({ clip, solver, runs }: Project): void {
  const { methods, backend } = useSolverSettings.getState();
  useRuns.setState({ runs });
  useSolverSettings.setState({ ...solverOf(solver), method: knownMethod(solver.method, methods) });
  if (solver.backend !== backend) void chooseBackend(solver.backend);
  openDocument(clip);
  useDocument.temporal.getState().clear();
  chooseLayer('target');
}

/** Calls back whenever `currentProject` would give something else. */
export function watchProject(changed: () => void): void {
  useDocument.subscribe((now, before) => now.document !== before.document && changed());
  useRuns.subscribe((now, before) => now.runs !== before.runs && changed());
  useSolverSettings.subscribe((now, before) => {
    // The method that is filled in when the solver starts is no choice of the user's.
    if (now.methods === before.methods && !shallow(solverOf(now), solverOf(before))) changed();
  });
}
