import type { DeviceHealth } from './health';
import type { Program } from './program';

/** A batch is full when its parameters fill this: 256 dispatches at the usual alignment. */
const PARAMETER_RING_BYTES = 65_536;

/** Records work in order and submits it in batches. Only `read` waits for the device. */
export class Commands {
  private encoder: GPUCommandEncoder | undefined;
  private computePass: GPUComputePassEncoder | undefined;
  private readonly ring: GPUBuffer;
  private readonly parameters = new DataView(new ArrayBuffer(PARAMETER_RING_BYTES));
  private parameterBytes = 0;
  private readonly alignmentBytes: number;

  constructor(
    private readonly device: GPUDevice,
    private readonly health: DeviceHealth,
  ) {
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    this.ring = device.createBuffer({ size: PARAMETER_RING_BYTES, usage });
    this.alignmentBytes = device.limits.minUniformBufferOffsetAlignment;
  }

  dispatch<Buffers extends string, Parameters extends string>(
    program: Program<Buffers, Parameters>,
    buffers: NoInfer<Record<Buffers, GPUBuffer>>,
    parameters: NoInfer<Record<Parameters, number>>,
    workgroups: number,
    layers = 1,
  ): void {
    const bytes = this.alignmentBytes * Math.ceil(program.parameterBytes / this.alignmentBytes);
    if (this.parameterBytes + bytes > PARAMETER_RING_BYTES) this.submit();
    program.packParameters(parameters, this.parameters, this.parameterBytes);
    const pass = (this.computePass ??= this.outsidePass().beginComputePass());
    pass.setPipeline(program.pipeline);
    pass.setBindGroup(0, program.bindGroup(this.ring, buffers), [this.parameterBytes]);
    pass.dispatchWorkgroups(workgroups, layers);
    this.parameterBytes += bytes;
  }

  clear(buffer: GPUBuffer, byteOffset = 0, bytes = buffer.size): void {
    this.outsidePass().clearBuffer(buffer, byteOffset, bytes);
  }

  write(buffer: GPUBuffer, values: Float32Array | Int32Array): void {
    // The queue writes at once, which would overtake whatever is recorded but not yet submitted.
    this.submit();
    this.device.queue.writeBuffer(buffer, 0, values.buffer, values.byteOffset, values.byteLength);
  }

  async read(buffer: GPUBuffer, bytes: number): Promise<Float32Array> {
    const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
    const staging = this.device.createBuffer({ size: bytes, usage });
    try {
      this.outsidePass().copyBufferToBuffer(buffer, 0, staging, 0, bytes);
      this.submit();
      const [mapping] = await Promise.allSettled([staging.mapAsync(GPUMapMode.READ), this.health.check()]);
      if (mapping.status === 'rejected') this.health.fail((mapping.reason as Error).message);
      if (this.health.failure) throw this.health.failure;
      return new Float32Array(staging.getMappedRange().slice(0));
    } finally {
      staging.destroy();
    }
  }

  /** The queue keeps order, so the next batch may reuse the ring without waiting for this one. */
  submit(): void {
    if (!this.encoder) return;
    const batch = this.outsidePass().finish();
    this.device.queue.writeBuffer(this.ring, 0, this.parameters.buffer, 0, this.parameterBytes);
    this.device.queue.submit([batch]);
    this.encoder = undefined;
    this.parameterBytes = 0;
  }

  private outsidePass(): GPUCommandEncoder {
    this.computePass?.end();
    this.computePass = undefined;
    return (this.encoder ??= this.device.createCommandEncoder());
  }
}
