import { create } from 'zustand';
import type { OptimizeFrame } from '../../catalogue/types';
import type { ConvergencePoint } from '../../solvers/types';
import type { Order, RunRequest } from '../engine/solve-session';
import { solverWorker } from '../engine/workers';
import { inform, reportError } from '../shell/notify';
import { patched, sameProblem, type ClipDocument } from './clip-document';
import { amendDocument, currentDocument, editDocument, shown, useDocument } from './document';
import { adoptEvaluation } from './print';
import { keepRun, newRun, type Run } from './runs';
import { useSolverSettings } from './solver-settings';
import { useView } from './view';

/** The optimisation in progress. */
export interface ActiveRun {
  readonly of: ClipDocument;
  readonly order: Order;
  readonly automatic: boolean;
  /** The document has moved on, so neither the frames nor the result are its own. */
  readonly outdated: boolean;
  readonly frame?: OptimizeFrame;
  readonly history: readonly ConvergencePoint[];
}

export const useSolve = create<{ readonly active?: ActiveRun }>(() => ({}));

/** Three frames at 60 Hz: what waiting for a picture to reach the screen takes when drawing costs nothing. */
const FREE_DRAWING_MS = 50;
/** Where drawing is done in software it takes the solver's cores, so each picture earns a rest this much longer. */
const REST_PER_DRAWING = 8;
const MAX_REST_MS = 1500;

const animationFrame = (): Promise<number> => new Promise(requestAnimationFrame);

function update(change: (active: ActiveRun) => Partial<ActiveRun>): void {
  useSolve.setState(({ active }) => ({ active: active && { ...active, ...change(active) } }));
}

async function watchFrames(isOver: () => boolean): Promise<void> {
  while (!isOver()) {
    const frame = await solverWorker.call((solver) => solver.nextFrame());
    if (!frame || isOver()) return;
    const start = performance.now();
    update(({ history, frame: last }) => ({
      frame: { ...frame, pictures: frame.pictures ?? last?.pictures },
      history: [...history, ...frame.history],
    }));
    for (let i = 0; i < 3; i++) await animationFrame();
    const drawingMs = Math.max(0, performance.now() - start - FREE_DRAWING_MS);
    await new Promise((rested) => setTimeout(rested, Math.min(MAX_REST_MS, REST_PER_DRAWING * drawingMs)));
  }
}

/** The document with the settings of the Optimise panel. */
export function requestFor(document: ClipDocument): RunRequest {
  const { target, process, windowOrigin, keepOut, keepIn, priorityRegions, mask } = document;
  const { method, settings, effort, backend, startFrom } = useSolverSettings.getState();
  const clip = { target, process, windowOrigin, keepOut, keepIn, priorityRegions };
  const initialMask = startFrom === 'mask' ? mask : undefined;
  return { ...clip, method, settings: settings[method ?? ''], effort, backend, initialMask };
}

function adopt({ id, result, automatic }: Run): void {
  const patch = { mask: result.mask, maskOrigin: 'optimised', runId: id } as const;
  adoptEvaluation(patched(currentDocument(), patch), result);
  (automatic ? amendDocument : editDocument)(patch);
}

/** Optimises the open clip, unless a run is in progress. Failures are reported, not thrown. */
export async function startRun(overrides: Partial<RunRequest> = {}, automatic = false): Promise<void> {
  if (useSolve.getState().active) return;
  const of = currentDocument();
  const request = { ...requestFor(of), ...overrides };
  useSolve.setState({ active: { of, order: 'run', automatic, outdated: false, history: [] } });
  if (!automatic) useView.setState({ sideTab: 'optimise', exhibit: undefined });
  let over = false;
  try {
    const solving = solverWorker.call((solver) => solver.solve(request));
    // Whatever breaks the watching breaks the solving too, and is reported there.
    watchFrames(() => over).catch(() => {});
    const solution = await solving;
    if (!solution) return;
    const run = newRun(of.name, request, solution, automatic);
    keepRun(run);
    useSolverSettings.setState(({ device }) => ({
      device: device && { ...device, backend: run.result.backend },
    }));
    if (!useSolve.getState().active?.outdated) adopt(run);
    else if (!automatic)
      inform('The clip changed during the run, so it was stopped and its mask was not applied.');
  } catch (error) {
    reportError(error, 'The mask could not be optimised');
  } finally {
    over = true;
    useSolve.setState({ active: undefined });
  }
}

export function orderRun(order: Order): void {
  const current = useSolve.getState().active?.order;
  if (current !== 'run' && current !== 'pause') return;
  update(() => ({ order }));
  solverWorker.call((solver) => solver.command(order)).catch(reportError);
}

export function stopOutdatedRun(): void {
  const { active } = useSolve.getState();
  if (!active || active.outdated || sameProblem(active.of, shown(useDocument.getState()))) return;
  update(() => ({ outdated: true }));
  orderRun(active.automatic ? 'cancel' : 'stop');
}
