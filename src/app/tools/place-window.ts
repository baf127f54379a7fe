import { IconCrop } from '@tabler/icons-react';
import { windowOf, type DocumentPatch } from '../state/clip-document';
import { currentDocument, draftDocument, editDocument } from '../state/document';
import type { Tool, ToolPointer } from './tool';

export const windowTool: Tool = {
  id: 'window',
  label: 'Place window',
  key: 'W',
  icon: IconCrop,
  hint: 'Drag the simulated window into place. A double click centres it on the target again.',
  cursor: () => 'move',
  press(start) {
    const { x, y } = windowOf(currentDocument());
    const placed = ({ at }: ToolPointer): DocumentPatch => ({
      windowOrigin: { x: x + Math.round(at.x - start.at.x), y: y + Math.round(at.y - start.at.y) },
    });
    return {
      move: (pointer) => draftDocument(placed(pointer)),
      drop: (pointer) => editDocument(placed(pointer)),
    };
  },
  doubleClick() {
    if (currentDocument().windowOrigin) editDocument({ windowOrigin: undefined });
  },
};
