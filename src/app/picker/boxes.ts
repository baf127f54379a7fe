import type { Box, Point } from '../../geometry/polygon';

export function overlapOf(a: Box, b: Box): Box | undefined {
  const [left, right] = [Math.max(a.left, b.left), Math.min(a.right, b.right)];
  const [bottom, top] = [Math.max(a.bottom, b.bottom), Math.min(a.top, b.top)];
  return left < right && bottom < top ? { left, bottom, right, top } : undefined;
}

/** In whole nanometres, and never empty. */
export function boxBetween(a: Point, b: Point): Box {
  const [left, bottom] = [Math.round(Math.min(a.x, b.x)), Math.round(Math.min(a.y, b.y))];
  const [right, top] = [Math.round(Math.max(a.x, b.x)), Math.round(Math.max(a.y, b.y))];
  return { left, bottom, right: Math.max(right, left + 1), top: Math.max(top, bottom + 1) };
}

export function movedBox({ left, bottom, right, top }: Box, dx: number, dy: number): Box {
  return { left: left + dx, bottom: bottom + dy, right: right + dx, top: top + dy };
}

export function squareAbout({ x, y }: Point, sideNm: number): Box {
  const [left, bottom] = [Math.round(x - sideNm / 2), Math.round(y - sideNm / 2)];
  return { left, bottom, right: left + sideNm, top: bottom + sideNm };
}
