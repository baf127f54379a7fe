import { DeviceLostError, type Grid } from '../backend';
import type { Commands } from './commands';

/** Holds a default job's buffers for the next run, without sitting on a large job's. */
const MAX_IDLE_BYTES = 128 * 2 ** 20;
/** A binding must hold at least one element of its array. */
const MIN_BUFFER_BYTES = 16;

/** Rows are packed, with no padding. */
export interface GpuGrid extends Grid {
  readonly buffer: GPUBuffer;
}

/** Storage buffers, kept between jobs together with the bind groups that name them. */
export class BufferPool {
  /** Longest idle first. */
  private readonly idle: GPUBuffer[] = [];

  constructor(
    private readonly device: GPUDevice,
    private readonly commands: Commands,
  ) {}

  zeros(bytes: number): GPUBuffer {
    const size = Math.max(bytes, MIN_BUFFER_BYTES);
    const { maxBufferSize, maxStorageBufferBindingSize } = this.device.limits;
    if (size > Math.min(maxBufferSize, maxStorageBufferBindingSize)) {
      throw new DeviceLostError(`The GPU cannot hold an array of ${Math.ceil(size / 2 ** 20)} MiB.`);
    }
    const index = this.idle.findIndex((buffer) => buffer.size === size);
    if (index < 0) {
      const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
      return this.device.createBuffer({ size, usage });
    }
    const [buffer] = this.idle.splice(index, 1);
    this.commands.clear(buffer);
    return buffer;
  }

  release(buffers: readonly GPUBuffer[]): void {
    this.idle.push(...buffers);
    let idleBytes = this.idle.reduce((sum, { size }) => sum + size, 0);
    while (idleBytes > MAX_IDLE_BYTES) {
      // A batch that names a destroyed buffer cannot be submitted.
      this.commands.submit();
      const [oldest] = this.idle.splice(0, 1);
      idleBytes -= oldest.size;
      oldest.destroy();
    }
  }
}

/** The buffers of one arena. */
export class ArenaBuffers {
  private readonly buffers: GPUBuffer[] = [];

  constructor(
    private readonly pool: BufferPool,
    private readonly commands: Commands,
  ) {}

  zeros(bytes: number): GPUBuffer {
    const buffer = this.pool.zeros(bytes);
    this.buffers.push(buffer);
    return buffer;
  }

  copyOf(values: Float32Array | Int32Array): GPUBuffer {
    const buffer = this.zeros(values.byteLength);
    this.commands.write(buffer, values);
    return buffer;
  }

  grid(size: number): GpuGrid {
    return { size, buffer: this.zeros(4 * size * size) };
  }

  releaseAll(): void {
    this.pool.release(this.buffers.splice(0));
  }
}
