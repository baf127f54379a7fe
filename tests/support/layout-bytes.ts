// Layout files put together record by record, with the numbers of the specifications and none of the writers' code.
import { deflateRawSync } from 'node:zlib';

const join = (parts) => Buffer.concat(parts.flat(Infinity));

const record = (type, data = 0, body = Buffer.alloc(0)) =>
  join([Buffer.of((body.length + 4) >> 8, (body.length + 4) & 255, type, data), body]);
const shorts = (type, ...values) => record(type, 2, Buffer.from(Uint16Array.from(values).buffer).swap16());
const longs = (type, ...values) => record(type, 3, Buffer.from(Int32Array.from(values).buffer).swap32());
const string = (type, text) => record(type, 6, Buffer.from(Buffer.byteLength(text) % 2 ? `${text}\0` : text));
function reals(type, ...values) {
  const body = Buffer.alloc(8 * values.length);
  values.forEach((value, i) => {
    if (value === 0) return;
    const power = Math.floor(Math.log2(Math.abs(value)) / 4) + 1;
    body.writeBigUInt64BE(BigInt(Math.abs(value) * 16 ** (14 - power)), 8 * i);
    body[8 * i] = 64 + power + (value < 0 ? 128 : 0);
  });
  return record(type, 5, body);
}
const element = (type, ...records) => [record(type), records, record(0x11)];
const DATES = new Array(12).fill(1);
const placing = (name, { mirror = false, angle = 0, magnification = 1 }) => [
  string(0x12, name),
  record(0x1a, 1, Buffer.of(mirror ? 0x80 : 0, 0)),
  reals(0x1b, magnification),
  reals(0x1c, angle),
];

export const gds = {
  file: (cells, dbuUm = 0.001) =>
    join([
      shorts(0, 600),
      shorts(1, ...DATES),
      string(2, 'LIB'),
      reals(3, dbuUm, dbuUm * 1e-6),
      cells,
      record(4),
    ]),
  cell: (name, ...elements) => [shorts(5, ...DATES), string(6, name), elements, record(7)],
  boundary: (layer, ring, datatype = 0) =>
    element(8, shorts(0x0d, layer), shorts(0x0e, datatype), longs(0x10, ...ring, ring[0], ring[1])),
  /** A boundary whose points are spread over two XY records. */
  longBoundary: (layer, first, second) =>
    element(8, shorts(0x0d, layer), shorts(0x0e, 0), longs(0x10, ...first), longs(0x10, ...second)),
  square: (layer, size, datatype = 0) => gds.boundary(layer, [0, 0, size, 0, size, size, 0, size], datatype),
  box: (layer, type, size) =>
    element(
      0x2d,
      shorts(0x0d, layer),
      shorts(0x2e, type),
      longs(0x10, 0, 0, size, 0, size, size, 0, size, 0, 0),
    ),
  path: (layer, spine, { type, width, start = 0, end = 0 }) =>
    element(
      9,
      [shorts(0x0d, layer), shorts(0x0e, 0), shorts(0x21, type), longs(0x0f, width)],
      type === 4 ? [longs(0x30, start), longs(0x31, end)] : [],
      longs(0x10, ...spine),
    ),
  sref: (name, x = 0, y = 0, how = {}) => element(0x0a, placing(name, how), longs(0x10, x, y)),
  aref: (name, columns, rows, [ax, ay], [bx, by], how = {}) =>
    element(
      0x0b,
      placing(name, how),
      shorts(0x13, columns, rows),
      longs(0x10, 0, 0, columns * ax, columns * ay, rows * bx, rows * by),
    ),
  /** A text with one property. */
  text: (value) =>
    element(
      0x0c,
      shorts(0x0d, 1),
      shorts(0x16, 0),
      longs(0x10, 0, 0),
      string(0x19, value),
      shorts(0x2b, 1),
      string(0x2c, 'p'),
    ),
  node: () => element(0x15, shorts(0x0d, 1), shorts(0x2a, 0), longs(0x10, 0, 0)),
};

/** Numbers become unsigned integers, strings get their length, and buffers go in as they are. */
function fields(...values) {
  return join(
    values.flat(Infinity).map((value) => {
      if (typeof value === 'string') return [fields(Buffer.byteLength(value)), Buffer.from(value)];
      if (typeof value !== 'number') return value;
      return value < 128
        ? Buffer.of(value)
        : [Buffer.of(128 | (value % 128)), fields(Math.floor(value / 128))];
    }),
  );
}
const signed = (value) => (value < 0 ? 1 - 2 * value : 2 * value);

export const oasis = {
  signed,
  /** A g-delta of any direction. */
  delta: (x, y) => [1 + 2 * signed(x), signed(y)],
  /** A record with an info byte. */
  element: (type, info, ...rest) => fields(type, Buffer.of(info), rest),
  cblock(records, statedSize = undefined) {
    const plain = fields(records);
    const packed = deflateRawSync(plain);
    return fields(34, 0, statedSize ?? plain.length, packed.length, packed);
  },
  /** The table offsets are in the END record. */
  file: (records, unit = [0, 1000]) =>
    fields(
      Buffer.from('%SEMI-OASIS\r\n'),
      1,
      '1.0',
      unit,
      1,
      records,
      2,
      new Array(12).fill(0),
      '\0'.repeat(240),
      0,
    ),
};

const { element: put, delta, cblock } = oasis;
const REPETITIONS = [
  [1, 1, 2, 30, 40],
  [0],
  [2, 3, 25],
  [3, 2, 35],
  [4, 1, 30, 45],
  [5, 1, 5, 7, 9],
  [6, 1, 30, 45],
  [7, 1, 5, 7, 9],
  [8, 1, 2, delta(40, -7), delta(-9, 50)],
  [9, 2, 16 * 30 + 2 * 5],
  [10, 1, delta(-40, 3), 16 * 50 + 2 * 7],
  [11, 1, 4, delta(10, -11), delta(-3, 12)],
];
const POINT_LISTS = [
  [0, 4, [400, 100, -200, 300].map(signed)],
  [1, 4, [400, 100, -200, 300].map(signed)],
  [2, 3, 4 * 400, 4 * 300 + 1, 4 * 400 + 2],
  [3, 4, 8 * 400, 8 * 200 + 4, 8 * 200 + 5, 8 * 400 + 2],
  [4, 3, delta(500, 30), delta(-70, 400), 16 * 300 + 2 * 2],
  [5, 3, delta(400, 0), delta(-300, 300), delta(-400, -100)],
];
const compactSize = (type) => {
  if (type < 16 || type === 24) return type < 8 ? [0xe3, 900, 300] : [0xe3, 300, 900];
  return [type === 20 || type === 21 ? 0xa3 : 0xc3, 400];
};

/** Every record, repetition, point list and kind of real, each case on a layer of its own, with names given last. */
export const EVERY_OASIS_RECORD = oasis.file(
  [
    [
      0,
      0,
      6,
      'label',
      7,
      8,
      'note',
      3,
      10,
      'value',
      5,
      11,
      'metal',
      3,
      1,
      4,
      0,
      9,
      12,
      'pins',
      0,
      1,
      2,
      31,
      1,
      'x',
      4,
    ],
    [14, 'LEAF', put(20, 0x63, 1, 0, 10, 20)],
    [13, 8],
    cblock(
      REPETITIONS.map((repetition, i) => put(20, 0x7f, 10, i, 12, 9, signed(-50), signed(70), repetition)),
    ),
    cblock(POINT_LISTS.map((points, i) => put(21, 0x23, 11, i, points))),
    POINT_LISTS.map((points, i) =>
      put(22, 0xe3, 12, i, 30, [5, 10, 7, 0, 13, 6][i], i === 2 || i === 4 ? signed(-9) : [], points),
    ),
    cblock(
      [0, 0x80].flatMap((vertical) =>
        [23, 24, 25].map((type) =>
          put(
            type,
            0x63 | vertical,
            13,
            type + vertical,
            900,
            800,
            signed(-150),
            type === 23 ? signed(250) : [],
          ),
        ),
      ),
    ),
    Array.from({ length: 26 }, (_, type) => {
      const [info, ...size] = compactSize(type);
      return put(26, info, 14, type, type, size);
    }),
    [put(27, 0x23, 15, 0, 90), put(20, 0xc3, 16, 0, 33), 16, put(20, 0x18, signed(100), signed(-100))],
    put(
      28,
      0xf6,
      3,
      16,
      [0, 1, 1, 1, 2, 3, 3, 3, 4, 1, 3, 5, 1, 3, 6, Buffer.alloc(4), 7, Buffer.alloc(8)],
      [8, 2 ** 60, 9, 3, 10, 'a', 11, 'b', 12, 'c', 13, 5, 14, 5, 15, 5],
    ),
    [29, put(28, 0x0c, 'other')],
    [put(19, 0x7f, 7, 1, 0, 2, 2, 2, 1, 50), put(19, 0x50, 'inline', 8)],
    [32, 1, 'private', put(33, 0x1b, 1, 17, 0, 'private', signed(500), signed(500)), put(20, 0x04, 0), 15],
    [put(17, 0xf3, 3, signed(2000), signed(-300)), put(17, 0xbc, 'LEAF', signed(3000), 0, 2, 1, 50)],
    put(18, 0x17, 4, 5, 2, 6, Buffer.from(Float32Array.of(270).buffer), signed(900)),
    [4, 'LEAF', 3, 4, 'TOP', 8],
  ],
  [7, Buffer.from(Float64Array.of(2000).buffer)],
);

export const EVERY_GDSII_ELEMENT = gds.file([
  gds.cell(
    'TOP',
    gds.sref('LEAF', 500, -300, { mirror: true, angle: 30, magnification: 1.5 }),
    gds.aref('LEAF', 3, 2, [700, 50], [-60, 800], { angle: -90 }),
    [gds.text('label'), gds.node(), gds.box(2, 7, 40)],
    gds.square(40_000, 90),
    [0, 1, 2, 4].map((type) =>
      gds.path(10 + type, [0, 0, 900, 0, 900, 700], {
        type,
        width: type === 1 ? 100 : 101,
        start: -20,
        end: 75,
      }),
    ),
  ),
  gds.cell('LEAF', gds.boundary(1, [0, 0, 400, 0, 400, 100, 100, 100, 100, 300, 0, 300])),
]);
