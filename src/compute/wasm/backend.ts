import { MAX_GRID_SIZE, type Arena, type Backend, type Bindings, type Grid, type Register } from '../backend';
import { checkGridSize, checkImagerPlan } from '../checks';
import type { Pass } from '../pass';
import { compilePass, FIRST_GRID_WORD } from './compile-pass';
import { allocateGrid, ROW_PADDING, type WasmGrid } from './grid';
import { Allocations } from './heap';
import { createImager } from './imager';
import { Runtime, type ThreadHost } from './runtime';
import type { Task } from './team';

const SMALLEST_SHARED_GRID = 96;
const SMALLEST_SHARED_MATRIX = 20_000;

interface LoadedPass {
  readonly task: Task;
  readonly constants: readonly number[];
}

/** WebAssembly SIMD. Every operation is done by the time it returns. A register's slot is its word in memory. */
export class WasmBackend implements Backend {
  readonly id = 'wasm';
  readonly label: string;
  private readonly runtime: Runtime;
  private readonly passes = new WeakMap<Pass, LoadedPass>();
  private partials = { address: 0, totals: 0 };

  constructor(host?: ThreadHost) {
    this.runtime = new Runtime(host);
    const { threads } = this.runtime;
    this.label = threads > 1 ? `WebAssembly SIMD, ${threads} threads` : 'WebAssembly SIMD';
  }

  get threads(): number {
    return this.runtime.threads;
  }

  get bytesInUse(): number {
    return this.runtime.heap.bytesInUse;
  }

  arena(): Arena {
    const { runtime } = this;
    const allocations = new Allocations(runtime.heap);
    return {
      grid: (size, values) => {
        checkGridSize(size);
        const grid = allocateGrid(allocations, size);
        if (values) this.write(grid, values);
        return grid;
      },
      register: () => ({ slot: allocations.zeros(4) / 4 }),
      sparse: ({ rows, starts, columns, values }) => {
        const matrix = [rows, starts, columns, values].map((array) => allocations.copyOf(array));
        return {
          addTo(destination, source) {
            const grids = ([source, destination] as WasmGrid[]).flatMap(({ address, size }) => [
              address,
              size,
            ]);
            runtime.runAssembly(
              'addSparseProduct',
              [...matrix, ...grids, ROW_PADDING],
              rows.length,
              values.length >= SMALLEST_SHARED_MATRIX,
            );
          },
        };
      },
      imager: (plan) => {
        checkImagerPlan(plan);
        return createImager(runtime, allocations, plan);
      },
      dispose: () => allocations.freeAll(),
    };
  }

  run<Grids extends string, Scalars extends string, Registers extends string>(
    pass: Pass<Grids, Scalars, Registers>,
    bindings: Bindings<Grids, Scalars, Registers>,
  ): void {
    const { task, constants } = this.loaded(pass);
    const { words, floats } = this.runtime.heap;
    const { size, rowBytes } = bindings[pass.grids[0]] as Grid as WasmGrid;
    let word = this.runtime.args / 4;
    words.set([size, rowBytes, this.partials.address], word);
    word += FIRST_GRID_WORD;
    for (const name of pass.grids) {
      const grid = bindings[name] as Grid as WasmGrid;
      if (grid.size !== size) throw new Error(`The grids of pass ${pass.name} differ in size.`);
      words[word++] = grid.address;
    }
    for (const name of pass.scalars) floats[word++] = bindings[name];
    for (const name of pass.registers) floats[word++] = floats[bindings[name].slot];
    floats.set(constants, word);
    this.runtime.run(task, size, size >= SMALLEST_SHARED_GRID);
    pass.totals.forEach(({ register, operator }, index) => {
      let total = operator === 'sum' ? 0 : -Infinity;
      for (
        let row = 0, at = this.partials.address / 4 + 4 * index;
        row < size;
        row++, at += 4 * pass.totals.length
      ) {
        if (operator === 'sum') total += floats[at] + floats[at + 1] + floats[at + 2] + floats[at + 3];
        else total = Math.max(total, floats[at], floats[at + 1], floats[at + 2], floats[at + 3]);
      }
      floats[bindings[register as Registers].slot] = total;
    });
  }

  write(grid: Grid, values: Float32Array): void {
    const { size, address, rowBytes } = grid as WasmGrid;
    if (values.length !== size * size)
      throw new Error(`${values.length} values do not fill a grid of ${size}.`);
    for (let y = 0; y < size; y++) {
      this.runtime.heap.floats.set(values.subarray(y * size, (y + 1) * size), (address + y * rowBytes) / 4);
    }
  }

  async read(grid: Grid): Promise<Float32Array> {
    return this.readNow(grid);
  }

  readNow(grid: Grid): Float32Array {
    const { size, address, rowBytes } = grid as WasmGrid;
    const values = new Float32Array(size * size);
    for (let y = 0; y < size; y++) {
      const start = (address + y * rowBytes) / 4;
      values.set(this.runtime.heap.floats.subarray(start, start + size), y * size);
    }
    return values;
  }

  async readRegisters(registers: readonly Register[]): Promise<Float32Array> {
    return Float32Array.from(registers, ({ slot }) => this.runtime.heap.floats[slot]);
  }

  private loaded(pass: Pass): LoadedPass {
    let loaded = this.passes.get(pass);
    if (loaded) return loaded;
    const { heap } = this.runtime;
    if (pass.totals.length > this.partials.totals) {
      const address = heap.allocate(16 * MAX_GRID_SIZE * pass.totals.length);
      heap.free(this.partials.address);
      this.partials = { address, totals: pass.totals.length };
    }
    const { bytes, constants } = compilePass(pass, heap.shared);
    this.passes.set(pass, (loaded = { task: this.runtime.load(bytes).run, constants }));
    return loaded;
  }
}
