import { describe, expect, it } from 'vitest';
import { WasmBackend } from '../../src/compute/wasm/backend';
import { CONFORMANCE } from './conformance';

describe('the WebAssembly back end', () => {
  const backend = new WasmBackend();

  it.each(CONFORMANCE)('$name', async ({ error, tolerance }) => {
    expect(await error(backend)).toBeLessThanOrEqual(tolerance);
  });

  it('gives back what an arena took', () => {
    const before = backend.bytesInUse;
    const arena = backend.arena();
    arena.grid(512);
    expect(backend.bytesInUse).toBeGreaterThan(before + 4 * 512 ** 2);
    arena.dispose();
    expect(backend.bytesInUse).toBe(before);
  });

  it('refuses a grid past the limit by name', () => {
    expect(() => backend.arena().grid(8192)).toThrow(/8192 × 8192 pixels, above the limit of 4096/);
  });
});
