import { useRef, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import type { Point } from '../../../geometry/polygon';
import type { FreeformSource } from '../../../optics/freeform-source';
import type { Source } from '../../../optics/source';
import { usePalette } from '../../canvas/palette';
import { PUPIL_EXTENT } from '../PupilPlot';
import { SourceView } from '../SourceView';
import { painted, pixelCentre, type Brush } from './brush';
import { useSourcePoint } from './draft';

interface Props {
  readonly source: Source;
  /** Pixels across what is painted. */
  readonly size: number;
  readonly brush: Brush;
  /** The source as pixels, for a stroke to start from. */
  readonly onBegin: () => FreeformSource;
  readonly onDraft: (source: FreeformSource) => void;
  /** With no source, the stroke was given up. */
  readonly onEnd: (source?: FreeformSource) => void;
}

const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowDown: { x: 0, y: -1 },
  ArrowUp: { x: 0, y: 1 },
};
const AXIS = { x: 0, y: 0 };
const RIGHT_BUTTON = 2;

function sigmaAt({ clientX, clientY, currentTarget }: PointerEvent): Point {
  const { left, top, width, height } = currentTarget.getBoundingClientRect();
  return {
    x: PUPIL_EXTENT * ((2 * (clientX - left)) / width - 1),
    y: PUPIL_EXTENT * (1 - (2 * (clientY - top)) / height),
  };
}

const pointAt = (point?: Point): void => useSourcePoint.setState({ point });

function Cursor({ size, brush }: Pick<Props, 'size' | 'brush'>): ReactNode {
  const point = useSourcePoint((state) => state.point);
  const stroke = usePalette().target;
  if (!point) return null;
  const { x, y } = pixelCentre(point, size);
  return <circle cx={x} cy={y} r={Math.max(brush.radiusSigma, 1 / (size - 1))} stroke={stroke} />;
}

/** The source's map, painted with the pointer or the keyboard. */
export function SourceCanvas({ source, size, brush, onBegin, onDraft, onEnd }: Props): ReactNode {
  const stroke = useRef<{ source: FreeformSource; at: Point; brush: Brush }>(undefined);
  const brushFor = (erasing: boolean): Brush => (erasing ? { ...brush, brightness: 0 } : brush);

  function extendTo(at: Point): void {
    pointAt(at);
    if (!stroke.current) return;
    const { source: before, at: from, brush: held } = stroke.current;
    stroke.current = { source: painted(before, from, at, held), at, brush: held };
    onDraft(stroke.current.source);
  }

  function end(keep: boolean): void {
    const ended = stroke.current;
    stroke.current = undefined;
    if (ended) onEnd(keep ? ended.source : undefined);
  }

  function onPointerDown(event: PointerEvent): void {
    if (stroke.current || (event.button !== 0 && event.button !== RIGHT_BUTTON)) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const at = sigmaAt(event);
    stroke.current = { source: onBegin(), at, brush: brushFor(event.button === RIGHT_BUTTON) };
    extendTo(at);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Escape') return end(false);
    const [step, erases] = [ARROWS[event.key], ['Delete', 'Backspace'].includes(event.key)];
    const dabs = erases || [' ', 'Enter'].includes(event.key);
    if (stroke.current || event.ctrlKey || event.metaKey || !(step || dabs)) return;
    event.preventDefault();
    const from = pixelCentre(useSourcePoint.getState().point ?? AXIS, size);
    const { x, y } = step ?? AXIS;
    const to = pixelCentre({ x: from.x + (2 * x) / (size - 1), y: from.y + (2 * y) / (size - 1) }, size);
    pointAt(to);
    if (dabs || event.shiftKey) onEnd(painted(onBegin(), from, to, brushFor(erases)));
  }

  return (
    <SourceView
      source={source}
      area={{
        role: 'application',
        'aria-label': 'Source editor',
        'aria-description':
          'Arrow keys move the brush, Space paints, Shift with an arrow paints a line, and Delete erases.',
        tabIndex: 0,
        onPointerDown,
        onPointerMove: (event) => extendTo(sigmaAt(event)),
        onPointerUp: () => end(true),
        onPointerCancel: () => end(false),
        onPointerLeave: () => pointAt(),
        onBlur: () => pointAt(),
        onContextMenu: (event) => event.preventDefault(),
        onKeyDown,
      }}
    >
      <Cursor size={size} brush={brush} />
    </SourceView>
  );
}
