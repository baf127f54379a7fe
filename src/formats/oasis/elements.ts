import { InputError } from '../../core/errors';
import type { LayoutBuilder } from '../../geometry/layout/builder';
import { SINGLE } from '../../geometry/layout/model';
import { circleOutline, pathOutline } from '../../geometry/layout/outlines';
import { decodeCellName } from '../cell-name';
import type { Cursor } from './cursor';
import { HAS, RECORD } from './records';
import { readRepetition } from './repetition';
import { compactSize, compactTrapezoid, trapezoid } from './trapezoids';

const PLACEMENT_HAS = { CELL: 0x80, NUMBER: 0x40, MAGNIFICATION: 0x04, ANGLE: 0x02, MIRROR: 0x01 } as const;
const TEXT_HAS = { STRING: 0x40, NUMBER: 0x20 } as const;

interface Position {
  x: number;
  y: number;
}

function known<T>(value: T | undefined, what: string): T {
  if (value === undefined)
    throw new InputError(`a record leaves out its ${what}, and no earlier one gave it.`);
  return value;
}

/** Reads the elements of one cell. Its fields are the modal variables, which stand in for what a record omits. */
export class ElementReader {
  relative = false;
  private readonly placementAt: Position = { x: 0, y: 0 };
  private readonly geometryAt: Position = { x: 0, y: 0 };
  private readonly textAt: Position = { x: 0, y: 0 };
  private repetition?: number;
  private cell?: number;
  private layer?: number;
  private datatype?: number;
  private width?: number;
  private height?: number;
  private compactType?: number;
  private polygonPoints?: number[];
  private pathPoints?: number[];
  private halfWidth?: number;
  private startExtension?: number;
  private endExtension?: number;
  private radius?: number;
  /** The last outlines, kept while the modal variables that they come from stay the same. */
  private pathRing?: number[];
  private circleRing?: number[];

  constructor(private readonly builder: LayoutBuilder) {}

  placement(cursor: Cursor, type: number): void {
    const { builder, placementAt } = this;
    const info = cursor.byte();
    if (info & PLACEMENT_HAS.CELL) {
      this.cell = builder.cellIndex(
        info & PLACEMENT_HAS.NUMBER ? cursor.unsigned() : decodeCellName(cursor.string()),
      );
    }
    const scaled = type === RECORD.PLACEMENT_SCALED;
    const magnification = scaled && info & PLACEMENT_HAS.MAGNIFICATION ? cursor.real() : 1;
    let angleDegrees = scaled ? 0 : 90 * ((info >> 1) & 3);
    if (scaled && info & PLACEMENT_HAS.ANGLE) angleDegrees = cursor.real();
    const orientation = builder.orientationIndex(
      (info & PLACEMENT_HAS.MIRROR) !== 0,
      angleDegrees,
      magnification,
    );
    // A placement keeps its position and repetition one bit higher than a shape does.
    const repetition = this.position(cursor, info >> 1, placementAt);
    builder.addInstance(known(this.cell, 'cell'), orientation, repetition, placementAt.x, placementAt.y);
  }

  text(cursor: Cursor): void {
    const info = cursor.byte();
    if (info & TEXT_HAS.STRING) {
      if (info & TEXT_HAS.NUMBER) cursor.skipInteger();
      else cursor.string();
    }
    if (info & HAS.LAYER) cursor.skipInteger();
    if (info & HAS.DATATYPE) cursor.skipInteger();
    this.position(cursor, info, this.textAt);
    this.builder.skipped.texts++;
  }

  extensionGeometry(cursor: Cursor): void {
    const info = cursor.byte();
    cursor.skipInteger();
    this.layers(cursor, info);
    cursor.string();
    this.position(cursor, info, this.geometryAt);
    this.builder.skipped.extensions++;
  }

  shape(cursor: Cursor, type: number): void {
    const info = cursor.byte();
    this.layers(cursor, info);
    const ring = this.outline(cursor, type, info);
    const repetition = this.position(cursor, info, this.geometryAt);
    const { x, y } = this.geometryAt;
    const layer = known(this.layer, 'layer');
    this.builder.addRing(layer, known(this.datatype, 'datatype'), ring, ring.length, x, y, repetition);
  }

  private outline(cursor: Cursor, type: number, info: number): number[] {
    if (type === RECORD.POLYGON) {
      if (info & HAS.POINTS) this.polygonPoints = cursor.pointList('polygon');
      return known(this.polygonPoints, 'point list');
    }
    if (type === RECORD.PATH) return this.path(cursor, info);
    if (type === RECORD.CIRCLE) {
      const radius = known(info & HAS.RADIUS ? cursor.unsigned() : this.radius, 'radius');
      if (radius !== this.radius || !this.circleRing) this.circleRing = circleOutline(radius);
      this.radius = radius;
      return this.circleRing;
    }
    const variant = (info & HAS.VARIANT) !== 0;
    if (type === RECORD.CTRAPEZOID && variant) this.compactType = cursor.unsigned();
    if (info & HAS.WIDTH) this.width = cursor.unsigned();
    if (info & HAS.HEIGHT) this.height = cursor.unsigned();
    if (type === RECORD.CTRAPEZOID) {
      const compactType = known(this.compactType, 'trapezoid type');
      [this.width, this.height] = compactSize(
        compactType,
        () => known(this.width, 'width'),
        () => known(this.height, 'height'),
      );
      return compactTrapezoid(compactType, this.width, this.height);
    }
    if (type === RECORD.RECTANGLE && variant) this.height = this.width;
    const width = known(this.width, 'width');
    const height = known(this.height, 'height');
    if (type === RECORD.RECTANGLE) return [0, 0, width, 0, width, height, 0, height];
    const a = type === RECORD.TRAPEZOID_B ? 0 : cursor.signed();
    const b = type === RECORD.TRAPEZOID_A ? 0 : cursor.signed();
    return trapezoid(width, height, a, b, variant);
  }

  private path(cursor: Cursor, info: number): number[] {
    if (info & HAS.WIDTH) this.halfWidth = cursor.unsigned();
    const halfWidth = known(this.halfWidth, 'half-width');
    if (info & HAS.VARIANT) {
      const schemes = cursor.unsigned();
      // The schemes are: as before, flush, half the width, and a stated length.
      const extension = (scheme: number, last?: number): number | undefined =>
        scheme === 3 ? cursor.signed() : [last, 0, halfWidth][scheme];
      this.startExtension = extension((schemes >> 2) & 3, this.startExtension);
      this.endExtension = extension(schemes & 3, this.endExtension);
    }
    if (info & HAS.POINTS) this.pathPoints = cursor.pointList('path');
    if (info & (HAS.WIDTH | HAS.VARIANT | HAS.POINTS) || !this.pathRing) {
      const ends = {
        start: known(this.startExtension, 'extension'),
        end: known(this.endExtension, 'extension'),
      };
      const spine = known(this.pathPoints, 'point list');
      this.pathRing = halfWidth > 0 ? pathOutline(spine, 2 * halfWidth, ends) : [];
    }
    return this.pathRing;
  }

  private layers(cursor: Cursor, info: number): void {
    if (info & HAS.LAYER) this.layer = cursor.unsigned();
    if (info & HAS.DATATYPE) this.datatype = cursor.unsigned();
  }

  /** Reads what every element ends with: it moves `at`, and returns the index of the repetition. */
  private position(cursor: Cursor, info: number, at: Position): number {
    if (info & HAS.X) at.x = cursor.signed() + (this.relative ? at.x : 0);
    if (info & HAS.Y) at.y = cursor.signed() + (this.relative ? at.y : 0);
    if (!(info & HAS.REPETITION)) return SINGLE;
    const members = readRepetition(cursor);
    if (members instanceof Int32Array) this.repetition = this.builder.offsetsIndex(members);
    else if (members) this.repetition = this.builder.latticeIndex(members);
    return known(this.repetition, 'repetition');
  }
}
