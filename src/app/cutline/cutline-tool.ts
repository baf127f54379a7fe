import { IconChartArea } from '@tabler/icons-react';
import type { Point } from '../../geometry/polygon';
import type { Cutline } from '../../metrics/cutline';
import { distance, nearestOnSegment } from '../editor/ring';
import { octilinear } from '../editor/snap';
import { useView } from '../state/view';
import { REACH_PX, snapperFor, type Tool, type ToolPointer } from '../tools/tool';
import { setCutline, useCutline } from './cutline';

/** A line must cross edges to measure them, so it snaps to the grid only. */
const onGrid = (pointer: ToolPointer): Point => snapperFor(pointer, []).point(pointer.at);

function gripAt(
  { at, view }: ToolPointer,
  line = useCutline.getState().line,
): keyof Cutline | 'line' | undefined {
  if (!line) return undefined;
  const reaches = (point: Point): boolean => distance(point, at) <= REACH_PX * view.nmPerPx;
  if (reaches(line.to)) return 'to';
  if (reaches(line.from)) return 'from';
  return reaches(nearestOnSegment(at, line.from, line.to)) ? 'line' : undefined;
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
    const { from, to } = before && grip ? before : { from: origin, to: origin };
    return {
      move(pointer) {
        const at = onGrid(pointer);
        const seenFrom = (anchor: Point): Point => (pointer.shift ? octilinear(anchor, at) : at);
        if (grip === 'line') {
          const reached = seenFrom(origin);
          const moved = ({ x, y }: Point): Point => ({
            x: x + reached.x - origin.x,
            y: y + reached.y - origin.y,
          });
          setCutline({ from: moved(from), to: moved(to) });
        } else setCutline(grip === 'from' ? { from: seenFrom(to), to } : { from, to: seenFrom(from) });
      },
      // Not sooner, since opening the panel moves the canvas under the pointer.
      drop: () => useView.setState({ bottomTab: 'cutline' }),
      cancel: () => setCutline(before),
    };
  },
};
