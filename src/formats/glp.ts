import { InputError } from '../core/errors';
import { withoutHoles } from '../geometry/cut-lines';
import { boundingBox, polygonArea, snapNm, solid, type Polygon } from '../geometry/polygon';
import { decodeText, encodeText, lineNumberAt, parseDecimal, quoted, sniffText } from './text';

/** What a GDSII coordinate can hold at 1 nm, so that every clip can be exported. */
const MAX_COORDINATE_NM = 2 ** 31 - 1;
const MAX_VERTICES = 2_000_000;
const NM_PER_UNIT = new Map([
  ...['MICRON', 'MICRONS', 'UM', 'µM'.toUpperCase()].map((name) => [name, 1000] as const),
  ['NM', 1],
  ['MM', 1e6],
]);
const COMMENT = /\/\*[\s\S]*?(?:\*\/|$)|(?:#|\/\/).*/g;

export interface GlpChoice {
  readonly cell?: string;
  /** The name of a LEVEL, in either case. */
  readonly layer?: string;
}

export interface GlpLevel extends Required<GlpChoice> {
  readonly shapes: number;
}

export interface GlpClip {
  readonly polygons: Polygon[];
  /** Whether some vertex lay off the 1 nm grid. */
  readonly snapped: boolean;
}

interface Statement {
  readonly line: number;
  readonly keyword: string;
  readonly words: string[];
}

interface Shape {
  readonly cell: string;
  readonly level: string;
  readonly statement: Statement;
}

export function isGlp(bytes: Uint8Array): boolean {
  return /^[^\S\n]*(BEGIN|EQUIV|CNAME|RECT|PGON|ENDMSG)\b/im.test(sniffText(bytes));
}

function fail({ line }: Statement, cause: string): never {
  throw new InputError(`line ${line}: ${cause}.`);
}

function splitStatements(text: string): Statement[] {
  const code = text.replace(COMMENT, (comment, index: number) => {
    if (comment.startsWith('/*') && !comment.endsWith('*/')) {
      throw new InputError(`line ${lineNumberAt(text, index)}: this comment is never closed.`);
    }
    return comment.replace(/.+/g, ' ');
  });
  const statements: Statement[] = [];
  code.split('\n').forEach((content, index) => {
    const words = content.match(/\S+/g);
    if (!words) return;
    const previous = statements.at(-1);
    const continuesPolygon = previous?.keyword === 'PGON' && parseDecimal(words[0]) !== undefined;
    if (continuesPolygon) words.forEach((word) => previous.words.push(word));
    else statements.push({ line: index + 1, keyword: words[0].toUpperCase(), words: words.slice(1) });
  });
  return statements;
}

function readNumber(statement: Statement, word: string): number {
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(word)) {
    fail(statement, `the comma in ${quoted(word)} may mark thousands or decimals; drop it or write a point`);
  }
  return parseDecimal(word) ?? fail(statement, `${quoted(word)} is not a number`);
}

/** `EQUIV 1 1000 MICRON` says that one micron is 1000 units. */
function readNmPerUnit(statement: Statement): number {
  const [lengthWord, unitsWord, unitName, ...axisWords] = statement.words;
  if (!unitName) fail(statement, 'EQUIV needs two numbers and a unit, as in EQUIV 1 1000 MICRON');
  const [length, units] = [lengthWord, unitsWord].map((word) => readNumber(statement, word));
  if (length <= 0 || units <= 0) fail(statement, 'the numbers of EQUIV must be above zero');
  const nm = NM_PER_UNIT.get(unitName.toUpperCase());
  if (!nm) fail(statement, `the unit ${quoted(unitName)} is not MICRON, NM or MM`);
  const axes = axisWords.join('');
  if (!/^(\+?X,?\+?Y)?$/i.test(axes)) fail(statement, `the axes must be +X,+Y, not ${quoted(axes)}`);
  return (length * nm) / units;
}

/** In the file's units. */
function readOutline(statement: Statement): number[] {
  const values = statement.words.slice(2).map((word) => readNumber(statement, word));
  if (statement.keyword === 'PGON') {
    if (values.length >= 6 && values.length % 2 === 0) return values;
    fail(statement, `PGON needs three or more x y pairs after its level, but has ${values.length} numbers`);
  }
  if (values.length !== 4) {
    fail(statement, `RECT needs x, y, width and height after its level, but has ${values.length} numbers`);
  }
  const [x, y, width, height] = values;
  if (width < 0 || height < 0) fail(statement, 'the width and height of a RECT cannot be negative');
  return [x, y, x + width, y, x + width, y + height, x, y + height];
}

/** Only names that hold shapes count: real clips declare levels that they never use. */
function choose(shapes: Shape[], by: 'cell' | 'level', wanted: string | undefined): Shape[] {
  const names = [...new Set(shapes.map((shape) => shape[by]))];
  const options = names.slice(0, 20).map(quoted).join(', ') + (names.length > 20 ? ', …' : '');
  if (wanted === undefined) {
    if (names.length <= 1) return shapes;
    const choice = by === 'cell' ? 'cell' : 'layer';
    throw new InputError(`there are shapes in ${names.length} ${by}s, so choose a ${choice}: ${options}.`);
  }
  if (names.includes(wanted.toUpperCase())) return shapes.filter((s) => s[by] === wanted.toUpperCase());
  throw new InputError(
    `no ${by} named ${quoted(wanted)} has shapes${options && `; choose from ${options}`}.`,
  );
}

function parse(bytes: Uint8Array): { shapes: Shape[]; nmPerUnit: number } {
  const statements = splitStatements(decodeText(bytes));
  const shapes: Shape[] = [];
  let nmPerUnit: number | undefined;
  let [cell, awaitsEnd] = ['', false];
  for (const statement of statements) {
    const { keyword, words } = statement;
    if (keyword === 'RECT' || keyword === 'PGON') {
      shapes.push({ cell, level: (words[1] ?? '').toUpperCase(), statement });
    } else if (keyword === 'EQUIV') {
      const unit = readNmPerUnit(statement);
      if (unit !== (nmPerUnit ??= unit)) fail(statement, 'this EQUIV contradicts an earlier one');
    } else if (keyword === 'CELL') cell = (words[0] ?? '').toUpperCase();
    else if (keyword === 'BEGIN' || keyword === 'ENDMSG') awaitsEnd = keyword === 'BEGIN';
    else if (keyword !== 'CNAME' && keyword !== 'LEVEL') {
      fail(statement, `${quoted(keyword)} is not a GLP statement; shapes are RECT or PGON`);
    }
  }
  if (awaitsEnd) fail(statements[statements.length - 1], 'the file ends before ENDMSG, so it is cut short');
  return { shapes, nmPerUnit: nmPerUnit ?? 1 };
}

/** Each level of each cell that holds shapes, for offering the choice. */
export function glpLevels(bytes: Uint8Array): GlpLevel[] {
  const levels = new Map<string, GlpLevel>();
  for (const { cell, level: layer } of parse(bytes).shapes) {
    const key = `${cell} ${layer}`;
    levels.set(key, { cell, layer, shapes: (levels.get(key)?.shapes ?? 0) + 1 });
  }
  return [...levels.values()];
}

/** The shapes as they were drawn, unmerged. */
export function readGlp(bytes: Uint8Array, { cell, layer }: GlpChoice = {}): GlpClip {
  const { shapes, nmPerUnit } = parse(bytes);
  const outlines = new Map(shapes.map((shape) => [shape, readOutline(shape.statement)]));
  let [snapped, vertices] = [false, 0];
  const polygons = choose(choose(shapes, 'cell', cell), 'level', layer).map((shape) => {
    const outline = (outlines.get(shape) ?? []).map((value) => {
      const nm = Math.round(value * nmPerUnit * 1e6) / 1e6;
      if (!(Math.abs(nm) <= MAX_COORDINATE_NM)) {
        fail(shape.statement, `a coordinate lies beyond the limit of ±${MAX_COORDINATE_NM} nm`);
      }
      snapped ||= !Number.isInteger(nm);
      return snapNm(nm);
    });
    vertices += outline.length / 2;
    if (vertices > MAX_VERTICES)
      fail(shape.statement, `the clip passes the limit of ${MAX_VERTICES} vertices`);
    const repeatsStart = outline.length > 6 && outline[0] === outline.at(-2) && outline[1] === outline.at(-1);
    return solid(repeatsStart ? outline.slice(0, -2) : outline);
  });
  return { polygons: polygons.filter(hasExtent), snapped };
}

function hasExtent(polygon: Polygon): boolean {
  const box = boundingBox([polygon]);
  return box !== undefined && box.right > box.left && box.top > box.bottom;
}

function shapeLine(polygon: Polygon): string {
  const { left, bottom, right, top } = boundingBox([polygon]) ?? { left: 0, bottom: 0, right: 0, top: 0 };
  const [width, height] = [right - left, top - bottom];
  const isRectangle = polygon.outline.length === 8 && polygonArea(polygon) === width * height;
  return isRectangle
    ? `   RECT N M1  ${left} ${bottom} ${width} ${height}`
    : `   PGON N M1  ${polygon.outline.join(' ')}`;
}

/** One cell on level M1 in 1 nm units, a shape to a line, as the contest's tools expect. */
export function writeGlp(polygons: readonly Polygon[], cellName = 'TOP'): Uint8Array {
  const name = cellName.replace(/[^\w.$-]/g, '_') || 'TOP';
  const header = ['BEGIN', 'EQUIV  1  1000  MICRON  +X,+Y', `CNAME ${name}`, 'LEVEL M1', ''];
  const shapes = withoutHoles(polygons).map((ring) => shapeLine(solid(ring)));
  return encodeText([...header, `CELL ${name} PRIME`, ...shapes, 'ENDMSG', ''].join('\n'));
}
