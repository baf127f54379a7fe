import { InputError } from '../../core/errors';
import type { Lattice } from '../../geometry/layout/model';
import type { Point } from '../../geometry/polygon';
import type { Cursor } from './cursor';

const NO_STEP: Point = { x: 0, y: 0 };

/** The members of a repetition, or undefined for type 0, which means the last one again. */
export function readRepetition(cursor: Cursor): Lattice | Int32Array | undefined {
  const count = (): number => cursor.unsigned() + 2;
  const right = (): Point => ({ x: cursor.unsigned(), y: 0 });
  const up = (): Point => ({ x: 0, y: cursor.unsigned() });
  const anyWay = (): Point => cursor.displacement();
  const type = cursor.unsigned();
  switch (type) {
    case 0:
      return undefined;
    case 1:
      return { columns: count(), rows: count(), columnStep: right(), rowStep: up() };
    case 2:
      return { columns: count(), rows: 1, columnStep: right(), rowStep: NO_STEP };
    case 3:
      return { columns: 1, rows: count(), columnStep: NO_STEP, rowStep: up() };
    case 4:
    case 5:
      return cursor.offsets(count() - 1, type === 5 ? cursor.unsigned() : 1, right);
    case 6:
    case 7:
      return cursor.offsets(count() - 1, type === 7 ? cursor.unsigned() : 1, up);
    case 8:
      return { columns: count(), rows: count(), columnStep: anyWay(), rowStep: anyWay() };
    case 9:
      return { columns: count(), rows: 1, columnStep: anyWay(), rowStep: NO_STEP };
    case 10:
    case 11:
      return cursor.offsets(count() - 1, type === 11 ? cursor.unsigned() : 1, anyWay);
    default:
      throw new InputError(`a repetition has the unknown type ${type}.`);
  }
}
