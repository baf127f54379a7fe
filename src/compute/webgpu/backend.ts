import type { Arena, Backend, Bindings, Grid, Register } from '../backend';
import { checkGridSize, checkImagerPlan } from '../checks';
import type { Pass } from '../pass';
import { ArenaBuffers, BufferPool, type GpuGrid } from './buffers';
import { Commands } from './commands';
import type { Gpu } from './gpu';
import { DeviceHealth } from './health';
import { createImager } from './imager';
import { ProgramCache } from './program';
import { RegisterFile } from './registers';
import { passRunner, type PassRunner } from './run-pass';
import { createSparse } from './sparse';

/** WebGPU. Operations are recorded and run later, so a failure shows at the next read. */
export class WebGpuBackend implements Backend {
  readonly id = 'webgpu';
  private readonly health: DeviceHealth;
  private readonly gpu: Gpu;
  private readonly pool: BufferPool;
  private readonly registers: RegisterFile;
  private readonly passes = new WeakMap<Pass, PassRunner>();

  constructor(
    device: GPUDevice,
    readonly label: string,
  ) {
    this.health = new DeviceHealth(device);
    const commands = new Commands(device, this.health);
    this.gpu = { limits: device.limits, programs: new ProgramCache(device), commands };
    this.pool = new BufferPool(device, commands);
    this.registers = new RegisterFile(this.pool, commands);
  }

  get isLost(): boolean {
    return this.health.failure !== undefined;
  }

  arena(): Arena {
    const buffers = new ArenaBuffers(this.pool, this.gpu.commands);
    const registers: Register[] = [];
    return {
      grid: (size, values) => {
        checkGridSize(size);
        const grid = buffers.grid(size);
        if (values) this.write(grid, values);
        return grid;
      },
      register: () => {
        const register = this.registers.take();
        registers.push(register);
        return register;
      },
      sparse: (matrix) => createSparse(this.gpu, buffers, matrix),
      imager: (plan) => {
        checkImagerPlan(plan);
        return createImager(this.gpu, buffers, plan);
      },
      dispose: () => {
        buffers.releaseAll();
        this.registers.release(registers.splice(0));
      },
    };
  }

  run<Grids extends string, Scalars extends string, Registers extends string>(
    pass: Pass<Grids, Scalars, Registers>,
    bindings: Bindings<Grids, Scalars, Registers>,
  ): void {
    let runner = this.passes.get(pass);
    if (!runner) this.passes.set(pass, (runner = passRunner(this.gpu, pass, this.registers.buffer)));
    runner(bindings);
  }

  write(grid: Grid, values: Float32Array): void {
    const { size, buffer } = grid as GpuGrid;
    if (values.length !== size * size)
      throw new Error(`${values.length} values do not fill a grid of ${size}.`);
    this.gpu.commands.write(buffer, values);
  }

  read(grid: Grid): Promise<Float32Array> {
    const { buffer } = grid as GpuGrid;
    return this.gpu.commands.read(buffer, buffer.size);
  }

  readRegisters(registers: readonly Register[]): Promise<Float32Array> {
    return this.registers.read(registers);
  }
}
