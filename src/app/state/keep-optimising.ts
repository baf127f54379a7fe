import type { Polygon } from '../../geometry/polygon';
import { sameProblem, type ClipDocument } from './clip-document';
import { useDocument } from './document';
import { startRun, useSolve } from './solve';
import { useSolverSettings } from './solver-settings';

/** Runs a draft, from the last mask, whenever the switch is on and the clip has come to rest without a result. */
export function keepOptimising(): void {
  let lastMask: readonly Polygon[] | undefined;
  // A clip that failed, or that the user stopped, is not tried over and over.
  let tried: ClipDocument | undefined;

  const check = (): void => {
    const { document, draft } = useDocument.getState();
    const { active } = useSolve.getState();
    if (tried && tried.name !== document.name) lastMask = undefined;
    lastMask = document.mask ?? lastMask;
    if (!useSolverSettings.getState().keepOptimising || active?.outdated) tried = undefined;
    else if (!active && !draft && needsDraft(document) && !(tried && sameProblem(tried, document))) {
      tried = document;
      void startRun({ effort: 'draft', initialMask: lastMask }, true);
    }
  };
  for (const store of [useDocument, useSolve, useSolverSettings])
    store.subscribe(() => queueMicrotask(check));
}

/** A mask that the user brought or edited is never overwritten unasked. */
function needsDraft({ target, runId, maskOrigin = 'optimised' }: ClipDocument): boolean {
  return target.length > 0 && !runId && maskOrigin === 'optimised';
}
