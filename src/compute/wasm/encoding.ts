import { MAX_PAGES } from './heap';

/** The few pieces of the WebAssembly binary format that a compiled pass needs. Code is a list of bytes. */
export type Code = readonly number[];

export const I32 = 0x7f;
export const V128 = 0x7b;

function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...unsigned(value >>> 7)];
}

function signed(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) | 128, ...signed(value >> 7)];
}

const simd = (opcode: number): Code => [0xfd, ...unsigned(opcode)];

export const local = {
  get: (index: number): Code => [0x20, ...unsigned(index)],
  set: (index: number): Code => [0x21, ...unsigned(index)],
};

export const i32 = {
  constant: (value: number): Code => [0x41, ...signed(value)],
  load: (offset: number): Code => [0x28, 2, ...unsigned(offset)],
  add: [0x6a],
  mul: [0x6c],
  remainder: [0x70],
  below: [0x49],
};

export const v128 = {
  load: (offset: number): Code => [...simd(0x00), 4, ...unsigned(offset)],
  loadSplat: (offset: number): Code => [...simd(0x09), 2, ...unsigned(offset)],
  store: (offset: number): Code => [...simd(0x0b), 4, ...unsigned(offset)],
  /** The four floats that start `lanes` into the first of two vectors. */
  slide: (lanes: number): Code => [
    ...simd(0x0d),
    ...Array.from({ length: 16 }, (_, byte) => 4 * lanes + byte),
  ],
  and: simd(0x4e),
  bitselect: simd(0x52),
  anyTrue: simd(0x53),
  shiftLeft32: simd(0xab),
  add32: simd(0xae),
};

export const f32x4 = {
  notEqual: simd(0x42),
  less: simd(0x43),
  abs: simd(0xe0),
  sqrt: simd(0xe3),
  add: simd(0xe4),
  sub: simd(0xe5),
  mul: simd(0xe6),
  div: simd(0xe7),
  // The pseudo forms are one instruction on x86; the NaN-propagating ones take eight.
  min: simd(0xea),
  max: simd(0xeb),
};

/** Runs `body`, then again for as long as `condition` holds. */
export function doWhile(body: Code, condition: Code): Code {
  return [0x03, 0x40, ...body, ...condition, 0x0d, 0, 0x0b];
}

export function ifElse(condition: Code, then: Code, otherwise: Code): Code {
  return [...condition, 0x04, 0x40, ...then, 0x05, ...otherwise, 0x0b];
}

/** A module that imports env.memory and exports `run`, a function of four int32 with no result. */
export function taskModule(localTypes: readonly number[], body: Code, sharedMemory: boolean): Uint8Array {
  const sized = (bytes: Code): Code => [...unsigned(bytes.length), ...bytes];
  const name = (text: string): Code => sized([...new TextEncoder().encode(text)]);
  const sectionOfOne = (id: number, entry: Code): Code => [id, ...sized([1, ...entry])];
  const limits = [sharedMemory ? 3 : 1, 1, ...unsigned(MAX_PAGES)];
  const locals = [...unsigned(localTypes.length), ...localTypes.flatMap((type) => [1, type])];
  return Uint8Array.from([
    ...[0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...sectionOfOne(1, [0x60, ...sized([I32, I32, I32, I32]), 0]),
    ...sectionOfOne(2, [...name('env'), ...name('memory'), 2, ...limits]),
    ...sectionOfOne(3, [0]),
    ...sectionOfOne(7, [...name('run'), 0, 0]),
    ...sectionOfOne(10, sized([...locals, ...body, 0x0b])),
  ]);
}
