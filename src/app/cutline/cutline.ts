import { create } from 'zustand';
import { boundingBox } from '../../geometry/polygon';
import { windowBox } from '../../geometry/window';
import type { Cutline } from '../../metrics/cutline';
import { windowOf } from '../state/clip-document';
import { currentDocument } from '../state/document';

export const useCutline = create<{ readonly line?: Cutline }>(() => ({}));

/** As a share of the window, so that the outermost edges have some image beyond them. */
const OVERHANG = 0.05;

export function setCutline(line?: Cutline): void {
  useCutline.setState({ line });
}

/** Lays the line through the middle of the target. */
export function cutAcross(direction: 'horizontal' | 'vertical'): void {
  const frame = windowOf(currentDocument());
  const { left, bottom, right, top } = boundingBox(currentDocument().target) ?? windowBox(frame);
  const [x, y, overNm] = [(left + right) / 2, (bottom + top) / 2, OVERHANG * frame.sizeNm].map(Math.round);
  setCutline(
    direction === 'horizontal'
      ? { from: { x: left - overNm, y }, to: { x: right + overNm, y } }
      : { from: { x, y: bottom - overNm }, to: { x, y: top + overNm } },
  );
}
