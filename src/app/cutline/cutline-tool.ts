import { IconChartArea } from '@tabler/icons-react';
import type { Point } from '../../geometry/polygon';
import { draggedLine, gripOn, type Grip } from '../editor/drag-line';
import { useView } from '../state/view';
import { REACH_PX, snapperFor, type Tool, type ToolPointer } from '../tools/tool';
import { setCutline, useCutline } from './cutline';

/** A line must cross edges to measure them, so it snaps to the grid only. */
const onGrid = (pointer: ToolPointer): Point => snapperFor(pointer, []).point(pointer.at);

function gripAt({ at, view }: ToolPointer, line = useCutline.getState().line): Grip | undefined {
  return line && gripOn(line, at, REACH_PX * view.nmPerPx);
}

export const cutlineTool: Tool = {
  id: 'cutline',
  label: 'Cutline',
  key: 'C',
  icon: IconChartArea,
  hint: 'Drag a line to plot the intensity along it; then drag it or its ends. Shift keeps to 45°.',
  cursor: (pointer) => (gripAt(pointer) ? 'move' : 'crosshair'),
  aim: onGrid,
  press(start) {
    const [{ line: before }, grip, origin] = [useCutline.getState(), gripAt(start), onGrid(start)];
    const line = before && grip ? before : { from: origin, to: origin };
    return {
      move: (pointer) => setCutline(draggedLine(line, grip ?? 'to', origin, onGrid(pointer), pointer.shift)),
      // Not sooner, since opening the panel moves the canvas under the pointer.
      drop: () => useView.setState({ bottomTab: 'cutline' }),
      cancel: () => setCutline(before),
    };
  },
};
