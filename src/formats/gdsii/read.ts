import { InputError } from '../../core/errors';
import { checkDbuUm, type LayoutBuilder } from '../../geometry/layout/builder';
import { SINGLE, type Layout } from '../../geometry/layout/model';
import { pathOutline, type PathEnds } from '../../geometry/layout/outlines';
import { decodeCellName } from '../cell-name';
import { DATA, LAST_RECORD_TYPE, readReal, RECORD, RECORD_HEADER_BYTES, recordName } from './records';

const { BOUNDARY, PATH, SREF, AREF, TEXT, NODE, BOX } = RECORD;
const MIRROR_BIT = 0x8000;

/** Records that begin or end a library, a cell or an element, and so cannot stand inside an element. */
const IS_FRAMING = new Uint8Array(256).fill(1, RECORD.HEADER, TEXT + 1);
IS_FRAMING[NODE] = IS_FRAMING[BOX] = 1;

export function isGdsii(bytes: Uint8Array): boolean {
  return bytes[0] === 0 && bytes[1] === 6 && bytes[2] === RECORD.HEADER && bytes[3] === DATA.INT16;
}

export function readGdsii(bytes: Uint8Array, builder: LayoutBuilder): Layout {
  const reader = new GdsiiReader(bytes, builder);
  let dbuUm: number;
  try {
    dbuUm = reader.library();
  } catch (error) {
    throw builder.locate(error, `byte ${reader.start}`);
  }
  return builder.finish('gdsii', dbuUm);
}

class GdsiiReader {
  /** Where the current record starts and ends. */
  start = 0;
  private end = 0;
  private type = 0;
  private readonly view: DataView;
  private points = new Int32Array(1 << 14);
  /** Cells by a hash of their names' bytes, because decoding the name of every reference is slow. */
  private readonly referenced = new Map<number, { start: number; cell: number }>();

  constructor(
    private readonly bytes: Uint8Array,
    private readonly builder: LayoutBuilder,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Reads up to ENDLIB, ignoring the padding after it, and returns the database unit in micrometres. */
  library(): number {
    let dbuUm: number | undefined;
    for (let type = this.next(); type !== RECORD.ENDLIB; type = this.next()) {
      if (type === RECORD.UNITS) dbuUm = checkDbuUm(1e6 * readReal(this.view, this.data(16) + 8));
      else if (type === RECORD.BGNSTR) this.structure();
      else if (IS_FRAMING[type] && type > RECORD.BGNSTR) throw this.misplaced('outside any cell');
    }
    if (dbuUm === undefined) throw new InputError('the library ends without a UNITS record.');
    return dbuUm;
  }

  private structure(): void {
    if (this.next() !== RECORD.STRNAME) throw this.misplaced("where the cell's name belongs");
    this.builder.beginCell(this.name());
    for (let type = this.next(); type !== RECORD.ENDSTR; type = this.next()) {
      if (type === RECORD.PROPATTR) this.builder.skipped.properties++;
      else if (IS_FRAMING[type] && type >= BOUNDARY) this.element(type);
      else if (IS_FRAMING[type]) throw this.misplaced('before the cell has ended');
      else if (type === RECORD.XY || type === RECORD.ENDEL) throw this.misplaced('outside any element');
    }
    this.builder.endCell();
  }

  private element(kind: number): void {
    const { view, builder } = this;
    let layer = -1;
    let datatype = 0;
    let count = 0;
    let width = 0;
    let pathType = 0;
    let startExtension = 0;
    let endExtension = 0;
    let cell = -1;
    let mirrored = false;
    let angleDegrees = 0;
    let magnification = 1;
    let columns = -1;
    let rows = -1;
    for (let type = this.next(); type !== RECORD.ENDEL; type = this.next()) {
      if (type === RECORD.LAYER) layer = view.getUint16(this.data(2));
      else if (type === RECORD.DATATYPE || type === RECORD.BOXTYPE) datatype = view.getUint16(this.data(2));
      else if (type === RECORD.XY) count = this.appendPoints(count);
      else if (type === RECORD.SNAME) cell = this.referencedCell();
      else if (type === RECORD.STRANS) mirrored = (view.getUint16(this.data(2)) & MIRROR_BIT) !== 0;
      else if (type === RECORD.ANGLE) angleDegrees = readReal(view, this.data(8));
      else if (type === RECORD.MAG) magnification = readReal(view, this.data(8));
      else if (type === RECORD.WIDTH) width = Math.abs(view.getInt32(this.data(4)));
      else if (type === RECORD.PATHTYPE) pathType = view.getUint16(this.data(2));
      else if (type === RECORD.BGNEXTN) startExtension = view.getInt32(this.data(4));
      else if (type === RECORD.ENDEXTN) endExtension = view.getInt32(this.data(4));
      else if (type === RECORD.PROPATTR) builder.skipped.properties++;
      else if (type === RECORD.COLROW) {
        columns = view.getUint16(this.data(4));
        rows = view.getUint16(this.data(4) + 2);
      } else if (IS_FRAMING[type]) throw this.misplaced(`before the ${recordName(kind)} has ended`);
    }

    const { points } = this;
    if (kind === TEXT) builder.skipped.texts++;
    else if (kind === NODE) builder.skipped.nodes++;
    else if (count === 0) throw lacking(kind, 'coordinates');
    else if (kind === SREF || kind === AREF) {
      if (cell < 0) throw lacking(kind, 'SNAME record');
      const repetition = kind === AREF ? this.lattice(columns, rows, count) : SINGLE;
      const orientation = builder.orientationIndex(mirrored, angleDegrees, magnification);
      builder.addInstance(cell, orientation, repetition, points[0], points[1]);
    } else if (layer < 0) throw lacking(kind, 'LAYER record');
    else if (kind !== PATH) builder.addRing(layer, datatype, points, count, 0, 0, SINGLE);
    else if (width > 0) {
      const ends = pathEnds(pathType, width, startExtension, endExtension);
      const ring = pathOutline(points.subarray(0, count), width, ends);
      builder.addRing(layer, datatype, ring, ring.length, 0, 0, SINGLE);
    }
  }

  /** An AREF's points are its origin, then the ends of a whole row of columns and of a whole column of rows. */
  private lattice(columns: number, rows: number, count: number): number {
    if (columns < 0) throw lacking(AREF, 'COLROW record');
    if (columns === 0 || rows === 0)
      throw new InputError(`the AREF has ${columns} columns and ${rows} rows.`);
    if (count < 6) throw new InputError(`the AREF needs 3 points but has ${count / 2}.`);
    const [x, y, columnsX, columnsY, rowsX, rowsY] = this.points;
    return this.builder.latticeIndex({
      columns,
      rows,
      columnStep: { x: (columnsX - x) / columns, y: (columnsY - y) / columns },
      rowStep: { x: (rowsX - x) / rows, y: (rowsY - y) / rows },
    });
  }

  /** Some writers spread a long boundary over several XY records. */
  private appendPoints(count: number): number {
    const size = this.end - this.start - RECORD_HEADER_BYTES;
    if (size % 8 !== 0)
      throw new InputError(`the XY record has ${size} bytes, which is no whole number of points.`);
    if (count + size / 4 > this.points.length) {
      const larger = new Int32Array(2 * this.points.length);
      larger.set(this.points);
      this.points = larger;
    }
    const { points, view, end } = this;
    for (let at = end - size; at < end; at += 4) points[count++] = view.getInt32(at);
    return count;
  }

  private referencedCell(): number {
    const { bytes, start, end } = this;
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 131) + bytes[at]) & 0x3fffffff;
    const known = this.referenced.get(hash);
    if (known) {
      let at = start;
      while (at < end && bytes[at] === bytes[known.start + at - start]) at++;
      if (at === end) return known.cell;
    }
    const cell = this.builder.cellIndex(this.name());
    this.referenced.set(hash, { start, cell });
    return cell;
  }

  private name(): string {
    const padded = this.bytes.subarray(this.data(0), this.end);
    const length = padded.indexOf(0);
    return decodeCellName(length < 0 ? padded : padded.subarray(0, length));
  }

  /** Moves to the next record and returns its type. */
  private next(): number {
    const { bytes } = this;
    const start = (this.start = this.end);
    if (start + RECORD_HEADER_BYTES > bytes.length)
      throw new InputError('the file ends before its ENDLIB record.');
    const length = (bytes[start] << 8) | bytes[start + 1];
    if (length < RECORD_HEADER_BYTES || length % 2 !== 0) {
      throw new InputError(`a record has the impossible length of ${length} bytes.`);
    }
    this.end = start + length;
    this.type = bytes[start + 2];
    if (this.type > LAST_RECORD_TYPE) throw new InputError(`a record has the unknown type ${this.type}.`);
    if (this.end > bytes.length)
      throw new InputError(`the file ends inside its ${recordName(this.type)} record.`);
    return this.type;
  }

  /** Where the record's data starts, given that it must hold `size` bytes. */
  private data(size: number): number {
    const at = this.start + RECORD_HEADER_BYTES;
    if (at + size > this.end) {
      throw new InputError(
        `the ${recordName(this.type)} record needs ${size} bytes but has ${this.end - at}.`,
      );
    }
    return at;
  }

  private misplaced(where: string): InputError {
    return new InputError(`the ${recordName(this.type)} record stands ${where}.`);
  }
}

function lacking(kind: number, what: string): InputError {
  return new InputError(`the ${recordName(kind)} has no ${what}.`);
}

function pathEnds(pathType: number, width: number, start: number, end: number): PathEnds {
  if (pathType === 0) return { start: 0, end: 0 };
  if (pathType === 1) return 'round';
  if (pathType === 2) return { start: Math.floor(width / 2), end: Math.floor(width / 2) };
  if (pathType === 4) return { start, end };
  throw new InputError(`the PATH has the unknown type ${pathType}.`);
}
