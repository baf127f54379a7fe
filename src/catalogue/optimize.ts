import { z } from 'zod';
import { DeviceLostError, type Backend } from '../compute/backend';
import { openBackend, wasmBackend } from '../compute/open';
import { InputError, parseOrExplain } from '../core/errors';
import type { JobContext } from '../core/job';
import { intersect } from '../geometry/boolean';
import { boxPolygon, type Polygon } from '../geometry/polygon';
import { windowBox } from '../geometry/window';
import { buildModel } from '../optics/model';
import { EFFORTS, type ConvergencePoint, type MaskProblem, type SolverFrame } from '../solvers/types';
import { evaluateMask } from './evaluate';
import { findMethod } from './methods';
import { clipWindow } from './placement';
import type { OptimizeFrame, OptimizeRequest, OptimizeResult } from './types';

/** A job on WebAssembly never waits, so it must step aside now and then for an abort to be heard. */
const LONGEST_TURN_MS = 100;

const choices = z.object({
  effort: z.enum(EFFORTS).default('standard'),
  backend: z.enum(['auto', 'wasm', 'webgpu']).default('auto'),
  priorityRegions: z.array(z.looseObject({ weight: z.number().min(0).max(1000) })).optional(),
});

/** Optimises a clip's mask, and scores the polygons that come out. */
export async function* optimize(
  request: OptimizeRequest,
  context: JobContext = {},
): AsyncGenerator<OptimizeFrame, OptimizeResult, void> {
  let startedMs = performance.now();
  const method = findMethod(request.method);
  const settings = parseOrExplain(method.params, request.settings ?? {}, `Settings of ${method.id}`);
  const { effort, backend: choice } = parseOrExplain(choices, request, 'Request');
  let stoppedEarly = false;
  const problem = {
    ...posedProblem(request),
    effort,
    wantsToStop: () => (stoppedEarly ||= request.wantsToStop?.() ?? false),
  };
  const history: ConvergencePoint[] = [];
  const notices: string[] = [];

  async function* solveOn(backend: Backend): AsyncGenerator<OptimizeFrame, Polygon[], void> {
    const solver = method.run({ ...problem, backend }, settings, context);
    const earlier = history.length;
    try {
      for (let turnStartMs = performance.now(); ;) {
        context.signal?.throwIfAborted();
        const step = await solver.next();
        if (step.done) return step.value;
        const frame = continuing(step.value, earlier);
        history.push(...frame.history);
        const pausedMs = performance.now();
        yield { ...frame, backend: backend.id, window: problem.window };
        startedMs += performance.now() - pausedMs;
        if (context.signal && performance.now() - turnStartMs > LONGEST_TURN_MS) {
          await new Promise((resolve) => setTimeout(resolve));
          turnStartMs = performance.now();
        }
      }
    } finally {
      await solver.return([]);
    }
  }

  let backend = await openBackend(choice);
  if (choice === 'webgpu' && backend.id !== choice)
    notices.push('WebGPU is not available here, so the job ran in WebAssembly.');
  let mask: Polygon[];
  try {
    mask = yield* solveOn(backend);
  } catch (error) {
    if (!(error instanceof DeviceLostError)) throw error;
    notices.push(`The GPU failed (${error.message.replace(/\.$/, '')}), so the job went on in WebAssembly.`);
    mask = yield* solveOn((backend = wasmBackend()));
  }

  const evaluation = evaluateMask({ ...request, mask }, { merged: true });
  const { ruleViolations } = evaluation.metrics;
  if (ruleViolations > 0)
    notices.push(
      `The mask is not rule-clean: it breaks the mask rules in ${ruleViolations} ${ruleViolations === 1 ? 'place' : 'places'}.`,
    );
  const seconds = (performance.now() - startedMs) / 1000;
  return {
    ...evaluation,
    warnings: [...evaluation.warnings, ...notices],
    mask,
    method: method.id,
    effort,
    settings,
    backend: backend.id,
    seconds,
    stoppedEarly,
    history,
  };
}

function posedProblem(request: OptimizeRequest): Omit<MaskProblem, 'backend' | 'effort' | 'wantsToStop'> {
  if (request.target.length === 0)
    throw new InputError('The target is empty, so there is nothing to optimise; draw or import a shape.');
  const window = clipWindow(request);
  const model = buildModel(request.process);
  const inWindow = (polygons: readonly Polygon[]): Polygon[] =>
    intersect(polygons, [boxPolygon(windowBox(window))]);
  const target = inWindow(request.target);
  if (target.length === 0)
    throw new InputError('The target is empty inside the window, so there is nothing to optimise.');
  const { keepIn = [], keepOut = [], priorityRegions = [], wantsPictures = () => false } = request;
  const initialMask = request.initialMask?.length ? inWindow(request.initialMask) : undefined;
  return { target, window, model, initialMask, keepIn, keepOut, priorityRegions, wantsPictures };
}

/** Numbers a second attempt's iterations on from the first one's. */
function continuing(frame: SolverFrame, earlier: number): SolverFrame {
  const history = frame.history.map((point) => ({ ...point, iteration: point.iteration + earlier }));
  return {
    ...frame,
    history,
    iteration: frame.iteration + earlier,
    totalIterations: frame.totalIterations + earlier,
  };
}
