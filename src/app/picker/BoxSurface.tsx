import { useRef, type PointerEvent, type ReactNode } from 'react';
import type { Box, Point } from '../../geometry/polygon';
import type { Viewport } from '../canvas/camera';
import { screenPointOf } from '../canvas/use-navigation';
import { boxBetween, movedBox } from './boxes';

interface Props {
  readonly view: Viewport;
  readonly box?: Box;
  /** Absent while the left button pans. */
  readonly onBox?: (box: Box) => void;
}

/** A shorter drag is a slipped click. */
const MIN_DRAG_PX = 3;
const HANDLE_PX = 8;

/** The clip's box over the preview. A drag moves it from inside, resizes it from a corner, or else draws a new one. */
export function BoxSurface({ view, box, onBox }: Props): ReactNode {
  const drag = useRef<{ readonly from: Point; readonly boxAt: (to: Point) => Box; moved: boolean }>(
    undefined,
  );
  const pointOf = (event: PointerEvent): Point => view.toLayout(screenPointOf(event.currentTarget, event));
  const pixelsBetween = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y) / view.nmPerPx;
  const corners: Point[] = box
    ? [box.left, box.right].flatMap((x) => [box.bottom, box.top].map((y) => ({ x, y })))
    : [];

  function gestureFrom(from: Point): (to: Point) => Box {
    const corner = corners.findIndex((each) => pixelsBetween(each, from) <= HANDLE_PX);
    if (corner >= 0) return (to) => boxBetween(corners[3 - corner], to);
    if (box && from.x > box.left && from.x < box.right && from.y > box.bottom && from.y < box.top) {
      return (to) => movedBox(box, Math.round(to.x - from.x), Math.round(to.y - from.y));
    }
    return (to) => boxBetween(from, to);
  }

  function press(event: PointerEvent): void {
    if (event.button !== 0 || !onBox) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const from = pointOf(event);
    drag.current = { from, boxAt: gestureFrom(from), moved: false };
  }

  function move(event: PointerEvent): void {
    if (!drag.current) return;
    const to = pointOf(event);
    drag.current.moved ||= pixelsBetween(drag.current.from, to) >= MIN_DRAG_PX;
    if (drag.current.moved) onBox?.(drag.current.boxAt(to));
  }

  const rect = box && view.toRect(box);
  return (
    <svg
      className="canvas-layer box-surface"
      aria-hidden
      data-draws={onBox !== undefined}
      onPointerDown={press}
      onPointerMove={move}
      onLostPointerCapture={() => (drag.current = undefined)}
    >
      {rect && (
        <>
          <path
            className="veil"
            d={`M0 0H${view.width}V${view.height}H0ZM${rect.left} ${rect.top}h${rect.width}v${rect.height}h${-rect.width}Z`}
          />
          <rect className="clip-box" x={rect.left} y={rect.top} width={rect.width} height={rect.height} />
        </>
      )}
      {corners.map((corner, i) => {
        const { left, top } = view.toScreen(corner);
        return <rect key={i} className="corner" x={left - 3} y={top - 3} width={6} height={6} />;
      })}
    </svg>
  );
}
