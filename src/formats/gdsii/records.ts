/** The record types that matter here, by the specification's names. */
export const RECORD = {
  HEADER: 0x00,
  BGNLIB: 0x01,
  LIBNAME: 0x02,
  UNITS: 0x03,
  ENDLIB: 0x04,
  BGNSTR: 0x05,
  STRNAME: 0x06,
  ENDSTR: 0x07,
  BOUNDARY: 0x08,
  PATH: 0x09,
  SREF: 0x0a,
  AREF: 0x0b,
  TEXT: 0x0c,
  LAYER: 0x0d,
  DATATYPE: 0x0e,
  WIDTH: 0x0f,
  XY: 0x10,
  ENDEL: 0x11,
  SNAME: 0x12,
  COLROW: 0x13,
  NODE: 0x15,
  STRANS: 0x1a,
  MAG: 0x1b,
  ANGLE: 0x1c,
  PATHTYPE: 0x21,
  PROPATTR: 0x2b,
  BOX: 0x2d,
  BOXTYPE: 0x2e,
  BGNEXTN: 0x30,
  ENDEXTN: 0x31,
} as const;

/** LIBSECUR, the last type that the specification defines. */
export const LAST_RECORD_TYPE = 0x3b;

export const DATA = { NONE: 0, INT16: 2, INT32: 3, REAL: 5, STRING: 6 } as const;

/** A record starts with its length in two bytes, its type and the type of its data. */
export const RECORD_HEADER_BYTES = 4;

export function recordName(type: number): string {
  return Object.entries(RECORD).find(([, value]) => value === type)?.[0] ?? `type ${type}`;
}

/** GDSII's reals are a sign, a power of 16 in excess 64, and a fraction of 56 bits. */
export function readReal(view: DataView, at: number): number {
  const high = view.getUint32(at);
  const fraction = (high & 0xffffff) / 2 ** 24 + view.getUint32(at + 4) / 2 ** 56;
  return (high >>> 31 ? -fraction : fraction) * 16 ** (((high >>> 24) & 0x7f) - 64);
}

export function realBytes(value: number): Uint8Array {
  const bytes = new Uint8Array(8);
  if (value === 0) return bytes;
  let fraction = Math.abs(value);
  let exponent = 64;
  for (; fraction >= 1; exponent++) fraction /= 16;
  for (; fraction < 1 / 16; exponent--) fraction *= 16;
  new DataView(bytes.buffer).setBigUint64(0, BigInt(fraction * 2 ** 56));
  bytes[0] = exponent + (value < 0 ? 0x80 : 0);
  return bytes;
}
