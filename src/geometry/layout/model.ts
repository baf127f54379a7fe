import type { Box, Point } from '../polygon';

// A layout as its file has it: hierarchical, in database units (dbu). It is plain data, so it can cross to a worker.

/** x′ = xx·x + xy·y and y′ = yx·x + yy·y: a mirror, a rotation and a magnification. */
export interface Orientation {
  readonly xx: number;
  readonly xy: number;
  readonly yx: number;
  readonly yy: number;
}

export interface Lattice {
  readonly columns: number;
  readonly rows: number;
  readonly columnStep: Point;
  readonly rowStep: Point;
}

/** The copies of an array. `members` is a lattice, or offsets as x0, y0, x1, y1, …; `spread` bounds the offsets. */
export interface Repetition {
  readonly count: number;
  readonly spread: Box;
  readonly members: Lattice | Int32Array;
}

/** The index in `Layout.repetitions` of what is not repeated. */
export const SINGLE = 0;

/** What lies on one layer once arrays and instances are expanded. */
export interface Content {
  readonly shapes: number;
  readonly vertices: number;
  /** Exact, except that it may be too large under instances at an angle that is no multiple of 90°. */
  readonly bounds: Box;
}

/**
 * Shapes that follow each other in the file. Each is a count of coordinates, a repetition's index and the
 * coordinates: four are a box's left, bottom, right and top, and more are a ring. Paths and circles are rings.
 */
export interface ShapeBlock extends Content {
  readonly data: Int32Array;
}
export const SHAPE_HEADER = 2;

export interface CellLayer extends Content {
  /** The cell's own shapes; the counts and bounds include those of its instances. */
  readonly blocks: readonly ShapeBlock[];
}

/** The fields of one entry of `Cell.instances`. Cell, orientation and repetition are indices into the layout. */
export const INSTANCE = { cell: 0, orientation: 1, repetition: 2, x: 3, y: 4, size: 5 } as const;

export interface Cell {
  readonly name: string;
  /** False for a cell that the file places but never defines, which counts as empty. */
  readonly defined: boolean;
  /** By "layer/datatype". */
  readonly layers: ReadonlyMap<string, CellLayer>;
  readonly instances: Int32Array;
  /** How often each child is placed, by its index, counting every member of an array. */
  readonly children: ReadonlyMap<number, number>;
  /** Over all layers; undefined for an empty cell. */
  readonly bounds: Box | undefined;
}

/** Records that were passed over because they have no area. */
export interface Skipped {
  texts: number;
  nodes: number;
  properties: number;
  /** The private XELEMENT and XGEOMETRY records of OASIS. */
  extensions: number;
}

export type LayoutFormat = 'gdsii' | 'oasis';

export interface Layout {
  readonly format: LayoutFormat;
  readonly dbuUm: number;
  readonly cells: readonly Cell[];
  /** The cells that no other places, sorted by name. */
  readonly topCells: readonly Cell[];
  readonly orientations: readonly Orientation[];
  readonly repetitions: readonly Repetition[];
  readonly skipped: Readonly<Skipped>;
}
