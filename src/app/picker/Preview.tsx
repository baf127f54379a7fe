import { ActionIcon, SegmentedControl } from '@mantine/core';
import { IconFocusCentered, IconZoomIn, IconZoomOut } from '@tabler/icons-react';
import { useLayoutEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import type { ClipChoice } from '../../geometry/layout/choice';
import type { Box } from '../../geometry/polygon';
import { Viewport, zoomed, type Camera } from '../canvas/camera';
import { usePalette } from '../canvas/palette';
import { ScaleBar } from '../canvas/ScaleBar';
import { useNavigation } from '../canvas/use-navigation';
import { useSize } from '../canvas/use-size';
import { boxBetween, overlapOf } from './boxes';
import { BoxSurface } from './BoxSurface';
import { drawPreview } from './draw-preview';
import { useAnswer } from './use-answer';
import type { LayoutWorker } from './use-layout-worker';

/** Shapes that the worker holds. Memoise it. */
export interface PreviewSubject {
  /** Absent for an image or a GLP file, whose shapes are all drawn at once. */
  readonly choice?: ClipChoice;
  readonly shapesNm: Box;
  /** What the view opens on. The view stays where it is for as long as this is the same object. */
  readonly frameNm: Box;
}

interface Props {
  readonly worker: LayoutWorker;
  readonly subject?: PreviewSubject;
  readonly box?: Box;
  readonly onBox: (box: Box) => void;
}

const MARGIN = 1.12;
const ZOOM_STEP = 1.6;
const NO_SHAPES = new Float64Array();

function fitted({ left, bottom, right, top }: Box, width: number, height: number): Camera {
  const nmPerPx =
    MARGIN * Math.max((right - left) / Math.max(1, width), (top - bottom) / Math.max(1, height));
  const spanNm = Math.max(1, nmPerPx * Math.min(width, height));
  return { x: (left + right) / 2, y: (bottom + top) / 2, spanNm, maxSpanNm: 8 * spanNm };
}

/** A layer of any size, with pan, zoom and the clip's box. The worker sends only what the view can show. */
export function Preview({ worker, subject, box, onBox }: Props): ReactNode {
  const [element, setElement] = useState<HTMLElement | null>(null);
  const { width, height } = useSize(element);
  const [moved, setMoved] = useState<{ readonly on?: Box; readonly camera: Camera }>();
  const [dragging, setDragging] = useState('box');
  const canvas = useRef<HTMLCanvasElement>(null);
  const palette = usePalette();
  const frameNm = subject?.frameNm;

  const view = useMemo(() => {
    const whole = frameNm ? fitted(frameNm, width, height) : { x: 0, y: 0, spanNm: 1000 };
    return new Viewport(moved && moved.on === frameNm ? moved.camera : whole, width, height);
  }, [moved, frameNm, width, height]);
  const setCamera = (camera: Camera): void => setMoved({ on: frameNm, camera });
  useNavigation(element, view, setCamera, dragging === 'pan');

  const askedView = subject?.choice && view;
  const ask = useMemo(() => {
    if (!subject) return undefined;
    const corner = (left: number, top: number) => askedView?.toLayout({ left, top });
    const [from, to] = [corner(-1, -1), corner((askedView?.width ?? 0) + 1, (askedView?.height ?? 0) + 1)];
    const region = from && to && overlapOf(boxBetween(from, to), subject.shapesNm);
    return async () => ({
      subject,
      packed:
        askedView && !region
          ? NO_SHAPES
          : await worker.call((layout) => layout.preview({ ...subject.choice, region })),
    });
  }, [worker, subject, askedView]);
  const { value, error, pending } = useAnswer(ask);
  const packed = value && value.subject === subject ? value.packed : NO_SHAPES;

  useLayoutEffect(() => {
    const pen = canvas.current?.getContext('2d');
    if (!pen) return;
    pen.reset();
    pen.scale(devicePixelRatio, devicePixelRatio);
    drawPreview(pen, packed, view, palette.mask);
  }, [packed, view, palette]);

  const buttons = [
    { label: 'Zoom in', Glyph: IconZoomIn, run: () => setCamera(zoomed(view.camera, ZOOM_STEP)) },
    { label: 'Zoom out', Glyph: IconZoomOut, run: () => setCamera(zoomed(view.camera, 1 / ZOOM_STEP)) },
    { label: 'Show all', Glyph: IconFocusCentered, run: () => setMoved(undefined) },
  ];
  return (
    <div className="picker-preview">
      <div className="row">
        <SegmentedControl
          size="xs"
          aria-label="What a drag does"
          value={dragging}
          onChange={setDragging}
          data={[
            { value: 'box', label: 'Box' },
            { value: 'pan', label: 'Pan' },
          ]}
        />
        <span className={error ? 'fault' : 'note'} style={{ flex: 1 }}>
          {error ?? 'The wheel zooms; the right button pans.'}
        </span>
        {buttons.map(({ label, Glyph, run }) => (
          <ActionIcon key={label} aria-label={label} title={label} onClick={run}>
            <Glyph size={16} />
          </ActionIcon>
        ))}
      </div>
      <div
        ref={setElement}
        className="canvas"
        role="group"
        aria-label="Preview"
        aria-busy={pending}
        data-camera={`${view.camera.x} ${view.camera.y} ${view.camera.spanNm}`}
        style={{ background: palette.window }}
      >
        <canvas
          ref={canvas}
          className="canvas-layer"
          width={Math.round(width * devicePixelRatio)}
          height={Math.round(height * devicePixelRatio)}
        />
        {subject && width > 0 && (
          <>
            <BoxSurface view={view} box={box} onBox={dragging === 'box' ? onBox : undefined} />
            <ScaleBar view={view} />
          </>
        )}
      </div>
    </div>
  );
}
