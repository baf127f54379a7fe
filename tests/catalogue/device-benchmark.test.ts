import { afterEach, expect, test, vi } from 'vitest';
import { deviceBenchmark } from '../../src/catalogue/device-benchmark';
import { reportText } from '../../src/catalogue/device-report';
import { wasmBackend } from '../../src/compute/open';
import { runToEnd } from '../../src/core/job';
import { timeRepeats } from '../../src/core/timing';

afterEach(() => void vi.restoreAllMocks());

/** Times work that takes these times in turn on a clock of its own, and gives up at the deadline. */
function timeScripted(timesMs: number[], plan: Parameters<typeof timeRepeats>[1]) {
  let nowMs = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => nowMs);
  return runToEnd(timeRepeats(async (deadlineMs) => (nowMs += timesMs.shift() ?? NaN) <= deadlineMs, plan));
}

test('the median leaves out the warm-up and shrugs off an outlier', async () => {
  const timing = await timeScripted([500, 50, 7, 90, 3, 5], { warmUps: 2, samples: 4, limitMs: 1000 });
  expect(timing).toEqual({ firstMs: 500, samplesMs: [7, 90, 3, 5], medianMs: 6 });
});

test('a run that the time limit cuts short is not a sample', async () => {
  const plan = { warmUps: 1, samples: 9, limitMs: 100 };
  expect(await timeScripted([90, 40, 44, 40], plan)).toEqual({
    firstMs: 90,
    samplesMs: [40, 44],
    medianMs: 42,
  });
  expect(await timeScripted([101], plan)).toEqual({ samplesMs: [] });
});

test('it claims nothing for a missing back end or an unfinished solve, and frees its memory', async () => {
  const report = await runToEnd(deviceBenchmark.run(['wasm', 'webgpu'], { limitSeconds: 0.01 }, {}));
  const bytesInUse = wasmBackend().bytesInUse;
  expect(report).toMatchObject({
    unavailable: ['webgpu'],
    backends: [{ id: 'wasm', threads: 1, solve: { samplesMs: [] } }],
  });
  expect(report.backends[0].gradient?.medianMs).toBeGreaterThan(0);
  expect(report.backends[0].solvedL2).toBeUndefined();
  expect(reportText(report, 'a test')).toMatch(
    /Whole solve: did not finish within 0.01 s\n\nWebGPU\n {2}Adapter: none/,
  );

  const cancellation = new AbortController();
  const job = deviceBenchmark.run(['wasm'], { limitSeconds: 600 }, { signal: cancellation.signal });
  await expect(runToEnd(job, () => cancellation.abort())).rejects.toMatchObject({ name: 'AbortError' });
  expect(wasmBackend().bytesInUse).toBe(bytesInUse);
});
