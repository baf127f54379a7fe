import { DeviceLostError, type Grid, type Register } from '../backend';
import type { Pass } from '../pass';
import type { GpuGrid } from './buffers';
import { compilePass } from './compile-pass';
import type { Gpu } from './gpu';
import { MAX_PASS_TOTALS } from './registers';
import { sweepWorkgroups } from './shader';
import { finishShader } from './totals';

/** Spreads the cost of folding a workgroup's totals over more pixels. */
const PIXELS_PER_FOLDING_THREAD = 4;

export type PassRunner = (bindings: Record<string, Grid | Register | number>) => void;

export function passRunner({ programs, commands }: Gpu, pass: Pass, registers: GPUBuffer): PassRunner {
  const { totals } = pass;
  if (totals.length > MAX_PASS_TOTALS)
    throw new DeviceLostError(`The GPU cannot fold the ${totals.length} totals of pass ${pass.name}.`);
  const sweep = programs.get(compilePass(pass));
  const finish = totals.length > 0 ? programs.get(finishShader(totals)) : undefined;

  return (bindings) => {
    const { size } = bindings[pass.grids[0]] as Grid;
    const slotOf = (name: string): number => (bindings[name] as Register).slot;
    const buffers: Record<string, GPUBuffer> = { registers };
    pass.grids.forEach((name, index) => {
      const grid = bindings[name] as GpuGrid;
      if (grid.size !== size) throw new Error(`The grids of pass ${pass.name} differ in size.`);
      buffers[`grid${index}`] = grid.buffer;
    });
    const parameters: Record<string, number> = { items: size * size, size };
    pass.scalars.forEach((name, index) => (parameters[`scalar${index}`] = bindings[name] as number));
    pass.registers.forEach((name, index) => (parameters[`slot${index}`] = slotOf(name)));
    const groups = sweepWorkgroups(parameters.items / (finish ? PIXELS_PER_FOLDING_THREAD : 1));
    commands.dispatch(sweep, buffers, parameters, groups);
    if (!finish) return;
    const slots = Object.fromEntries(totals.map(({ register }, index) => [`slot${index}`, slotOf(register)]));
    commands.dispatch(finish, { registers }, { groups, ...slots }, totals.length);
  };
}
