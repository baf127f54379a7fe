import type { ReactNode } from 'react';
import { Handle, Tag, type OverlayProps } from '../overlays/overlay';
import { useEditor } from '../state/editor';
import { useView } from '../state/view';
import { useCutline } from './cutline';

const LABEL_OFFSET_PX = 20;

/** Shown only with its tool or its plot, so that a forgotten line does not clutter the canvas. */
export function CutlineOverlay({ view }: OverlayProps): ReactNode {
  const line = useCutline((state) => state.line);
  const plotted = useView(({ bottomTab }) => bottomTab === 'cutline');
  const held = useEditor(({ tool }) => tool === 'cutline');
  if (!line || !(plotted || held)) return null;
  const [a, b] = [view.toScreen(line.from), view.toScreen(line.to)];
  const angle = Math.atan2(b.top - a.top, b.left - a.left);
  const beyond = ({ left, top }: typeof a, px: number): typeof a => ({
    left: left + px * Math.cos(angle),
    top: top + px * Math.sin(angle),
  });
  return (
    <g data-testid="cutline">
      <path d={`M${a.left} ${a.top}L${b.left} ${b.top}`} stroke="var(--panel)" strokeWidth={3.5} />
      <path d={`M${a.left} ${a.top}L${b.left} ${b.top}`} className="ruler" strokeDasharray="7 3" />
      <Handle at={a} sizePx={7} />
      <Handle at={b} sizePx={7} />
      <Tag at={beyond(a, -LABEL_OFFSET_PX)} text="A" />
      <Tag at={beyond(b, LABEL_OFFSET_PX)} text="B" />
    </g>
  );
}
