import type { Polygon } from '../../geometry/polygon';
import { flatCell, type FlatCellOptions } from '../flat-cell';
import { DATA, realBytes, RECORD, RECORD_HEADER_BYTES } from './records';

const RELEASE = 600;
/** A fixed date, as both the time of change and of access, so that the same mask gives the same bytes. */
const DATES = [2000, 1, 1, 0, 0, 0, 2000, 1, 1, 0, 0, 0];
/** The records of a boundary apart from its ring, with the closing vertex. */
const BOUNDARY_BYTES = 32;
/** Room for the records around the boundaries, names included. */
const FRAME_BYTES = 1024;

/** One flat cell in a unit of 1 nm. Holes are joined by cut lines, and no boundary has over 4,000 vertices. */
export function writeGdsii(polygons: readonly Polygon[], options: FlatCellOptions = {}): Uint8Array {
  const { name, layer, datatype, rings } = flatCell(polygons, options);
  const bytes = new Uint8Array(
    rings.reduce((sum, ring) => sum + BOUNDARY_BYTES + 4 * ring.length, FRAME_BYTES),
  );
  const view = new DataView(bytes.buffer);
  let end = 0;
  const record = (type: number, data: number = DATA.NONE, values: ArrayLike<number> = []): void => {
    const width = data === DATA.INT32 ? 4 : data === DATA.INT16 ? 2 : 1;
    const length = RECORD_HEADER_BYTES + 2 * Math.ceil((width * values.length) / 2);
    view.setUint32(end, (length << 16) | (type << 8) | data);
    for (let i = 0, at = end + RECORD_HEADER_BYTES; i < values.length; i++, at += width) {
      if (width === 4) view.setInt32(at, values[i]);
      else if (width === 2) view.setUint16(at, values[i]);
      else bytes[at] = values[i];
    }
    end += length;
  };
  record(RECORD.HEADER, DATA.INT16, [RELEASE]);
  record(RECORD.BGNLIB, DATA.INT16, DATES);
  record(RECORD.LIBNAME, DATA.STRING, new TextEncoder().encode('MASKWRIGHT'));
  record(RECORD.UNITS, DATA.REAL, [...realBytes(1e-3), ...realBytes(1e-9)]);
  record(RECORD.BGNSTR, DATA.INT16, DATES);
  record(RECORD.STRNAME, DATA.STRING, name);
  for (const ring of rings) {
    record(RECORD.BOUNDARY);
    record(RECORD.LAYER, DATA.INT16, [layer]);
    record(RECORD.DATATYPE, DATA.INT16, [datatype]);
    record(RECORD.XY, DATA.INT32, [...ring, ring[0], ring[1]]);
    record(RECORD.ENDEL);
  }
  record(RECORD.ENDSTR);
  record(RECORD.ENDLIB);
  return bytes.slice(0, end);
}
