import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { setThreadHost } from '../compute/open';
import { DEFAULT_MAX_THREADS } from '../compute/wasm/team';

/** Shares WebAssembly work among `count` threads. They start with the first job and do not keep the process alive. */
export function useThreads(
  count = Math.min(DEFAULT_MAX_THREADS, availableParallelism()),
  entry = new URL('./thread.js', import.meta.url),
): void {
  setThreadHost({
    threads: count,
    startHelper(invitation) {
      const helper = new Worker(entry, { workerData: invitation });
      helper.on('error', (error) =>
        console.error(`A helper thread did not start, so the job runs without it: ${error.message}`),
      );
      helper.unref();
    },
  });
}
