import type { Process } from '../../optics/process';
import { solverWorker } from '../engine/workers';
import { reportError } from '../shell/notify';
import { currentDocument, useDocument } from './document';
import { dropOutdatedMarks } from './editor';
import { keepOptimising } from './keep-optimising';
import { refreshPrint, usePrint } from './print';
import { stopOutdatedRun, useSolve } from './solve';
import { chooseBackend, useSolverSettings } from './solver-settings';
import { frameClip, useView } from './view';

const IDLE_MS = 300;

/** Builds the solver's kernels once the print has caught up, so that the two never compete for a core. */
function warmSolverWhenIdle(): void {
  let warmed: Process | undefined;
  let timer: ReturnType<typeof setTimeout>;
  usePrint.subscribe(({ print }) => {
    clearTimeout(timer);
    if (!print?.evaluation || print.of.process === warmed) return;
    const { process } = print.of;
    timer = setTimeout(() => {
      if (useSolve.getState().active || process !== currentDocument().process) return;
      warmed = process;
      solverWorker.call((solver) => solver.warmUp(process)).catch(reportError);
    }, IDLE_MS);
  });
}

/** Sets the stores to follow each other, and starts the workers. */
export function startWorkbench(): void {
  frameClip(currentDocument());
  useDocument.subscribe(({ document }, before) => {
    dropOutdatedMarks(before.document, document);
    if (useView.getState().exhibit) useView.setState({ exhibit: undefined });
    stopOutdatedRun();
    void refreshPrint();
  });
  keepOptimising();
  warmSolverWhenIdle();
  void refreshPrint();
  void chooseBackend(useSolverSettings.getState().backend);
}
