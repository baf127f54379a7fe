import { MASK_METHODS } from '../../../catalogue/methods';
import { optimize } from '../../../catalogue/optimize';
import { sampleClip } from '../../../catalogue/samples';
import type { OptimizeFrame, OptimizeResult } from '../../../catalogue/types';
import type { BackendChoice, BackendId } from '../../../compute/backend';
import { openBackend } from '../../../compute/open';
import { buildModel } from '../../../optics/model';
import { DEFAULT_PRESET, PRESETS } from '../../../optics/presets';
import type { Process } from '../../../optics/process';
import {
  picturesOf,
  SolveSession,
  type LiveFrame,
  type Order,
  type RunRequest,
  type Solution,
} from '../solve-session';
import { methodInfo, type MethodInfo } from './method-info';
import { hostThreads } from './threads';
import { withFields } from './transfer';

export type { MethodInfo };

export interface Device {
  readonly backend: BackendId;
  /** Of the WebAssembly back end. */
  readonly threads: number;
}

const threads = hostThreads();
let session: SolveSession<RunRequest, OptimizeFrame, OptimizeResult> | undefined;
const rehearsal = new SolveSession(optimize);
let rehearsed: Promise<unknown> | undefined;

export function methods(): MethodInfo[] {
  return MASK_METHODS.map(methodInfo);
}

export async function openDevice(choice: BackendChoice): Promise<Device> {
  return { backend: (await openBackend(choice)).id, threads };
}

/** Builds the kernels ahead of a run and, once, rehearses on a sample so that the solver's code is compiled. */
export async function warmUp(process: Process): Promise<void> {
  buildModel(process);
  const sample = { target: sampleClip(DEFAULT_PRESET), process: PRESETS[DEFAULT_PRESET] };
  await (rehearsed ??= rehearsal.solve({ ...sample, effort: 'draft', backend: 'wasm' }));
}

export async function solve(request: RunRequest): Promise<Solution | undefined> {
  session = new SolveSession(optimize);
  rehearsal.command('cancel');
  await (rehearsed ??= Promise.resolve());
  const solution = await session.solve(request).finally(() => (session = undefined));
  return solution && withFields(solution, solution.frames.flatMap(picturesOf));
}

/** The pictures go as copies, since the session may keep them as samples. */
export async function nextFrame(): Promise<LiveFrame | undefined> {
  return session?.nextFrame();
}

export function command(order: Order): void {
  session?.command(order);
}
