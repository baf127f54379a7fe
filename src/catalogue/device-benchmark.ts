import { DeviceLostError, type Arena, type Backend, type BackendId } from '../compute/backend';
import { openBackend, wasmBackend } from '../compute/open';
import type { Job } from '../core/job';
import { timeRepeats, type TimedWork, type Timing } from '../core/timing';
import { areaCoverage } from '../geometry/coverage';
import { buildModel } from '../optics/model';
import { DEFAULT_PRESET, PRESETS } from '../optics/presets';
import { Imaging } from '../solvers/common/imaging';
import { PrintLoss } from '../solvers/common/print-loss';
import type { MaskProblem } from '../solvers/types';
import { benchmarkParameters, GRADIENT_SIZE, type BackendReport, type DeviceReport } from './device-report';
import { findMethod } from './methods';
import { optimize } from './optimize';
import { clipWindow } from './placement';
import { sampleClip } from './samples';
import type { OptimizeFrame, OptimizeResult } from './types';

export interface BenchmarkFrame {
  /** A few words on what is being timed. */
  readonly stage: string;
  /** What has been measured so far. */
  readonly report: DeviceReport;
}

const GRADIENT_RUNS = { warmUps: 20, samples: 101 };
const SOLVE_RUNS = { warmUps: 1, samples: 5 };
const CLIP = { target: sampleClip(DEFAULT_PRESET), process: PRESETS[DEFAULT_PRESET] };

/** From the mask to the loss's gradient, with every kernel at both focus settings. */
function gradientWork(backend: Backend, arena: Arena): TimedWork {
  const problem: MaskProblem = {
    backend,
    target: CLIP.target,
    window: clipWindow(CLIP),
    model: buildModel(CLIP.process),
    effort: 'standard',
    keepOut: [],
    keepIn: [],
    priorityRegions: [],
    wantsPictures: () => false,
    wantsToStop: () => false,
  };
  const sizes = { maskSize: GRADIENT_SIZE, imageSize: GRADIENT_SIZE };
  const imaging = new Imaging(backend, arena, problem.model, { ...sizes, kernelEnergy: 1 });
  const loss = new PrintLoss(problem, arena, imaging, []);
  const sums = { l2: arena.register(), pvb: arena.register() };
  backend.write(imaging.mask, areaCoverage(problem.target, problem.window, GRADIENT_SIZE).data);
  return async () => {
    imaging.forward();
    loss.run({ steepness: 10, pvWeight: 1, pull: 0, epeWeight: 0 }, sums);
    imaging.adjoint();
    // A read queues behind all of the above, so the clock stops only when the device has finished.
    await backend.readRegisters([sums.l2]);
    return true;
  };
}

/** The solve is paused for no frame, since a GPU would work on meanwhile. */
function solveWork(backend: BackendId, onScored: (l2: number) => void): TimedWork {
  return async (deadlineMs) => {
    const job: AsyncGenerator<OptimizeFrame, OptimizeResult | undefined> = optimize({ ...CLIP, backend });
    try {
      for (let step = await job.next(); step.value; step = await job.next()) {
        // A job that loses its GPU goes on in WebAssembly, whose time must not pass for the GPU's.
        if (step.value.backend !== backend)
          throw new DeviceLostError('The device was lost during the solve.');
        if (step.done) onScored(step.value.metrics.l2);
        else if (performance.now() > deadlineMs) return false;
      }
      return true;
    } finally {
      await job.return(undefined);
    }
  };
}

async function describe(backend: Backend): Promise<BackendReport> {
  const { id, label } = backend;
  if (id === 'wasm') return { id, label, threads: wasmBackend().threads };
  // `auto` passes over an adapter only if it is software.
  return { id, label, isSoftware: (await openBackend('auto')).id !== id };
}

/** Times the back ends in the input that this device has. */
export const deviceBenchmark: Job<
  readonly BackendId[],
  typeof benchmarkParameters,
  BenchmarkFrame,
  DeviceReport
> = {
  id: 'device-benchmark',
  title: 'Benchmark this device',
  summary: `Times one ${GRADIENT_SIZE}² gradient and a whole default solve of a sample clip on each back end.`,
  params: benchmarkParameters,
  async *run(backendIds, { limitSeconds }, { signal }) {
    const limitMs = 1000 * limitSeconds;
    const backends: BackendReport[] = [];
    const unavailable: BackendId[] = [];
    const { name, windowNm } = CLIP.process;
    const workload = `${name} sample, ${windowNm} nm window, ${findMethod().id} at standard effort`;
    const report = (): DeviceReport => ({
      workload,
      limitSeconds,
      backends: [...backends],
      unavailable: [...unavailable],
    });
    const record = (found: Partial<BackendReport>): void => {
      backends[backends.length - 1] = { ...backends[backends.length - 1], ...found };
    };

    async function* time(
      stage: string,
      work: TimedWork,
      runs: typeof SOLVE_RUNS,
    ): AsyncGenerator<BenchmarkFrame, Timing, void> {
      const repeats = timeRepeats(work, { ...runs, limitMs });
      for (;;) {
        const step = await repeats.next();
        if (step.done) return step.value;
        yield { stage, report: report() };
        signal?.throwIfAborted();
      }
    }

    for (const id of backendIds) {
      const backend = await openBackend(id);
      if (backend.id !== id) {
        unavailable.push(id);
        continue;
      }
      backends.push(await describe(backend));
      const arena = backend.arena();
      try {
        record({
          gradient: yield* time(`${backend.label}: gradient`, gradientWork(backend, arena), GRADIENT_RUNS),
        });
        const solving = solveWork(id, (solvedL2) => record({ solvedL2 }));
        record({ solve: yield* time(`${backend.label}: solve`, solving, SOLVE_RUNS) });
      } catch (error) {
        if (!(error instanceof DeviceLostError)) throw error;
        record({ failure: error.message });
      } finally {
        arena.dispose();
      }
    }
    return report();
  },
};
