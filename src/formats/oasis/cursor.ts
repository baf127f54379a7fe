import { InputError } from '../../core/errors';
import { checkCoordinate } from '../../geometry/layout/builder';
import type { Point } from '../../geometry/polygon';
import { POINT_LIST } from './records';

/** East, north, west, south, then the diagonals from north-east, counter-clockwise. */
const DIRECTION_X = [1, 0, -1, 0, 1, -1, -1, 1];
const DIRECTION_Y = [0, 1, 0, -1, 1, 1, -1, -1];

function along(direction: number, length: number): Point {
  return { x: DIRECTION_X[direction] * length, y: DIRECTION_Y[direction] * length };
}

/** Reads the basic types of OASIS from the file or from an unpacked CBLOCK. */
export class Cursor {
  constructor(
    private readonly bytes: Uint8Array,
    private readonly source: 'file' | 'CBLOCK',
    public at = 0,
  ) {}

  get remaining(): number {
    return this.bytes.length - this.at;
  }

  /** Lets a count be refused before anything is allocated for it. */
  need(byteCount: number): void {
    if (byteCount > this.remaining) throw new InputError(`the ${this.source} ends inside a record.`);
  }

  byte(): number {
    this.need(1);
    return this.bytes[this.at++];
  }

  take(length: number): Uint8Array {
    this.need(length);
    return this.bytes.subarray(this.at, (this.at += length));
  }

  string(): Uint8Array {
    return this.take(this.unsigned());
  }

  /** Seven bits a byte, lowest first. */
  unsigned(): number {
    let byte = this.byte();
    let value = byte & 0x7f;
    for (let scale = 128; byte & 0x80; scale *= 128) {
      byte = this.byte();
      if (byte & 0x7f) value += (byte & 0x7f) * scale;
    }
    if (value > Number.MAX_SAFE_INTEGER) throw new InputError('an integer has more than 53 bits.');
    return value;
  }

  /** Passes over an integer of any size, signed or not. */
  skipInteger(): void {
    while (this.byte() & 0x80);
  }

  signed(): number {
    const value = this.unsigned();
    return value % 2 === 1 ? (1 - value) / 2 : value / 2;
  }

  real(type = this.unsigned()): number {
    const sign = type % 2 === 1 ? -1 : 1;
    if (type < 2) return sign * this.unsigned();
    if (type < 4) return sign / this.unsigned();
    if (type < 6) return (sign * this.unsigned()) / this.unsigned();
    if (type > 7) throw new InputError(`a real number has the unknown type ${type}.`);
    const { buffer, byteOffset } = this.take(type === 6 ? 4 : 8);
    const view = new DataView(buffer, byteOffset);
    return type === 6 ? view.getFloat32(0, true) : view.getFloat64(0, true);
  }

  /** A g-delta: one of eight directions and a length, or any x and y. */
  displacement(): Point {
    const value = this.unsigned();
    if (value % 2 === 0) return along((value / 2) % 8, Math.floor(value / 16));
    return { x: (value % 4 === 3 ? -1 : 1) * Math.floor(value / 4), y: this.signed() };
  }

  /** The vertices x, y, x, y, …, starting at the origin, with the corner that a Manhattan polygon leaves implicit. */
  pointList(shape: 'polygon' | 'path'): number[] {
    const type = this.unsigned();
    if (type > POINT_LIST.DOUBLE_DELTA) throw new InputError(`a point list has the unknown type ${type}.`);
    const count = this.unsigned();
    this.need(count);
    const alternates = type <= POINT_LIST.VERTICAL_FIRST;
    const points = [0, 0];
    let [x, y] = points;
    let step: Point = { x: 0, y: 0 };
    for (let i = 0; i < count; i++) {
      if (alternates) step = along((i + type) % 2, this.signed());
      else if (type === POINT_LIST.ANY_ANGLE) step = this.displacement();
      else if (type === POINT_LIST.DOUBLE_DELTA) {
        const change = this.displacement();
        step = { x: step.x + change.x, y: step.y + change.y };
      } else {
        const directions = type === POINT_LIST.MANHATTAN ? 4 : 8;
        const value = this.unsigned();
        step = along(value % directions, Math.floor(value / directions));
      }
      points.push((x += step.x), (y += step.y));
    }
    if (alternates && shape === 'polygon') points.push(...((count + type) % 2 === 0 ? [0, y] : [x, 0]));
    return points;
  }

  /** The origin and `count` more offsets, each a step of `grid` times `readStep()` from the last. */
  offsets(count: number, grid: number, readStep: () => Point): Int32Array {
    this.need(count);
    const offsets = new Int32Array(2 * count + 2);
    for (let i = 2; i < offsets.length; i += 2) {
      const { x, y } = readStep();
      offsets[i] = checkCoordinate(offsets[i - 2] + grid * x);
      offsets[i + 1] = checkCoordinate(offsets[i - 1] + grid * y);
    }
    return offsets;
  }
}
