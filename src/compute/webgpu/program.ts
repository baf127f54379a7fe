import { wgslOf, type Shader } from './shader';

/** Passes can bake settings in as constants, so a long session keeps making new ones. */
const MAX_CACHED_PROGRAMS = 512;

/** A path of buffers leads to their bind group. The keys are weak, so it goes when any of them does. */
interface BindGroupNode {
  readonly next: WeakMap<GPUBuffer, BindGroupNode>;
  group?: GPUBindGroup;
}

/** A compiled shader. */
export class Program<Buffers extends string = string, Parameters extends string = string> {
  readonly pipeline: GPUComputePipeline;
  readonly parameterBytes: number;
  private readonly layout: GPUBindGroupLayout;
  private readonly bufferNames: readonly Buffers[];
  private readonly parameterNames: readonly Parameters[];
  private readonly bindGroups: BindGroupNode = { next: new WeakMap() };

  constructor(
    private readonly device: GPUDevice,
    private readonly shader: Shader<Buffers, Parameters>,
  ) {
    this.bufferNames = Object.keys(shader.buffers) as Buffers[];
    this.parameterNames = Object.keys(shader.parameters) as Parameters[];
    this.parameterBytes = 16 * Math.ceil(this.parameterNames.length / 4);
    const bindings: GPUBufferBindingLayout[] = [
      { type: 'uniform', hasDynamicOffset: true },
      ...this.bufferNames.map((name): GPUBufferBindingLayout => ({
        type: shader.buffers[name][0] === 'read' ? 'read-only-storage' : 'storage',
      })),
    ];
    this.layout = device.createBindGroupLayout({
      entries: bindings.map((buffer, binding) => ({ binding, buffer, visibility: GPUShaderStage.COMPUTE })),
    });
    this.pipeline = device.createComputePipeline({
      label: shader.name,
      layout: device.createPipelineLayout({ bindGroupLayouts: [this.layout] }),
      compute: { module: device.createShaderModule({ label: shader.name, code: wgslOf(shader) }) },
    });
  }

  packParameters(values: Record<Parameters, number>, to: DataView, byteOffset: number): void {
    this.parameterNames.forEach((name, index) => {
      if (this.shader.parameters[name] === 'f32') to.setFloat32(byteOffset + 4 * index, values[name], true);
      else to.setInt32(byteOffset + 4 * index, values[name], true);
    });
  }

  bindGroup(parameters: GPUBuffer, buffers: Record<Buffers, GPUBuffer>): GPUBindGroup {
    let node = this.bindGroups;
    for (const name of this.bufferNames) {
      let next = node.next.get(buffers[name]);
      if (!next) node.next.set(buffers[name], (next = { next: new WeakMap() }));
      node = next;
    }
    return (node.group ??= this.device.createBindGroup({
      layout: this.layout,
      entries: [
        { buffer: parameters, size: this.parameterBytes },
        ...this.bufferNames.map((name) => ({ buffer: buffers[name] })),
      ].map((resource, binding) => ({ binding, resource })),
    }));
  }
}

/** Compiles each distinct source once, and forgets those that have gone longest unused. */
export class ProgramCache {
  private readonly programs = new Map<string, Program>();

  constructor(private readonly device: GPUDevice) {}

  get<Buffers extends string, Parameters extends string>(
    shader: Shader<Buffers, Parameters>,
  ): Program<Buffers, Parameters> {
    const source = wgslOf(shader);
    const program = this.programs.get(source) ?? new Program<string, string>(this.device, shader);
    this.programs.delete(source);
    this.programs.set(source, program);
    if (this.programs.size > MAX_CACHED_PROGRAMS) {
      const [oldest] = this.programs.keys();
      this.programs.delete(oldest);
    }
    return program as Program<Buffers, Parameters>;
  }
}
