import type { Backend } from '../backend';
import { WebGpuBackend } from './backend';

/** Not every browser flags these as fallback adapters. */
const SOFTWARE_ADAPTERS = /swiftshader|llvmpipe|lavapipe|basic render|software|\bwarp\b/i;

/** Large grids need more than the defaults of these. Everything else stays within what all devices have. */
const RAISED_LIMITS = [
  'maxBufferSize',
  'maxStorageBufferBindingSize',
  'maxComputeWorkgroupStorageSize',
] as const;

interface Opened {
  readonly backend: WebGpuBackend;
  readonly isSoftware: boolean;
}

let latest: Promise<Opened | undefined> = Promise.resolve(undefined);

async function openDevice(allowSoftware: boolean): Promise<Opened | undefined> {
  const adapter = await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) return undefined;
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const isSoftware = isFallbackAdapter || SOFTWARE_ADAPTERS.test(`${vendor} ${architecture} ${description}`);
  if (isSoftware && !allowSoftware) return undefined;
  const requiredLimits = Object.fromEntries(RAISED_LIMITS.map((limit) => [limit, adapter.limits[limit]]));
  const name = description || `${vendor} ${architecture}`.trim() || 'unnamed adapter';
  return {
    backend: new WebGpuBackend(await adapter.requestDevice({ requiredLimits }), `WebGPU, ${name}`),
    isSoftware,
  };
}

/**
 * The same back end for as long as its device lives, and a new one after that. Undefined if no device can be had, or
 * only a software one that is not allowed: WebAssembly is far faster than those.
 */
export async function openWebGpu({
  allowSoftware,
}: {
  allowSoftware: boolean;
}): Promise<Backend | undefined> {
  // Calls queue behind each other, so that two at once share a device.
  latest = latest
    .then((opened) => (opened && !opened.backend.isLost ? opened : openDevice(allowSoftware)))
    .catch(() => undefined);
  const opened = await latest;
  return opened && (allowSoftware || !opened.isSoftware) ? opened.backend : undefined;
}
