import { DeviceLostError, MAX_REGISTERS, type Register } from '../backend';
import type { BufferPool } from './buffers';
import type { Commands } from './commands';
import { MAX_SWEEP_WORKGROUPS } from './shader';

/** Bounds the parts below, and the workgroup memory in which a pass folds its totals. */
export const MAX_PASS_TOTALS = 32;

/** One buffer: the registers by slot, then for each total of the running pass a part from every workgroup. */
export class RegisterFile {
  readonly buffer: GPUBuffer;
  private readonly freed: Register[] = [];
  private slotsUsed = 0;

  constructor(
    pool: BufferPool,
    private readonly commands: Commands,
  ) {
    this.buffer = pool.zeros(4 * (MAX_REGISTERS + MAX_PASS_TOTALS * MAX_SWEEP_WORKGROUPS));
  }

  take(): Register {
    const register = this.freed.pop();
    if (register) {
      this.commands.clear(this.buffer, 4 * register.slot, 4);
      return register;
    }
    if (this.slotsUsed === MAX_REGISTERS)
      throw new DeviceLostError(`The GPU cannot hold more than ${MAX_REGISTERS} registers.`);
    return { slot: this.slotsUsed++ };
  }

  release(registers: readonly Register[]): void {
    this.freed.push(...registers);
  }

  async read(registers: readonly Register[]): Promise<Float32Array> {
    const slots = registers.map(({ slot }) => slot);
    const values = await this.commands.read(this.buffer, 4 * MAX_REGISTERS);
    return Float32Array.from(slots, (slot) => values[slot]);
  }
}
