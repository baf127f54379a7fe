import { InputError } from '../../core/errors';
import { checkDbuUm, type LayoutBuilder } from '../../geometry/layout/builder';
import { quoteName } from '../../geometry/layout/hierarchy';
import type { Layout } from '../../geometry/layout/model';
import { decodeCellName } from '../cell-name';
import type { Inflater } from '../inflate';
import { Cursor } from './cursor';
import { ElementReader } from './elements';
import { MAGIC, RECORD, TABLE_FIELDS, VERSION } from './records';

const PROPERTY_HAS = { LAST_VALUES: 0x08, NAME: 0x04, NUMBER: 0x02 } as const;
const DEFLATE = 0;

export function isOasis(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, i) => bytes[i] === byte);
}

export function readOasis(bytes: Uint8Array, builder: LayoutBuilder, inflater: Inflater): Layout {
  const reader = new OasisReader(builder, inflater);
  let dbuUm: number;
  try {
    dbuUm = reader.file(new Cursor(bytes, 'file', MAGIC.length));
  } catch (error) {
    throw builder.locate(error, reader.place);
  }
  return builder.finish('oasis', dbuUm);
}

class OasisReader {
  private recordStart = MAGIC.length;
  private startInBlock: number | undefined;
  private elements: ElementReader | undefined;

  constructor(
    private readonly builder: LayoutBuilder,
    private readonly inflater: Inflater,
  ) {}

  get place(): string {
    const inBlock = this.startInBlock === undefined ? '' : `byte ${this.startInBlock} of the CBLOCK at `;
    return `${inBlock}byte ${this.recordStart}`;
  }

  /** Reads from START to END, ignoring what follows, and returns the database unit in micrometres. */
  file(cursor: Cursor): number {
    if (cursor.unsigned() !== RECORD.START) throw new InputError('the START record is missing.');
    const version = decodeCellName(cursor.string());
    if (version !== VERSION)
      throw new InputError(`the OASIS version is ${quoteName(version)}, not ${VERSION}.`);
    const dbuUm = checkDbuUm(1 / cursor.real());
    const tablesAtEnd = cursor.unsigned() !== 0;
    if (!tablesAtEnd) skipIntegers(cursor, TABLE_FIELDS);
    for (;;) {
      this.recordStart = cursor.at;
      if (cursor.remaining === 0) throw new InputError('the file ends before its END record.');
      const type = cursor.unsigned();
      if (type === RECORD.END) break;
      if (type === RECORD.CBLOCK) this.compressedBlock(cursor);
      else this.record(cursor, type);
    }
    this.endCell();
    if (tablesAtEnd) skipIntegers(cursor, TABLE_FIELDS);
    cursor.string();
    const hasSignature = cursor.unsigned() !== 0;
    if (hasSignature) cursor.take(4);
    return dbuUm;
  }

  private compressedBlock(cursor: Cursor): void {
    const method = cursor.unsigned();
    if (method !== DEFLATE) throw new InputError(`a CBLOCK has the unknown compression type ${method}.`);
    const size = cursor.unsigned();
    const block = new Cursor(this.inflater.inflate(cursor.string(), size), 'CBLOCK');
    while (block.remaining > 0) {
      this.startInBlock = block.at;
      this.record(block, block.unsigned());
    }
    this.startInBlock = undefined;
  }

  private record(cursor: Cursor, type: number): void {
    const { builder } = this;
    if (type === RECORD.PAD) return;
    if (type >= RECORD.RECTANGLE && type <= RECORD.CIRCLE) return this.cell().shape(cursor, type);
    switch (type) {
      case RECORD.CELL_BY_NUMBER:
      case RECORD.CELL_BY_NAME:
        this.endCell();
        builder.beginCell(
          type === RECORD.CELL_BY_NUMBER ? cursor.unsigned() : decodeCellName(cursor.string()),
        );
        this.elements = new ElementReader(builder);
        return;
      case RECORD.XYABSOLUTE:
      case RECORD.XYRELATIVE:
        this.cell().relative = type === RECORD.XYRELATIVE;
        return;
      case RECORD.PLACEMENT:
      case RECORD.PLACEMENT_SCALED:
        return this.cell().placement(cursor, type);
      case RECORD.TEXT:
        return this.cell().text(cursor);
      case RECORD.XGEOMETRY:
        return this.cell().extensionGeometry(cursor);
      case RECORD.XELEMENT:
        cursor.skipInteger();
        cursor.string();
        builder.skipped.extensions++;
        return;
      case RECORD.PROPERTY:
      case RECORD.PROPERTY_AGAIN:
        if (type === RECORD.PROPERTY) skipProperty(cursor);
        builder.skipped.properties++;
        return;
      case RECORD.START:
      case RECORD.END:
      case RECORD.CBLOCK:
        throw new InputError(`a record of type ${type} cannot stand here.`);
      default:
        if (type > RECORD.CBLOCK) throw new InputError(`a record has the unknown type ${type}.`);
        this.endCell();
        this.nameRecord(cursor, type);
    }
  }

  /** Only the names of cells are kept. */
  private nameRecord(cursor: Cursor, type: number): void {
    if (type >= RECORD.XNAME) cursor.skipInteger();
    const name = cursor.string();
    if (type === RECORD.CELLNAME || type === RECORD.CELLNAME_NUMBERED) {
      this.builder.nameCell(decodeCellName(name), type === RECORD.CELLNAME ? undefined : cursor.unsigned());
    } else if (type === RECORD.LAYERNAME || type === RECORD.TEXT_LAYERNAME) {
      skipInterval(cursor);
      skipInterval(cursor);
    } else if (NUMBERED_NAMES.includes(type)) cursor.skipInteger();
  }

  private cell(): ElementReader {
    if (!this.elements) throw new InputError('an element stands outside any cell.');
    return this.elements;
  }

  private endCell(): void {
    this.builder.endCell();
    this.elements = undefined;
  }
}

const NUMBERED_NAMES: readonly number[] = [
  RECORD.TEXTSTRING_NUMBERED,
  RECORD.PROPNAME_NUMBERED,
  RECORD.PROPSTRING_NUMBERED,
  RECORD.XNAME_NUMBERED,
];

function skipIntegers(cursor: Cursor, count: number): void {
  for (let i = 0; i < count; i++) cursor.skipInteger();
}

/** Type 0 has no bounds, type 4 has two, and the others one. */
function skipInterval(cursor: Cursor): void {
  const type = cursor.unsigned();
  if (type > 4) throw new InputError(`a layer interval has the unknown type ${type}.`);
  skipIntegers(cursor, type === 4 ? 2 : Math.min(type, 1));
}

function skipProperty(cursor: Cursor): void {
  const info = cursor.byte();
  if (info & PROPERTY_HAS.NAME) {
    if (info & PROPERTY_HAS.NUMBER) cursor.skipInteger();
    else cursor.string();
  }
  if (info & PROPERTY_HAS.LAST_VALUES) return;
  const count = info >> 4 === 15 ? cursor.unsigned() : info >> 4;
  // Values of types 0 to 7 are reals, 10 to 12 strings, and the rest integers or numbers of strings.
  for (let i = 0; i < count; i++) {
    const type = cursor.unsigned();
    if (type > 15) throw new InputError(`a property value has the unknown type ${type}.`);
    if (type < 6) skipIntegers(cursor, type < 4 ? 1 : 2);
    else if (type < 8) cursor.real(type);
    else if (type >= 10 && type <= 12) cursor.string();
    else cursor.skipInteger();
  }
}
