import Flatbush from 'flatbush';
import type { Box, Ring } from '../polygon';
import { INSTANCE, SHAPE_HEADER, SINGLE, type Cell, type Layout, type Repetition } from './model';
import { halveRange, spreadOf, wholeRange } from './repetition';
import {
  boundsOfPoints,
  boxesTouch,
  boxHolds,
  compose,
  IDENTITY,
  invert,
  NOWHERE,
  placeBox,
  sweepBox,
  type Transform,
} from './transform';

/** Everything a visitor is given is in database units, in the frame of the cell that is walked. */
export interface Visitor {
  /**
   * Offered each instance, part of an array, block and shape that touches the region, before it is opened;
   * returning true leaves it shut. `work` is the effort so far: 10 for a group, 1 for an entry looked at again.
   */
  group?(bounds: Box, vertices: number, work: number): boolean;
  /** A shape whose bounds touch the region, not cut and not rounded. */
  shape(ring: Ring, bounds: Box): void;
}

const GROUP_WORK = 10;
/** Building an index costs several plain scans, so only lists that are long and searched again get one. */
const MIN_INDEXED_LENGTH = 512;
const SCANS_BEFORE_INDEX = 3;

const searches = new WeakMap<Int32Array, { scans: number; index?: Flatbush; starts?: Uint32Array }>();

/** Shapes or instances, stored one after the other. */
interface Entries {
  readonly data: Int32Array;
  after(at: number): number;
  boundsAt(at: number): Box;
}

/** Calls `visit` for every entry that may touch `region`, in the order of the file. */
function forEachEntry(entries: Entries, region: Box | undefined, visit: (at: number) => void): void {
  const { data } = entries;
  if (region && data.length >= MIN_INDEXED_LENGTH) {
    const search = searches.get(data) ?? { scans: 0 };
    searches.set(data, search);
    if (search.scans++ === SCANS_BEFORE_INDEX) {
      const starts: number[] = [];
      forEachEntry(entries, undefined, (at) => starts.push(at));
      search.starts = Uint32Array.from(starts);
      search.index = new Flatbush(starts.length);
      for (const at of starts) {
        const { left, bottom, right, top } = entries.boundsAt(at);
        search.index.add(left, bottom, right, top);
      }
      search.index.finish();
    }
    const { index, starts } = search;
    if (index && starts) {
      const hits = index.search(region.left, region.bottom, region.right, region.top);
      for (const hit of Uint32Array.from(hits).sort()) visit(starts[hit]);
      return;
    }
  }
  for (let at = 0; at < data.length; at = entries.after(at)) visit(at);
}

const ORIGIN: Box = { left: 0, bottom: 0, right: 0, top: 0 };

class Walk {
  private work = 0;
  private readonly scanned = new Set<Int32Array>();

  constructor(
    private readonly layout: Layout,
    private readonly layer: string,
    private readonly region: Box,
    private readonly visitor: Visitor,
  ) {}

  cell(cell: Cell, transform: Transform): void {
    const content = cell.layers.get(this.layer);
    if (!content) return;
    const inverse = invert(transform);
    const local = placeBox(this.region, inverse, inverse.x, inverse.y);
    const search = boxHolds(local, content.bounds) ? undefined : local;
    for (const { data, bounds, vertices } of content.blocks) {
      if (this.opens(bounds, vertices, transform)) this.shapes(data, transform, search);
    }
    if (cell.instances.length > 0) this.instances(cell.instances, transform, search);
  }

  private shapes(data: Int32Array, transform: Transform, search: Box | undefined): void {
    const { repetitions } = this.layout;
    const effort = this.effortOf(data);
    const after = (at: number): number => at + SHAPE_HEADER + data[at];
    const ownBounds = (at: number): Box => boundsOfPoints(data, at + SHAPE_HEADER, after(at));
    const boundsAt = (at: number): Box => sweepBox(ownBounds(at), repetitions[data[at + 1]].spread);
    forEachEntry({ data, after, boundsAt }, search, (at) => {
      const bounds = ownBounds(at);
      const vertices = data[at] === 4 ? 4 : data[at] / 2;
      this.work += effort * (1 + (vertices >> 4));
      if (data[at + 1] === SINGLE) {
        if (this.opens(bounds, vertices, transform)) this.emit(data, at, bounds, transform);
      } else {
        this.members(repetitions[data[at + 1]], bounds, vertices, transform, (x, y) =>
          this.emit(data, at, bounds, compose(transform, IDENTITY, x, y)),
        );
      }
    });
  }

  private emit(data: Int32Array, at: number, bounds: Box, transform: Transform): void {
    const { xx, xy, yx, yy, x, y } = transform;
    const { left, bottom, right, top } = bounds;
    const isBox = data[at] === 4;
    const ring = isBox ? [left, bottom, right, bottom, right, top, left, top] : new Array<number>(data[at]);
    const source = isBox ? ring : data;
    const start = isBox ? 0 : at + SHAPE_HEADER;
    for (let i = 0; i < ring.length; i += 2) {
      const u = source[start + i];
      const v = source[start + i + 1];
      ring[i] = xx * u + xy * v + x;
      ring[i + 1] = yx * u + yy * v + y;
    }
    this.work += ring.length >> 3;
    this.visitor.shape(ring, placeBox(bounds, transform, x, y));
  }

  private instances(data: Int32Array, transform: Transform, search: Box | undefined): void {
    const { cells, orientations, repetitions } = this.layout;
    const place = (at: number, box: Box): Box =>
      placeBox(
        box,
        orientations[data[at + INSTANCE.orientation]],
        data[at + INSTANCE.x],
        data[at + INSTANCE.y],
      );
    const effort = this.effortOf(data);
    // The index serves every layer, so it holds the bounds over all of them.
    const boundsAt = (at: number): Box =>
      sweepBox(
        place(at, cells[data[at + INSTANCE.cell]].bounds ?? ORIGIN),
        repetitions[data[at + INSTANCE.repetition]].spread,
      );
    forEachEntry({ data, after: (at) => at + INSTANCE.size, boundsAt }, search, (at) => {
      this.work += effort;
      const child = cells[data[at + INSTANCE.cell]];
      const content = child.layers.get(this.layer);
      if (!content) return;
      const repetition = repetitions[data[at + INSTANCE.repetition]];
      const orientation = orientations[data[at + INSTANCE.orientation]];
      this.members(repetition, place(at, content.bounds), content.vertices, transform, (x, y) =>
        this.cell(
          child,
          compose(transform, orientation, data[at + INSTANCE.x] + x, data[at + INSTANCE.y] + y),
        ),
      );
    });
  }

  /** Halving a lattice finds the members near the region in logarithmic time, however it is skewed. */
  private members(
    { count, spread, members }: Repetition,
    bounds: Box,
    vertices: number,
    transform: Transform,
    visit: (x: number, y: number) => void,
  ): void {
    if (members instanceof Int32Array) {
      if (count > 1 && !this.opens(sweepBox(bounds, spread), count * vertices, transform)) return;
      const effort = count > 1 ? this.effortOf(members) : 1;
      for (let i = 0; i < members.length; i += 2) {
        this.work += effort;
        const moved = placeBox(bounds, IDENTITY, members[i], members[i + 1]);
        if (this.opens(moved, vertices, transform)) visit(members[i], members[i + 1]);
      }
      return;
    }
    const waiting = [wholeRange(members)];
    for (let range = waiting.pop(); range; range = waiting.pop()) {
      const copies = (range.lastColumn - range.firstColumn + 1) * (range.lastRow - range.firstRow + 1);
      const offsets = spreadOf(members, range);
      if (!this.opens(sweepBox(bounds, offsets), copies * vertices, transform)) continue;
      if (copies === 1) visit(offsets.left, offsets.bottom);
      else waiting.push(...halveRange(members, range));
    }
  }

  /** One pass over a list costs no more than reading it did, so a large flat file never counts as too much work. */
  private effortOf(list: Int32Array): number {
    if (this.scanned.has(list)) return 1;
    this.scanned.add(list);
    return 0;
  }

  private opens(bounds: Box, vertices: number, transform: Transform): boolean {
    const placed = placeBox(bounds, transform, transform.x, transform.y);
    if (!boxesTouch(placed, this.region)) return false;
    this.work += GROUP_WORK;
    return !this.visitor.group?.(placed, vertices, this.work);
  }
}

/** Visits one layer of a cell, descending only into the instances and array members that touch the region. */
export function walkLayer(
  layout: Layout,
  cell: Cell,
  layer: string,
  region: Box | undefined,
  visitor: Visitor,
): void {
  // The margin keeps rounding in the transforms from losing a shape on the border.
  const searched = sweepBox(region ?? cell.bounds ?? NOWHERE, {
    left: -0.01,
    bottom: -0.01,
    right: 0.01,
    top: 0.01,
  });
  new Walk(layout, layer, searched, visitor).cell(cell, IDENTITY);
}
