import { z } from 'zod';
import { InputError } from '../../core/errors';
import { randomInteger, type Random } from '../../core/random';
import { merge } from '../boolean';
import { boxPolygon, polygonArea, type Box, type Polygon } from '../polygon';
import { countWithin, defineGenerator, direction, lengthNm, orient } from './generator';

const percent = (
  value: number,
  least: number,
  title: string,
  description: string,
): z.ZodDefault<z.ZodNumber> =>
  z.number().min(least).max(100).default(value).meta({ title, description, unit: '%' });

const parameters = z.strictObject({
  extentNm: lengthNm(1200, 'Extent', 'Side of the square to fill'),
  widthNm: lengthNm(65, 'Minimum width', 'Width of most wires'),
  maxWidthNm: lengthNm(110, 'Maximum width', 'Width of the widest wires'),
  spaceNm: lengthNm(65, 'Minimum space', 'Least distance between any two edges or corners'),
  minAreaNm2: z.number().min(0).max(1e10).default(10_000).meta({
    title: 'Minimum area',
    description: 'Smallest shape',
    unit: 'nm²',
  }),
  densityPercent: percent(30, 1, 'Density', 'Wires are added until they cover this share, or no more fit'),
  bendPercent: percent(50, 0, 'Bends', 'Chance of a jog or a branch at each joint of a wire'),
  direction,
});
type Settings = z.output<typeof parameters>;

const MAX_TRACKS = 400;
const TRIES_PER_CROSSING = 4;
const MIN_TRIES = 500;

export const metal = defineGenerator({
  id: 'metal',
  title: 'Random metal',
  summary:
    'Wires on tracks, with jogs, L and T shapes and mixed widths, that obey width, space and area rules',
  parameters,
  scaledTo: (halfPitchNm, extentNm) => ({
    extentNm,
    widthNm: halfPitchNm,
    maxWidthNm: Math.round(1.7 * halfPitchNm),
    spaceNm: halfPitchNm,
    minAreaNm2: Math.round(2.4 * halfPitchNm ** 2),
  }),
  draw(settings, random) {
    const { extentNm, widthNm, maxWidthNm, spaceNm, minAreaNm2, densityPercent } = settings;
    if (maxWidthNm < widthNm) {
      throw new InputError(
        `The maximum width (${maxWidthNm} nm) cannot be below the minimum (${widthNm} nm).`,
      );
    }
    const tracks = countWithin(extentNm, widthNm, widthNm + spaceNm);
    if (tracks > MAX_TRACKS) {
      throw new InputError(
        `An extent of ${extentNm} nm holds ${tracks} tracks, above the limit of ${MAX_TRACKS}.`,
      );
    }
    const wires = tracks < 2 ? [] : fill(settings, tracks, (extentNm ** 2 * densityPercent) / 100, random);
    if (wires.length === 0) {
      throw new InputError(
        `No wire ${widthNm} nm wide with an area of ${minAreaNm2} nm² was found to fit an extent of ${extentNm} nm; enlarge the extent or lower the minimum area.`,
      );
    }
    return orient(wires, settings.direction);
  },
});

function fill(settings: Settings, tracks: number, wantedNm2: number, random: Random): Polygon[] {
  const placed = new PlacedBoxes(settings);
  const wires: Polygon[] = [];
  const tries = Math.max(MIN_TRIES, TRIES_PER_CROSSING * tracks ** 2);
  for (let i = 0, coveredNm2 = 0; i < tries && coveredNm2 < wantedNm2; i++) {
    const boxes = proposeWire(settings, tracks, random);
    if (boxes.length === 0 || !boxes.every((box) => placed.hasRoomFor(box))) continue;
    const [wire] = merge(boxes.map(boxPolygon));
    if (polygonArea(wire) < settings.minAreaNm2) continue;
    for (const box of boxes) placed.add(box);
    wires.push(wire);
    coveredNm2 += polygonArea(wire);
  }
  return wires;
}

const WIDE_SHARE = 0.25;
const MAX_RUNS = 3;
const MAX_RUN_PITCHES = 5;
const MAX_BRANCH_PITCHES = 3;

/**
 * A wire runs from left to right between crossings of the track grid, and at each joint may jog or send out a
 * branch. Joints are a width and a space apart at least, so a wire cannot break a rule with itself.
 */
function proposeWire(settings: Settings, tracks: number, random: Random): Box[] {
  const { widthNm, maxWidthNm, spaceNm, minAreaNm2, bendPercent } = settings;
  const pitchNm = widthNm + spaceNm;
  const wireNm = random() < WIDE_SHARE ? randomInteger(random, widthNm, maxWidthNm) : widthNm;
  const shortestRun = Math.ceil((wireNm + spaceNm) / pitchNm);
  const longestRun = shortestRun + MAX_RUN_PITCHES - 1 + Math.floor(minAreaNm2 / (wireNm * pitchNm));
  const edgeNm = (track: number): number => track * pitchNm - ((wireNm - widthNm) >> 1);
  const boxes: Box[] = [];
  const connect = (x0: number, y0: number, x1: number, y1: number): void => {
    const [bottom, top] = [edgeNm(Math.min(y0, y1)), edgeNm(Math.max(y0, y1)) + wireNm];
    boxes.push({ left: edgeNm(x0), bottom, right: edgeNm(x1) + wireNm, top });
  };
  // Starting before the first crossing makes the left border as busy as the right one.
  let x = Math.max(0, randomInteger(random, -2, tracks - 2));
  let y = randomInteger(random, 0, tracks - 1);
  for (let runs = randomInteger(random, 1, MAX_RUNS); ; runs--) {
    if (100 * random() < bendPercent) {
      const side = random() < 0.5 ? -1 : 1;
      const isJog = random() < 0.5;
      const pitches = isJog ? 1 : randomInteger(random, 1, MAX_BRANCH_PITCHES);
      const end = Math.min(tracks - 1, Math.max(0, y + side * pitches));
      if (end !== y) connect(x, y, x, end);
      if (isJog) y = end;
    }
    const next = Math.min(tracks - 1, x + randomInteger(random, shortestRun, longestRun));
    if (runs === 0 || next - x < shortestRun) return boxes;
    connect(x, y, next, y);
    x = next;
  }
}

/** The boxes of the wires so far, filed under every cell that their keep-out zone touches. */
class PlacedBoxes {
  private readonly cells = new Map<number, Box[]>();
  private readonly settings: Settings;

  constructor(settings: Settings) {
    this.settings = settings;
  }

  hasRoomFor(box: Box): boolean {
    const { extentNm, spaceNm } = this.settings;
    if (Math.min(box.left, box.bottom) < 0 || Math.max(box.right, box.top) > extentNm) return false;
    const isClear = (other: Box): boolean =>
      Math.max(
        other.left - box.right,
        box.left - other.right,
        other.bottom - box.top,
        box.bottom - other.top,
      ) >= spaceNm;
    return this.cellsOf(box, 0).every((cell) => this.cells.get(cell)?.every(isClear) ?? true);
  }

  add(box: Box): void {
    for (const cell of this.cellsOf(box, this.settings.spaceNm)) {
      this.cells.set(cell, [...(this.cells.get(cell) ?? []), box]);
    }
  }

  private cellsOf({ left, bottom, right, top }: Box, marginNm: number): number[] {
    const cellNm = MAX_RUN_PITCHES * (this.settings.widthNm + this.settings.spaceNm);
    const indexOf = (nm: number): number => Math.max(0, Math.floor(nm / cellNm));
    const cells: number[] = [];
    for (let row = indexOf(bottom - marginNm); row <= indexOf(top + marginNm); row++) {
      for (let column = indexOf(left - marginNm); column <= indexOf(right + marginNm); column++) {
        cells.push(row * MAX_TRACKS + column);
      }
    }
    return cells;
  }
}
