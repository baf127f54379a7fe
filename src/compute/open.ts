import type { Backend, BackendChoice } from './backend';
import { WasmBackend } from './wasm/backend';
import type { ThreadHost } from './wasm/runtime';

let threadHost: ThreadHost | undefined;
let wasm: WasmBackend | undefined;

/** Lets the WebAssembly back end share its work among threads. Call it before the first job. */
export function setThreadHost(host: ThreadHost): void {
  threadHost = host;
  wasm = undefined;
}

export function wasmBackend(): WasmBackend {
  return (wasm ??= new WasmBackend(threadHost));
}

/**
 * `auto` takes WebGPU on a hardware adapter, and `webgpu` on a software one too. Both give WebAssembly where there is
 * no such adapter, so check the `id` of what comes back.
 */
export async function openBackend(choice: BackendChoice): Promise<Backend> {
  if (choice === 'wasm' || !globalThis.navigator?.gpu) return wasmBackend();
  const { openWebGpu } = await import('./webgpu/open');
  return (await openWebGpu({ allowSoftware: choice === 'webgpu' })) ?? wasmBackend();
}
