export const MAGIC = new TextEncoder().encode('%SEMI-OASIS\r\n');
export const VERSION = '1.0';

/** Every record type. A name record has two: its reference number is implicit, or follows it. */
export const RECORD = {
  PAD: 0,
  START: 1,
  END: 2,
  CELLNAME: 3,
  CELLNAME_NUMBERED: 4,
  TEXTSTRING: 5,
  TEXTSTRING_NUMBERED: 6,
  PROPNAME: 7,
  PROPNAME_NUMBERED: 8,
  PROPSTRING: 9,
  PROPSTRING_NUMBERED: 10,
  LAYERNAME: 11,
  TEXT_LAYERNAME: 12,
  CELL_BY_NUMBER: 13,
  CELL_BY_NAME: 14,
  XYABSOLUTE: 15,
  XYRELATIVE: 16,
  PLACEMENT: 17,
  PLACEMENT_SCALED: 18,
  TEXT: 19,
  RECTANGLE: 20,
  POLYGON: 21,
  PATH: 22,
  TRAPEZOID: 23,
  TRAPEZOID_A: 24,
  TRAPEZOID_B: 25,
  CTRAPEZOID: 26,
  CIRCLE: 27,
  PROPERTY: 28,
  PROPERTY_AGAIN: 29,
  XNAME: 30,
  XNAME_NUMBERED: 31,
  XELEMENT: 32,
  XGEOMETRY: 33,
  CBLOCK: 34,
} as const;

/** Which fields a shape's info byte announces. What the top three bits mean depends on the shape. */
export const HAS = {
  LAYER: 0x01,
  DATATYPE: 0x02,
  REPETITION: 0x04,
  Y: 0x08,
  X: 0x10,
  HEIGHT: 0x20,
  POINTS: 0x20,
  RADIUS: 0x20,
  WIDTH: 0x40,
  /** A square, a vertical trapezoid, a trapezoid's type or a path's extensions. */
  VARIANT: 0x80,
} as const;

export const POINT_LIST = {
  HORIZONTAL_FIRST: 0,
  VERTICAL_FIRST: 1,
  MANHATTAN: 2,
  OCTANGULAR: 3,
  ANY_ANGLE: 4,
  DOUBLE_DELTA: 5,
} as const;

/** A flag and an offset for each of the six name tables. */
export const TABLE_FIELDS = 12;
export const END_RECORD_BYTES = 256;
