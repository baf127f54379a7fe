import { InputError } from '../../core/errors';

const PAGE_BYTES = 65_536;
const ALIGNMENT_BYTES = 64;
/** 2 GiB, so that every address is a positive int32. */
export const MAX_PAGES = 32_768;

/** Hands out a WebAssembly memory, first fit. The kernels themselves never allocate. */
export class Heap {
  readonly memory: WebAssembly.Memory;
  /** Views go stale when the memory grows, so do not keep them across `allocate`. */
  floats: Float32Array;
  words: Int32Array;
  /** In order of address. */
  private readonly blocks: { address: number; end: number }[] = [];

  /** Memory from here on has never been handed out, so it is still zero. */
  private untouchedFrom = 0;

  constructor(readonly shared: boolean) {
    this.memory = new WebAssembly.Memory({ initial: 16, maximum: MAX_PAGES, shared });
    this.floats = new Float32Array(this.memory.buffer);
    this.words = new Int32Array(this.memory.buffer);
  }

  /** Returns the address of that many zero bytes. */
  allocate(bytes: number): number {
    const length = ALIGNMENT_BYTES * Math.max(1, Math.ceil(bytes / ALIGNMENT_BYTES));
    let [index, address] = [0, ALIGNMENT_BYTES];
    while (index < this.blocks.length && this.blocks[index].address - address < length)
      address = this.blocks[index++].end;
    this.reach(address + length);
    this.blocks.splice(index, 0, { address, end: address + length });
    this.words.fill(0, address / 4, Math.min(address + length, this.untouchedFrom) / 4);
    this.untouchedFrom = Math.max(this.untouchedFrom, address + length);
    return address;
  }

  free(address: number): void {
    const index = this.blocks.findIndex((block) => block.address === address);
    if (index >= 0) this.blocks.splice(index, 1);
  }

  get bytesInUse(): number {
    return this.blocks.reduce((total, { address, end }) => total + end - address, 0);
  }

  private reach(end: number): void {
    const missing = Math.ceil((end - this.words.byteLength) / PAGE_BYTES);
    if (missing <= 0) return;
    // Growing is slow and untouched pages are free, so grow by half at least.
    const pages = this.words.byteLength / PAGE_BYTES;
    try {
      this.memory.grow(Math.max(missing, Math.min(pages >> 1, MAX_PAGES - pages)));
    } catch (cause) {
      throw new InputError(
        `The job needs more than ${Math.floor(end / 2 ** 20)} MiB of memory, which is not available; use a smaller window or larger pixels.`,
        { cause },
      );
    }
    this.floats = new Float32Array(this.memory.buffer);
    this.words = new Int32Array(this.memory.buffer);
  }
}

/** Blocks that are freed together. */
export class Allocations {
  private addresses: number[] = [];

  /** Memory from here on has never been handed out, so it is still zero. */
  private untouchedFrom = 0;

  constructor(readonly heap: Heap) {}

  zeros(bytes: number): number {
    const address = this.heap.allocate(bytes);
    this.addresses.push(address);
    return address;
  }

  copyOf(values: Float32Array | Int32Array): number {
    const address = this.zeros(values.byteLength);
    (values instanceof Float32Array ? this.heap.floats : this.heap.words).set(values, address / 4);
    return address;
  }

  freeAll(): void {
    for (const address of this.addresses) this.heap.free(address);
    this.addresses = [];
  }
}
