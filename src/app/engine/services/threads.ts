import { setThreadHost } from '../../../compute/open';
import { DEFAULT_MAX_THREADS } from '../../../compute/wasm/team';

/** Lets this worker share WebAssembly work with helpers, and says among how many threads. */
export function hostThreads(): number {
  const threads = crossOriginIsolated ? Math.min(DEFAULT_MAX_THREADS, navigator.hardwareConcurrency) : 1;
  setThreadHost({
    threads,
    startHelper(invitation) {
      const helper = new Worker(new URL('../../../../workers/helper.ts', import.meta.url), {
        type: 'module',
      });
      // The team works without a helper that did not start, so its error must not pass for a crash of this worker.
      helper.onerror = (event) => event.preventDefault();
      helper.postMessage(invitation);
    },
  });
  return threads;
}
