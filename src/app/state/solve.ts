import { create } from 'zustand';
import type { ConvergencePoint } from '../../solvers/types';
import { drawsInSoftware } from '../canvas/software';
import type { LiveFrame, Order, RunRequest } from '../engine/solve-session';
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
  /** It was told to stop a while ago, and is still in a step that cannot be left. */
  readonly overdue?: boolean;
  readonly frame?: LiveFrame;
  readonly history: readonly ConvergencePoint[];
}

export const useSolve = create<{ readonly active?: ActiveRun }>(() => ({}));

/** Three frames at 60 Hz: what waiting for a picture to reach the screen takes when drawing costs nothing. */
const FREE_DRAWING_MS = 50;
/** Where drawing is done in software it takes the solver's cores, so each picture earns a rest this much longer. */
const REST_PER_DRAWING = 4;
const MAX_REST_MS = 700;
/** Much of an emulated GPU's work is done in another process, where the page cannot time it. */
const LEAST_SOFTWARE_DRAWING_MS = 100;
const STOP_PATIENCE_MS = 3000;

const animationFrame = (): Promise<number> => new Promise(requestAnimationFrame);

function update(change: (active: ActiveRun) => Partial<ActiveRun>): void {
  useSolve.setState(({ active }) => ({ active: active && { ...active, ...change(active) } }));
}

/** Over at once if the solver is not running, since a pause must show where it halted. */
function rest(ms: number): Promise<void> {
  return new Promise((rested) => {
    const end = (): void => {
      clearTimeout(timer);
      unsubscribe();
      rested();
    };
    const timer = setTimeout(end, useSolve.getState().active?.order === 'run' ? ms : 0);
    const unsubscribe = useSolve.subscribe(end);
  });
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
    const drawingMs = Math.max(
      drawsInSoftware() ? LEAST_SOFTWARE_DRAWING_MS : 0,
      performance.now() - start - FREE_DRAWING_MS,
    );
    await rest(Math.min(MAX_REST_MS, REST_PER_DRAWING * drawingMs));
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
  if (current === order || (current !== 'run' && current !== 'pause')) return;
  update(({ frame }) => ({ order, frame: frame && { ...frame, paused: false } }));
  solverWorker.call((solver) => solver.command(order)).catch(reportError);
  if (order !== 'stop' && order !== 'cancel') return;
  const timer = setTimeout(() => update(() => ({ overdue: true })), STOP_PATIENCE_MS);
  const unsubscribe = useSolve.subscribe(({ active }) => {
    if (active) return;
    clearTimeout(timer);
    unsubscribe();
  });
}

/** Ends the run at once, with its worker and with no result. */
export function abandonRun(): void {
  solverWorker.terminate();
}

export function stopOutdatedRun(): void {
  const { active } = useSolve.getState();
  if (!active || active.outdated || sameProblem(active.of, shown(useDocument.getState()))) return;
  update(() => ({ outdated: true }));
  orderRun(active.automatic ? 'cancel' : 'stop');
}
