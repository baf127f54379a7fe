import { useLayoutEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { Viewport, type Camera } from './camera';
import { drawShapes } from './draw-shapes';
import { FieldCanvas } from './FieldCanvas';
import type { LayerVisibility } from './layers';
import { usePalette } from './palette';
import { ScaleBar } from './ScaleBar';
import { geometryOf, type Scene } from './scene';
import { drawsInSoftware } from './software';
import { useNavigation } from './use-navigation';
import { useSize } from './use-size';
import './canvas.css';

interface Props {
  readonly label: string;
  /** A part of it is drawn again whenever it is another object. */
  readonly scene: Scene;
  readonly layers: LayerVisibility;
  readonly camera: Camera;
  readonly onCamera: (camera: Camera) => void;
  /** True unless the children use the left button themselves. */
  readonly leftButtonPans?: boolean;
  /** Fades the fields, which belong to an earlier state of the clip. */
  readonly stale?: boolean;
  /** A solver is running on this machine, so sharpness matters less than its time. */
  readonly hurried?: boolean;
  readonly children?: (view: Viewport) => ReactNode;
}

/** A read-only view of any scene, with pan, zoom and a scale bar. It fills its parent. */
export function ClipCanvas(props: Props): ReactNode {
  const { label, scene, layers, camera, onCamera, leftButtonPans = true, stale, hurried, children } = props;
  const [element, setElement] = useState<HTMLElement | null>(null);
  const { width, height } = useSize(element);
  const view = useMemo(() => new Viewport(camera, width, height), [camera, width, height]);
  const shapes = useRef<HTMLCanvasElement>(null);
  const drawn = useRef<readonly unknown[]>([]);
  const palette = usePalette();
  useNavigation(element, view, onCamera, leftButtonPans);

  useLayoutEffect(() => {
    // This hint keeps the canvas on the CPU, whose own rasteriser is far quicker than an emulated GPU.
    const pen = shapes.current?.getContext('2d', { willReadFrequently: drawsInSoftware() });
    const inputs = [view, layers, palette, ...geometryOf(scene)];
    if (!pen || inputs.every((input, i) => input === drawn.current[i])) return;
    drawn.current = inputs;
    pen.reset();
    pen.scale(devicePixelRatio, devicePixelRatio);
    drawShapes(pen, scene, view, layers, palette);
  }, [scene, view, layers, palette]);

  return (
    <div
      ref={setElement}
      className="canvas"
      role="group"
      aria-label={label}
      data-stale={stale || undefined}
      data-camera={`${camera.x} ${camera.y} ${camera.spanNm}`}
      style={{ background: palette.outside }}
    >
      <FieldCanvas scene={scene} view={view} layers={layers} coarse={hurried && drawsInSoftware()} />
      <canvas
        ref={shapes}
        className="canvas-layer"
        width={Math.round(width * devicePixelRatio)}
        height={Math.round(height * devicePixelRatio)}
      />
      {width > 0 && <ScaleBar view={view} />}
      {width > 0 && children?.(view)}
    </div>
  );
}
