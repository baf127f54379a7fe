import { MASK_METHODS } from '../../../catalogue/methods';
import {
  optimizeSourceAndMasks,
  type SmoFrame,
  type SmoRequest,
  type SmoResult,
} from '../../../catalogue/smo';
import { SMO_METHODS } from '../../../catalogue/smo-methods';
import type { SmoMethod } from '../../../solvers/smo/types';
import { SolveSession, type LiveFrame, type Order, type RunRequest, type Solution } from '../solve-session';
import { methodInfo, type MethodInfo } from './method-info';
import { hostThreads } from './threads';

export type SmoSolution = Solution<SmoFrame, SmoResult>;

export interface SmoMethods {
  readonly source: readonly (MethodInfo & Pick<SmoMethod, 'maskDefaults' | 'makesOwnMasks'>)[];
  readonly mask: readonly MethodInfo[];
}

let session: SolveSession<RunRequest<SmoRequest>, SmoFrame, SmoResult> | undefined;

hostThreads();

export function methods(): SmoMethods {
  return {
    source: SMO_METHODS.map((method) => ({
      ...methodInfo(method),
      maskDefaults: method.maskDefaults,
      makesOwnMasks: method.makesOwnMasks,
    })),
    mask: MASK_METHODS.map(methodInfo),
  };
}

export function solve(request: RunRequest<SmoRequest>): Promise<SmoSolution | undefined> {
  session = new SolveSession(optimizeSourceAndMasks);
  return session.solve(request).finally(() => (session = undefined));
}

export async function nextFrame(): Promise<LiveFrame<SmoFrame> | undefined> {
  return session?.nextFrame();
}

export function command(order: Order): void {
  session?.command(order);
}
