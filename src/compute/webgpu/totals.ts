// Totals are folded in a fixed order and without atomics, so that a run repeats to the last bit.
import { MAX_REGISTERS } from '../backend';
import type { Total } from '../pass';
import { MAX_SWEEP_WORKGROUPS, SWEEP_THREADS, type Shader } from './shader';

/** WGSL has no infinity to start a maximum from. */
const LOWEST_FLOAT = '-0x1.fffffep127f';

/** Where in the register file a workgroup leaves its part of a total. */
const partAt = (total: string, group: string): string =>
  `registers[${MAX_REGISTERS} + ${total} * ${MAX_SWEEP_WORKGROUPS} + ${group}]`;

/** `start` and `fold`, for the total with a given index. */
export function foldFunctions(totals: readonly Total[]): string {
  const isMaximum = totals.flatMap(({ operator }, index) => (operator === 'max' ? `total == ${index}` : []));
  return `
    fn is_maximum(total: i32) -> bool { return ${isMaximum.join(' || ') || 'false'}; }
    fn start(total: i32) -> f32 { return select(0.0, ${LOWEST_FLOAT}, is_maximum(total)); }
    fn fold(total: i32, a: f32, b: f32) -> f32 { return select(a + b, max(a, b), is_maximum(total)); }

    // The odd length keeps the rows in different memory banks.
    var<workgroup> parts: array<array<f32, ${SWEEP_THREADS + 1}>, ${totals.length}>;

    fn fold_parts(total: i32) -> f32 {
      var value = start(total);
      for (var i = 0; i < ${SWEEP_THREADS}; i++) { value = fold(total, value, parts[total][i]); }
      return value;
    }`;
}

/** The end of a sweep: from each thread's `total0`, `total1` and so on to the workgroup's parts. */
export function storeParts(totals: readonly Total[]): string {
  return `
    ${totals.map((_, index) => `parts[${index}][thread] = total${index};`).join('\n')}
    workgroupBarrier();
    if (thread < ${totals.length}) { ${partAt('thread', 'group')} = fold_parts(thread); }`;
}

/** The second step, one workgroup per total: from the parts of `groups` workgroups into `slot0`, `slot1` and so on. */
export function finishShader(totals: readonly Total[]): Shader {
  const slots = totals.map((_, index) => `slot${index}`);
  return {
    name: 'finish totals',
    buffers: { registers: ['read_write', 'f32'] },
    parameters: Object.fromEntries(['groups', ...slots].map((name) => [name, 'i32'])),
    code: `
      ${foldFunctions(totals)}

      @compute @workgroup_size(${SWEEP_THREADS})
      fn main(@builtin(local_invocation_id) local: vec3u, @builtin(workgroup_id) workgroup_index: vec3u) {
        let thread = i32(local.x);
        let total = i32(workgroup_index.x);
        var value = start(total);
        for (var group = thread; group < given.groups; group += ${SWEEP_THREADS}) {
          value = fold(total, value, ${partAt('total', 'group')});
        }
        parts[total][thread] = value;
        workgroupBarrier();
        var slots = array(${slots.map((slot) => `given.${slot}`).join(', ')});
        if (thread == 0) { registers[slots[total]] = fold_parts(total); }
      }`,
  };
}
