import { IconRulerMeasure } from '@tabler/icons-react';
import type { Point } from '../../geometry/polygon';
import { octilinear } from '../editor/snap';
import { currentDocument } from '../state/document';
import { useEditor } from '../state/editor';
import { useView } from '../state/view';
import { snapperFor, type Tool, type ToolPointer } from './tool';

/** A ruler catches the mask's edges too, whichever layer is being edited. */
function rulerEnd(pointer: ToolPointer): Point {
  const { target, mask = [] } = currentDocument();
  return snapperFor(pointer, useView.getState().layers.mask ? [...target, ...mask] : target).point(
    pointer.at,
  );
}

export const rulerTool: Tool = {
  id: 'ruler',
  label: 'Ruler',
  key: 'K',
  icon: IconRulerMeasure,
  hint: 'Drag to measure. Shift keeps to 45°; Shift+K clears all rulers.',
  aim: rulerEnd,
  press(start) {
    const [from, { rulers }] = [rulerEnd(start), useEditor.getState()];
    return {
      move(pointer) {
        const to = rulerEnd(pointer);
        useEditor.setState({ rulers: [...rulers, [from, pointer.shift ? octilinear(from, to) : to]] });
      },
      cancel: () => useEditor.setState({ rulers }),
    };
  },
};
