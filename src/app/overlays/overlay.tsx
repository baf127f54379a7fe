import type { ReactNode } from 'react';
import type { ScreenPoint, ScreenRect, Viewport } from '../canvas/camera';
import type { Scene } from '../canvas/scene';

/** An overlay returns SVG in screen pixels. It lies over the scene and takes no pointer events. */
export interface OverlayProps {
  readonly view: Viewport;
  readonly scene: Scene;
}

export function Rect({
  rect,
  className,
}: {
  readonly rect: ScreenRect;
  readonly className: string;
}): ReactNode {
  return <rect x={rect.left} y={rect.top} width={rect.width} height={rect.height} className={className} />;
}

export function Handle({ at, sizePx }: { readonly at: ScreenPoint; readonly sizePx: number }): ReactNode {
  const rect = { left: at.left - sizePx / 2, top: at.top - sizePx / 2, width: sizePx, height: sizePx };
  return <Rect rect={rect} className="handle" />;
}

/** The width of a digit in the tag's font, which sizes its plate without measuring. */
const CHARACTER_PX = 6.4;

/** A line of text on a plate, centred on a point. */
export function Tag({ at, text }: { readonly at: ScreenPoint; readonly text: string }): ReactNode {
  const width = CHARACTER_PX * text.length + 12;
  return (
    <g className="tag" transform={`translate(${at.left} ${at.top})`}>
      <rect x={-width / 2} y={-10} width={width} height={20} rx={4} />
      <text y={4}>{text}</text>
    </g>
  );
}
