import { deviceBenchmark, type BenchmarkFrame } from '../../../catalogue/device-benchmark';
import { BENCHMARKED_BACKENDS, type DeviceReport } from '../../../catalogue/device-report';
import { parseOrExplain } from '../../../core/errors';
// Loading it gives this worker the threads that a real solve has.
import './solver';

/** The page is told only when the stage changes, since its drawing would compete with what is being timed. */
export async function measure(
  settings: Readonly<Record<string, unknown>>,
  onStage: (frame: BenchmarkFrame) => unknown,
): Promise<DeviceReport> {
  const params = parseOrExplain(deviceBenchmark.params, settings, 'Benchmark');
  const job = deviceBenchmark.run(BENCHMARKED_BACKENDS, params, {});
  for (let stage = ''; ;) {
    const step = await job.next();
    if (step.done) return step.value;
    if (step.value.stage === stage) continue;
    stage = step.value.stage;
    // Helper threads start only while this worker waits.
    await onStage(step.value);
  }
}
