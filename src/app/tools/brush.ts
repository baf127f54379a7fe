import { IconBrush } from '@tabler/icons-react';
import type { Viewport } from '../canvas/camera';
import { distance } from '../editor/ring';
import { extendStroke } from '../editor/stroke';
import { useEditor } from '../state/editor';
import { adding } from './draw';
import type { Tool } from './tool';

const DEFAULT_BRUSH_PX = 28;

export function brushWidthNm(view: Viewport): number {
  return useEditor.getState().brushNm ?? Math.max(2, DEFAULT_BRUSH_PX * view.nmPerPx);
}

export const brushTool: Tool = {
  id: 'brush',
  label: 'Brush',
  key: 'B',
  icon: IconBrush,
  hint: 'Drag to paint. It suits priority regions and fences, and works on any layer.',
  press(start) {
    const widthNm = brushWidthNm(start.view);
    let last = start.at;
    let stroke = extendStroke([], last, last, widthNm);
    const gesture = adding(({ at }) => {
      // Shorter steps would add vertices without changing the shape.
      if (distance(last, at) >= widthNm / 4) [stroke, last] = [extendStroke(stroke, last, at, widthNm), at];
      return stroke;
    });
    return { ...gesture, click: gesture.drop };
  },
};
