import type { ReactNode } from 'react';
import { useEditor, usePointer } from '../state/editor';
import { brushWidthNm } from '../tools/brush';
import { Handle, type OverlayProps } from './overlay';

/** The polygon being drawn, the point where a press would land, and the brush's outline. */
export function SketchOverlay({ view }: OverlayProps): ReactNode {
  const { sketch, tool } = useEditor();
  const { at, snapped } = usePointer();
  const points = (snapped ? [...sketch, snapped] : sketch).map((point) => view.toScreen(point));
  const brush = tool === 'brush' && at && view.toScreen(at);
  return (
    <g>
      <polyline className="selected" points={points.map(({ left, top }) => `${left},${top}`).join(' ')} />
      {points.map((point, i) => (
        <Handle key={i} at={point} sizePx={5} />
      ))}
      {brush && (
        <circle className="frame" cx={brush.left} cy={brush.top} r={brushWidthNm(view) / view.nmPerPx / 2} />
      )}
    </g>
  );
}
