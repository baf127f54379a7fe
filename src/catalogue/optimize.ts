import { parseOrExplain } from '../core/errors';
import type { JobContext } from '../core/job';
import { buildModel } from '../optics/model';
import { findMethod } from './methods';
import { SolveRun } from './solve-run';
import type { OptimizeFrame, OptimizeRequest, OptimizeResult } from './types';

/** Optimises a clip's mask, and scores the polygons that come out. */
export async function* optimize(
  request: OptimizeRequest,
  context: JobContext = {},
): AsyncGenerator<OptimizeFrame, OptimizeResult, void> {
  const run = new SolveRun(request, context);
  const method = findMethod(request.method);
  const settings = parseOrExplain(method.params, request.settings ?? {}, `Settings of ${method.id}`);
  const problem = { ...run.pose(request), model: buildModel(request.process) };
  const mask = yield* run.drive(
    (backend) => method.run({ ...problem, backend }, settings, context),
    () => ({ window: problem.window }),
  );
  return run.score({ ...request, mask }, method.id, settings);
}
