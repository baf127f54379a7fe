import type { Box } from '../polygon';
import { SHAPE_HEADER, type Repetition, type ShapeBlock } from './model';

/** Small blocks are never copied to grow, so reading needs little more memory than the result. */
const BLOCK_LENGTH = 1 << 14;

/** Gathers the shapes of one layer of the cell being read, and is reused for the next cell. */
export class BlockWriter {
  private blocks: ShapeBlock[] = [];
  private data = new Int32Array(64);
  private length = 0;
  private shapes = 0;
  private vertices = 0;
  private readonly bounds = Float64Array.of(Infinity, Infinity, -Infinity, -Infinity);

  constructor(readonly layer: string) {}

  get isEmpty(): boolean {
    return this.length === 0;
  }

  /** Stores the first `count` coordinates moved by (x, y); `box` bounds them before the move. */
  add(
    coordinates: ArrayLike<number>,
    count: number,
    box: Box,
    x: number,
    y: number,
    repetitionIndex: number,
    { count: copies, spread }: Repetition,
  ): void {
    if (this.length > 0 && this.length + SHAPE_HEADER + count > BLOCK_LENGTH) this.closeBlock();
    const start = this.length + SHAPE_HEADER;
    if (start + count > this.data.length) {
      const larger = new Int32Array(2 * (start + count));
      larger.set(this.data);
      this.data = larger;
    }
    const { data, bounds } = this;
    data[start - 2] = count;
    data[start - 1] = repetitionIndex;
    for (let i = 0; i < count; i += 2) {
      data[start + i] = coordinates[i] + x;
      data[start + i + 1] = coordinates[i + 1] + y;
    }
    this.length = start + count;
    this.shapes += copies;
    this.vertices += copies * (count === 4 ? 4 : count / 2);
    bounds[0] = Math.min(bounds[0], box.left + x + spread.left);
    bounds[1] = Math.min(bounds[1], box.bottom + y + spread.bottom);
    bounds[2] = Math.max(bounds[2], box.right + x + spread.right);
    bounds[3] = Math.max(bounds[3], box.top + y + spread.top);
  }

  takeBlocks(): ShapeBlock[] {
    this.closeBlock();
    const { blocks } = this;
    this.blocks = [];
    return blocks;
  }

  private closeBlock(): void {
    const { shapes, vertices, bounds } = this;
    const box = { left: bounds[0], bottom: bounds[1], right: bounds[2], top: bounds[3] };
    this.blocks.push({ data: this.data.slice(0, this.length), shapes, vertices, bounds: box });
    this.length = this.shapes = this.vertices = 0;
    bounds.fill(Infinity, 0, 2).fill(-Infinity, 2);
  }
}
