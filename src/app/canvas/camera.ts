import type { Box, Point } from '../../geometry/polygon';

/** The layout point at the centre, and the length across the view's shorter side. It suits a view of any size. */
export interface Camera extends Point {
  readonly spanNm: number;
  /** How far it may zoom out, for a view of more than a clip. */
  readonly maxSpanNm?: number;
}

/** CSS pixels from the view's top left corner. A `Point` is always in layout nanometres, y up. */
export interface ScreenPoint {
  readonly left: number;
  readonly top: number;
}

export interface ScreenRect extends ScreenPoint {
  readonly width: number;
  readonly height: number;
}

const [MIN_SPAN_NM, MAX_SPAN_NM] = [8, 1e6];
const clampSpan = (spanNm: number, maxSpanNm = MAX_SPAN_NM): number =>
  Math.min(maxSpanNm, Math.max(MIN_SPAN_NM, spanNm));

export function cameraOn({ left, bottom, right, top }: Box, margin: number): Camera {
  const spanNm = clampSpan(margin * Math.max(right - left, top - bottom));
  return { x: (left + right) / 2, y: (bottom + top) / 2, spanNm };
}

/** Magnifies by `factor`, keeping `anchor` where it is on screen. */
export function zoomed(camera: Camera, factor: number, anchor: Point = camera): Camera {
  const spanNm = clampSpan(camera.spanNm / factor, camera.maxSpanNm);
  const scale = spanNm / camera.spanNm;
  return {
    ...camera,
    x: anchor.x + (camera.x - anchor.x) * scale,
    y: anchor.y + (camera.y - anchor.y) * scale,
    spanNm,
  };
}

/** The largest of 1, 2, 5, 10, 20, … that does not exceed `limit`. */
export function roundLength(limit: number): number {
  const decade = 10 ** Math.floor(Math.log10(limit));
  return decade * ([5, 2].find((step) => step * decade <= limit) ?? 1);
}

/** A camera on a view of known size. */
export class Viewport {
  readonly nmPerPx: number;

  constructor(
    readonly camera: Camera,
    readonly width: number,
    readonly height: number,
  ) {
    this.nmPerPx = camera.spanNm / Math.max(1, Math.min(width, height));
  }

  toScreen({ x, y }: Point): ScreenPoint {
    return {
      left: this.width / 2 + (x - this.camera.x) / this.nmPerPx,
      top: this.height / 2 - (y - this.camera.y) / this.nmPerPx,
    };
  }

  toLayout({ left, top }: ScreenPoint): Point {
    return {
      x: this.camera.x + (left - this.width / 2) * this.nmPerPx,
      y: this.camera.y - (top - this.height / 2) * this.nmPerPx,
    };
  }

  /** Where a box lies on screen, grown by `paddingPx` on every side. */
  toRect({ left, bottom, right, top }: Box, paddingPx = 0): ScreenRect {
    const corner = this.toScreen({ x: left, y: top });
    return {
      left: corner.left - paddingPx,
      top: corner.top - paddingPx,
      width: (right - left) / this.nmPerPx + 2 * paddingPx,
      height: (top - bottom) / this.nmPerPx + 2 * paddingPx,
    };
  }
}
