export type Access = 'read' | 'read_write';
export type ParameterType = 'i32' | 'f32';

/** A compute shader without its declarations, which follow from the names and types given here. */
export interface Shader<Buffers extends string = string, Parameters extends string = string> {
  readonly name: string;
  /** Storage arrays: how each is used, and the type of its elements. */
  readonly buffers: Readonly<Record<Buffers, readonly [Access, string]>>;
  /** Numbers given on each dispatch, which the code reads as `given.name`. */
  readonly parameters: Readonly<Record<Parameters, ParameterType>>;
  /** Has an entry point called `main`. */
  readonly code: string;
}

/** The parameters are binding 0, and the buffers follow in order. */
export function wgslOf({ buffers, parameters, code }: Shader): string {
  const fields = Object.entries(parameters).map(([name, type]) => `${name}: ${type}`);
  const arrays = Object.entries(buffers).map(
    ([name, [access, element]], index) =>
      `@group(0) @binding(${index + 1}) var<storage, ${access}> ${name}: array<${element}>;`,
  );
  return [
    `struct Parameters { ${fields.join(', ')} }`,
    '@group(0) @binding(0) var<uniform> given: Parameters;',
    ...arrays,
    code,
  ].join('\n');
}

/** Divides the pixels of every grid, and fills the widest hardware wavefronts. */
export const SWEEP_THREADS = 64;
/** Enough threads to occupy a large GPU; beyond that, each takes several items. */
export const MAX_SWEEP_WORKGROUPS = 4096;

export function sweepWorkgroups(items: number): number {
  return Math.min(MAX_SWEEP_WORKGROUPS, Math.ceil(items / SWEEP_THREADS));
}

/** An entry point that runs `each` for every `item` below `given.items`, neighbours in neighbouring threads. */
export function sweep(each: string, before = '', after = ''): string {
  return `
    @compute @workgroup_size(${SWEEP_THREADS})
    fn main(
      @builtin(local_invocation_id) local: vec3u,
      @builtin(workgroup_id) workgroup_index: vec3u,
      @builtin(num_workgroups) workgroups: vec3u,
    ) {
      let thread = i32(local.x);
      let group = i32(workgroup_index.x);
      let stride = i32(workgroups.x) * ${SWEEP_THREADS};
      ${before}
      for (var item = group * ${SWEEP_THREADS} + thread; item < given.items; item += stride) {
        ${each}
      }
      ${after}
    }`;
}
