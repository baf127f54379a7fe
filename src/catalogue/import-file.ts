import { inFile, InputError } from '../core/errors';
import { traceBitmap, type Bitmap, type ImageOrigin } from '../formats/bitmap';
import { isZip } from '../formats/contest-kernels';
import { isGlp, readGlp } from '../formats/glp';
import { isLayoutFile, readLayout } from '../formats/layout-file';
import { isNetpbm, readNetpbm } from '../formats/netpbm';
import { isPng } from '../formats/png/chunks';
import { readPng } from '../formats/png/read';
import { sniffText } from '../formats/text';
import { intersect } from '../geometry/boolean';
import type { ClipChoice } from '../geometry/layout/choice';
import { extractClip } from '../geometry/layout/clip';
import { boxPolygon, type Box, type Point, type Polygon } from '../geometry/polygon';
import type { Process } from '../optics/process';
import { imageOriginOf } from './export-source';
import { clipWindow } from './placement';
import { isProjectFile, readProject } from './project-file';
import type { Clip } from './types';

/** `layout` is GDSII or OASIS; `image` is PNG, PBM or PGM; a `zip` may hold kernels, and `json` a process. */
export type FileKind = 'layout' | 'glp' | 'image' | 'zip' | 'project' | 'json';

/** In a GLP file, `layer` names a level. */
export interface ImportOptions extends ClipChoice {
  /** Of an image target; 1 nm by default. An image mask's follows from the window. */
  readonly pixelNm?: number;
  /** By default the top, or the bottom under the contest model. */
  readonly imageOrigin?: ImageOrigin;
  /** Take an image's dark pixels as the shapes. */
  readonly invert?: boolean;
}

export interface ImportedShapes {
  readonly polygons: Polygon[];
  /** Set when a target is an image of the whole window. */
  readonly windowOrigin?: Point;
  /** Whole sentences that name the file. */
  readonly notices: string[];
}

const MIN_PIXEL_NM = 0.01;
const MAX_PIXEL_NM = 100_000;
const ORIGIN: Point = { x: 0, y: 0 };

export function recogniseFile(bytes: Uint8Array): FileKind | undefined {
  if (isLayoutFile(bytes)) return 'layout';
  if (isPng(bytes) || isNetpbm(bytes)) return 'image';
  if (isZip(bytes)) return 'zip';
  if (isProjectFile(bytes)) return 'project';
  if (sniffText(bytes).trimStart().startsWith('{')) return 'json';
  return isGlp(bytes) ? 'glp' : undefined;
}

export function cutTo(polygons: Polygon[], region?: Box): Polygon[] {
  return region ? intersect(polygons, [boxPolygon(region)]) : polygons;
}

function fromLayout(bytes: Uint8Array, options: ImportOptions): ImportedShapes {
  const layout = readLayout(bytes);
  const missing = layout.cells.filter(({ defined }) => !defined).length;
  return {
    polygons: layout.topCells.some(({ bounds }) => bounds) ? extractClip(layout, options) : [],
    notices: missing > 0 ? [`cells that are placed but never defined (${missing}) are taken as empty.`] : [],
  };
}

function fromGlp(bytes: Uint8Array, options: ImportOptions): ImportedShapes {
  const { polygons, snapped } = readGlp(bytes, options);
  const notices = snapped ? ['vertices off the 1 nm grid were snapped to it.'] : [];
  return { polygons: cutTo(polygons, options.region), notices };
}

function fromProject(bytes: Uint8Array, role: 'target' | 'mask', { region }: ImportOptions): ImportedShapes {
  const { clip } = readProject(bytes);
  const shapes = clip[role];
  return {
    polygons: cutTo([...(shapes ?? clip.target)], region),
    windowOrigin: region ? undefined : clip.windowOrigin,
    notices: shapes ? [] : ['the project has no mask, so its target serves as one.'],
  };
}

function fillsBorder({ width, rows }: Bitmap): boolean {
  const isEnd = (y: number): boolean => y === 0 || y === rows.length - 1;
  return rows.every((row, y) => row[0] === 0 && row[isEnd(y) ? 1 : row.length - 1] === width);
}

function readShapes(
  fileName: string,
  bytes: Uint8Array,
  role: 'target' | 'mask',
  options: ImportOptions,
  placeImage: (bitmap: Bitmap) => ImportedShapes,
): ImportedShapes {
  const read = (): ImportedShapes => {
    const kind = recogniseFile(bytes);
    if (kind === 'layout') return fromLayout(bytes, options);
    if (kind === 'glp') return fromGlp(bytes, options);
    if (kind === 'project') return fromProject(bytes, role, options);
    if (kind !== 'image') {
      const cause = bytes.length === 0 ? 'empty' : 'not GDSII, OASIS, GLP, PNG, PBM or PGM';
      throw new InputError(`the file is ${cause}.`);
    }
    const bitmap = (isPng(bytes) ? readPng : readNetpbm)(bytes, options.invert);
    const placed = placeImage(bitmap);
    if (fillsBorder(bitmap)) {
      placed.notices.push(
        'one shape covers the whole border of the image; if that is the background, invert it.',
      );
    }
    return { ...placed, polygons: cutTo(placed.polygons, options.region) };
  };
  const shapes = inFile(fileName, read);
  return { ...shapes, notices: shapes.notices.map((notice) => `${fileName}: ${notice}`) };
}

/** Reads a target from any format that holds shapes, and refuses an empty one. */
export function importTarget(
  fileName: string,
  bytes: Uint8Array,
  process: Process,
  options: ImportOptions = {},
): ImportedShapes {
  const shapes = readShapes(fileName, bytes, 'target', options, (bitmap) => {
    const { pixelNm = 1 } = options;
    if (!(pixelNm >= MIN_PIXEL_NM && pixelNm <= MAX_PIXEL_NM)) {
      throw new InputError(
        `the pixel size must be from ${MIN_PIXEL_NM} to ${MAX_PIXEL_NM} nm, not ${pixelNm}.`,
      );
    }
    const isWindow = [bitmap.width, bitmap.rows.length].every(
      (side) => Math.abs(side * pixelNm - process.windowNm) < 0.5,
    );
    return {
      polygons: traceBitmap(bitmap, pixelNm, imageOriginOf(process, options.imageOrigin), ORIGIN),
      windowOrigin: isWindow && !options.region ? ORIGIN : undefined,
      notices: isWindow || options.pixelNm ? [] : ['no pixel size was given, so a pixel is taken as 1 nm.'],
    };
  });
  if (shapes.polygons.length > 0) return shapes;
  const lack =
    recogniseFile(bytes) === 'image' ? `no ${options.invert ? 'dark' : 'bright'} pixels` : 'no shapes';
  throw new InputError(
    `${fileName}: the target is empty, with ${lack}${options.region ? ' in the region' : ''}.`,
  );
}

/** Reads a mask, or other shapes, in the coordinates of the clip's target. An image covers the clip's window. */
export function importMask(
  fileName: string,
  bytes: Uint8Array,
  clip: Clip,
  options: ImportOptions = {},
): ImportedShapes {
  const shapes = readShapes(fileName, bytes, 'mask', options, (bitmap) => {
    const [window, height] = [clipWindow(clip), bitmap.rows.length];
    if (bitmap.width !== height) {
      throw new InputError(
        `an image of the window must be square, but this is ${bitmap.width} × ${height} pixels.`,
      );
    }
    const pixelNm = window.sizeNm / height;
    const stretch = `its ${height} pixels cover the ${window.sizeNm} nm window, so each is ${Number(pixelNm.toFixed(4))} nm.`;
    return {
      polygons: traceBitmap(bitmap, pixelNm, imageOriginOf(clip.process, options.imageOrigin), window),
      notices: pixelNm === 1 ? [] : [stretch],
    };
  });
  if (shapes.polygons.length === 0) shapes.notices.push(`${fileName}: it holds no shapes.`);
  return shapes;
}
