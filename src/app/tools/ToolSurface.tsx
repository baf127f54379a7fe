import type { MouseEvent, PointerEvent, ReactNode } from 'react';
import type { Viewport } from '../canvas/camera';
import { screenPointOf } from '../canvas/use-navigation';
import { usePointer } from '../state/editor';
import { beginGesture, endGesture, isGestureHeld, moveGesture } from './gesture';
import type { Tool, ToolPointer } from './tool';

interface Props {
  readonly view: Viewport;
  /** Absent while the left button pans. */
  readonly tool?: Tool;
}

/** Turns pointer events over the canvas into a tool's gestures. */
export function ToolSurface({ view, tool }: Props): ReactNode {
  const pointerOf = (event: MouseEvent): ToolPointer => ({
    at: view.toLayout(screenPointOf(event.currentTarget, event)),
    view,
    shift: event.shiftKey,
    alt: event.altKey,
    free: event.ctrlKey || event.metaKey,
  });

  function press(event: PointerEvent): void {
    if (event.button !== 0 || !event.isPrimary || !tool?.press) return;
    // A field that is being typed in commits first, so that the gesture starts from what it set.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    event.currentTarget.setPointerCapture(event.pointerId);
    const pointer = pointerOf(event);
    beginGesture(tool.press(pointer), pointer);
  }

  function move(event: PointerEvent<HTMLElement>): void {
    const pointer = pointerOf(event);
    usePointer.setState({ at: pointer.at, snapped: tool?.aim?.(pointer) });
    if (isGestureHeld()) moveGesture(pointer);
    else event.currentTarget.style.cursor = tool ? (tool.cursor?.(pointer) ?? 'crosshair') : 'inherit';
  }

  return (
    <div
      className="canvas-layer"
      onPointerDown={press}
      onPointerMove={move}
      onPointerUp={(event) => endGesture(pointerOf(event))}
      onPointerCancel={() => endGesture()}
      onPointerLeave={() => usePointer.setState({ at: undefined, snapped: undefined })}
      onDoubleClick={(event) => tool?.doubleClick?.(pointerOf(event))}
    />
  );
}
