import { randomInteger, seededRandom } from '../../src/core/random';
import { DATA, realBytes, RECORD } from '../../src/formats/gdsii/records';

/** Records and a type of data that only this writer needs. */
const [TEXTTYPE, STRING, BIT_ARRAY] = [0x16, 0x19, 1];
const LEAF_CELLS = 200;
const SHAPES_PER_LEAF = 100;
const LAYERS = 12;
const DIE_NM = 2_000_000;

/**
 * A placed and routed chip of about `size` bytes: a library of small cells, and one flat top cell of boxes,
 * staircases, curved polygons, wires, labels, instances and arrays, all at random places.
 */
export function generateGdsii(size: number, seed: number): { bytes: Uint8Array; flatShapes: number } {
  const random = seededRandom(seed);
  const between = (low: number, high: number): number => randomInteger(random, low, high);
  const bytes = Buffer.alloc(size + 4096);
  let end = 0;
  const begin = (type: number, data: number = DATA.NONE, length = 0): void => {
    end = bytes.writeUInt32BE((length + 4) * 65536 + type * 256 + data, end);
  };
  const shorts = (type: number, values: number[], data: number = DATA.INT16): void => {
    begin(type, data, 2 * values.length);
    for (const value of values) end = bytes.writeUInt16BE(value, end);
  };
  const longs = (type: number, values: number[]): void => {
    begin(type, DATA.INT32, 4 * values.length);
    for (const value of values) end = bytes.writeInt32BE(value, end);
  };
  const reals = (type: number, values: number[]): void => {
    begin(type, DATA.REAL, 8 * values.length);
    for (const value of values) end += Buffer.from(realBytes(value)).copy(bytes, end);
  };
  const text = (type: number, value: string): void => {
    begin(type, DATA.STRING, value.length + (value.length % 2));
    end += bytes.write(value, end) + (value.length % 2);
  };
  const beginCell = (name: string): void => {
    shorts(RECORD.BGNSTR, new Array(12).fill(1));
    text(RECORD.STRNAME, name);
  };

  const shape = (reach: number): void => {
    const [x, y, w, h, kind] = [
      between(0, reach),
      between(0, reach),
      between(40, 900),
      between(40, 900),
      random(),
    ];
    const isPath = kind < 0.25;
    begin(isPath ? RECORD.PATH : RECORD.BOUNDARY);
    shorts(RECORD.LAYER, [between(1, LAYERS)]);
    shorts(RECORD.DATATYPE, [0]);
    if (isPath) {
      shorts(RECORD.PATHTYPE, [2]);
      longs(RECORD.WIDTH, [40]);
      longs(RECORD.XY, kind < 0.2 ? [x, y, x + w, y] : [x, y, x + w, y, x + w, y + h]);
    } else {
      let ring = [0, 0, w, 0, w, h, 0, h];
      if (kind < 0.27) {
        const angle = (i: number): number => (Math.PI * (i >> 1)) / 16;
        ring = Array.from({ length: 64 }, (_, i) =>
          Math.round(i % 2 ? h * Math.sin(angle(i)) : w * Math.cos(angle(i))),
        );
      } else if (kind < 0.45) ring = [0, 0, w, 0, w, 20, 20, 20, 20, h, 0, h];
      longs(
        RECORD.XY,
        [...ring, ring[0], ring[1]].map((value, i) => value + (i % 2 ? y : x)),
      );
    }
    begin(RECORD.ENDEL);
  };
  const label = (): void => {
    begin(RECORD.TEXT);
    shorts(RECORD.LAYER, [LAYERS + 1]);
    shorts(TEXTTYPE, [0]);
    longs(RECORD.XY, [between(0, DIE_NM), between(0, DIE_NM)]);
    text(STRING, `net${between(0, 9999)}`);
    begin(RECORD.ENDEL);
  };
  const instance = (columns: number, rows: number): void => {
    const [x, y, isArray] = [between(0, DIE_NM), between(0, DIE_NM), columns * rows > 1];
    begin(isArray ? RECORD.AREF : RECORD.SREF);
    text(RECORD.SNAME, `LEAF_${between(0, LEAF_CELLS - 1)}`);
    shorts(RECORD.STRANS, [0x8000 * between(0, 1)], BIT_ARRAY);
    reals(RECORD.ANGLE, [90 * between(0, 3)]);
    if (isArray) shorts(RECORD.COLROW, [columns, rows]);
    longs(RECORD.XY, isArray ? [x, y, x + 3000 * columns, y, x, y + 3000 * rows] : [x, y]);
    begin(RECORD.ENDEL);
  };

  shorts(RECORD.HEADER, [600]);
  shorts(RECORD.BGNLIB, new Array(12).fill(1));
  text(RECORD.LIBNAME, 'GENERATED');
  reals(RECORD.UNITS, [1e-3, 1e-9]);
  for (let cell = 0; cell < LEAF_CELLS; cell++) {
    beginCell(`LEAF_${cell}`);
    for (let i = 0; i < SHAPES_PER_LEAF; i++) shape(2000);
    begin(RECORD.ENDSTR);
  }
  beginCell('CHIP');
  let flatShapes = 0;
  while (end < size) {
    const kind = random();
    if (kind < 0.03) label();
    else if (kind < 0.18) {
      const [columns, rows] = kind < 0.035 ? [between(2, 8), between(1, 8)] : [1, 1];
      instance(columns, rows);
      flatShapes += columns * rows * SHAPES_PER_LEAF;
    } else {
      shape(DIE_NM);
      flatShapes++;
    }
  }
  begin(RECORD.ENDSTR);
  begin(RECORD.ENDLIB);
  return { bytes: bytes.subarray(0, end), flatShapes };
}
