import { finestPitchNm } from '../../optics/model';
import type { MaskedTarget } from '../editor/carry-mask';
import { geometryWorker } from '../engine/workers';
import { reportError } from '../shell/notify';
import { sameProblem, type ClipDocument } from './clip-document';
import { shown, useDocument } from './document';
import { startRun, useSolve } from './solve';
import { useSolverSettings } from './solver-settings';

/** How far, in finest pitches, a shape's own correction reaches beyond it. */
const CORRECTION_PITCHES = 0.6;

/** A mask that the user brought or edited is never overwritten unasked. */
function needsDraft({ target, runId, maskOrigin = 'optimised' }: ClipDocument): boolean {
  return target.length > 0 && !runId && maskOrigin === 'optimised';
}

/** Says whether it ran, which it does not if the user has moved on while the last mask was carried over. */
async function draftFrom(last: MaskedTarget | undefined, document: ClipDocument): Promise<boolean> {
  const reachNm = Math.round(CORRECTION_PITCHES * finestPitchNm(document.process));
  const initialMask =
    last && (await geometryWorker.call((geometry) => geometry.carriedMask(last, document.target, reachNm)));
  const wanted =
    useSolverSettings.getState().keepOptimising && sameProblem(document, shown(useDocument.getState()));
  if (wanted) await startRun({ effort: 'draft', initialMask }, true);
  return wanted;
}

/** Runs a draft, from the last mask, whenever the switch is on and the clip has come to rest without a result. */
export function keepOptimising(): void {
  let last: (MaskedTarget & { readonly name: string }) | undefined;
  // A clip that failed, or that the user stopped, is not tried over and over.
  let tried: ClipDocument | undefined;

  const check = (): void => {
    const { document, draft } = useDocument.getState();
    const { name, target, mask } = document;
    const { active } = useSolve.getState();
    if (mask) last = { name, target, mask };
    else if (last?.name !== name || target.length === 0) last = undefined;
    if (!useSolverSettings.getState().keepOptimising || active?.outdated || !needsDraft(document))
      tried = undefined;
    else if (!active && !draft && !(tried && sameProblem(tried, document))) {
      tried = document;
      draftFrom(last, document).then((ran) => {
        if (!ran && tried === document) tried = undefined;
      }, reportError);
    }
  };
  for (const store of [useDocument, useSolve, useSolverSettings])
    store.subscribe(() => queueMicrotask(check));
}
