import { DeviceLostError } from '../backend';
import type { ArenaBuffers } from './buffers';
import { COMPLEX_BYTES, COMPLEX_FUNCTIONS, fftLayout, fftStages, placeTable, twiddleTable } from './fft';
import type { FftLayout } from './fft';
import type { Gpu } from './gpu';
import type { Program } from './program';
import type { Shader } from './shader';

/**
 * One FFT of every line of some layers, between `SIZE` samples and the orders from −`reach` to `reach`, with the
 * arithmetic on either side fused in. Its code may use those two names, `orders`, `layer` and `line`.
 */
export interface LineTransform<Buffers extends string> {
  readonly name: string;
  readonly buffers: Shader<Buffers>['buffers'];
  /** `analyse` goes from samples to orders by exp(−2πi·kx/SIZE), and `synthesise` back by its conjugate. */
  readonly direction: 'analyse' | 'synthesise';
  /** Along x a line is contiguous in memory, and along y neighbouring lines are. Threads are dealt out to match. */
  readonly axis: 'x' | 'y';
  /** The first order that an analysis stores, if not −`reach`. */
  readonly firstOrder?: number;
  /** Returns the input at `sample` when analysing, or at `order` when synthesising. */
  readonly load: string;
  /** Stores `result(lane, order)` when analysing, or `result(lane, sample)` when synthesising. */
  readonly store: string;
}

/** Runs `call` for each `lane` of the workgroup that holds a line, and each `index` below `count`. */
function overLines({ lanes, threads }: FftLayout, axis: 'x' | 'y', count: string, call: string): string {
  const [major, minor, minorCount] = axis === 'x' ? ['lane', 'index', count] : ['index', 'lane', lanes];
  return `
    for (var item = i32(thread); item < ${lanes} * ${count}; item += ${threads}) {
      let ${major} = i32(u32(item) / u32(${minorCount}));
      let ${minor} = item - ${major} * ${minorCount};
      let line = i32(workgroup_index.x) * ${lanes} + lane;
      if (line < given.lines) { ${call} }
    }`;
}

function shaderOf(transform: LineTransform<string>, layout: FftLayout): Shader {
  const { name, buffers, direction, axis, firstOrder = '-given.reach', load, store } = transform;
  const { size, lanes, pitch, threads } = layout;
  const analysing = direction === 'analyse';
  const [input, output] = analysing ? ['sample', 'order'] : ['order', 'sample'];
  // Only the band is touched: WGSL zeroes workgroup memory. Negated orders turn the transform into its inverse.
  const loadAll = analysing
    ? overLines(layout, axis, 'SIZE', `cells[lane * ${pitch} + index] = load(layer, line, index);`)
    : overLines(
        layout,
        axis,
        '(2 * given.reach + 1)',
        `cells[lane * ${pitch} + wrap(given.reach - index)] = load(layer, line, index - given.reach);`,
      );
  const [first, count] = analysing ? [firstOrder, `(given.reach + 1 - (${firstOrder}))`] : [0, 'SIZE'];
  const band = 'let reach = given.reach; let orders = 2 * reach + 1;';
  return {
    name: `${name} of ${size}`,
    buffers: { twiddles: ['read', 'vec2f'], places: ['read', 'i32'], ...buffers },
    parameters: { lines: 'i32', reach: 'i32' },
    code: `
      const SIZE = ${size}i;
      var<workgroup> cells: array<vec2f, ${lanes * pitch}>;
      ${COMPLEX_FUNCTIONS}
      fn wrap(index: i32) -> i32 { return select(index, index + SIZE, index < 0); }
      fn result(lane: i32, index: i32) -> vec2f { return cells[lane * ${pitch} + places[wrap(index)]]; }
      fn load(layer: i32, line: i32, ${input}: i32) -> vec2f { ${band} ${load} }
      fn store(layer: i32, line: i32, lane: i32, ${output}: i32) { ${band} ${store} }

      @compute @workgroup_size(${threads})
      fn main(@builtin(local_invocation_index) thread: u32, @builtin(workgroup_id) workgroup_index: vec3u) {
        let layer = i32(workgroup_index.y);
        ${loadAll}
        workgroupBarrier();
        ${fftStages(layout)}
        ${overLines(layout, axis, count, `store(layer, line, lane, index + (${first}));`)}
      }`,
  };
}

/** The line transforms of one length. */
export class LineTransformer {
  private readonly layout: FftLayout;
  private readonly tables: Record<'twiddles' | 'places', GPUBuffer>;

  constructor(
    private readonly gpu: Gpu,
    buffers: ArenaBuffers,
    readonly size: number,
  ) {
    this.layout = fftLayout(size);
    if (this.layout.lanes * this.layout.pitch * COMPLEX_BYTES > gpu.limits.maxComputeWorkgroupStorageSize)
      throw new DeviceLostError(`The GPU has too little workgroup memory for a grid of ${size} × ${size}.`);
    this.tables = { twiddles: buffers.copyOf(twiddleTable(size)), places: buffers.copyOf(placeTable(size)) };
  }

  /** A function that runs the transform on `lines` lines in each of its `layers`. It compiles on first use. */
  prepare<Buffers extends string>(
    transform: LineTransform<Buffers>,
    band: { readonly lines: number; readonly reach: number },
  ): (buffers: Record<Buffers, GPUBuffer>, layers?: number) => void {
    const { programs, commands } = this.gpu;
    const workgroups = Math.ceil(band.lines / this.layout.lanes);
    let program: Program | undefined;
    return (buffers, layers) => {
      program ??= programs.get(shaderOf(transform, this.layout));
      commands.dispatch(program, { ...this.tables, ...buffers }, band, workgroups, layers);
    };
  }
}
