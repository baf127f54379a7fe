import { MASK_METHODS } from '../../../catalogue/methods';
import { sampleClip } from '../../../catalogue/samples';
import type { BackendChoice, BackendId } from '../../../compute/backend';
import { openBackend, setThreadHost } from '../../../compute/open';
import { DEFAULT_MAX_THREADS } from '../../../compute/wasm/team';
import { describeParameters, type ParameterInfo } from '../../../core/parameters';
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
import { withFields } from './transfer';

export interface MethodInfo {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  readonly parameters: readonly ParameterInfo[];
}

export interface Device {
  readonly backend: BackendId;
  /** Of the WebAssembly back end. */
  readonly threads: number;
}

const threads = crossOriginIsolated ? Math.min(DEFAULT_MAX_THREADS, navigator.hardwareConcurrency) : 1;
let session: SolveSession | undefined;
const rehearsal = new SolveSession();
let rehearsed: Promise<unknown> | undefined;

setThreadHost({
  threads,
  startHelper(invitation) {
    const helper = new Worker(new URL('../../../../workers/helper.ts', import.meta.url), { type: 'module' });
    // The team works without a helper that did not start, so its error must not pass for a crash of this worker.
    helper.onerror = (event) => event.preventDefault();
    helper.postMessage(invitation);
  },
});

export function methods(): MethodInfo[] {
  return MASK_METHODS.map(({ id, title, summary, params }) => ({
    id,
    title,
    summary,
    parameters: describeParameters(params),
  }));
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
  session = new SolveSession();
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
