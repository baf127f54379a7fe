import { intensityGridSize, nextFastFftSize } from '../compute/fft-size';
import { wasmBackend } from '../compute/open';
import type { KernelSet } from '../core/kernel-set';
import type { Field } from '../geometry/window';

/** With three samples per order, interpolation through eight of them is as exact as float32. */
const OVERSAMPLING = 3;

/**
 * The aerial image with every kernel and every order, sampled finely enough to be read anywhere. It is always computed
 * in WebAssembly, so that a score does not depend on the device that made the mask.
 */
export function exactAerialImage(mask: Field, kernels: KernelSet): Field {
  const intensityOrders = 2 * kernels.orders - 1;
  const size = nextFastFftSize(Math.max(64, OVERSAMPLING * intensityOrders));
  const backend = wasmBackend();
  const arena = backend.arena();
  try {
    const image = arena.grid(size);
    const plan = {
      kernelSets: [kernels],
      maskSize: mask.size,
      imageSize: size,
      fieldSize: intensityGridSize(kernels.orders),
      intensityOrders,
    };
    arena.imager(plan).forward(arena.grid(mask.size, mask.data), [image]);
    return { size, data: backend.readNow(image) };
  } finally {
    arena.dispose();
  }
}
