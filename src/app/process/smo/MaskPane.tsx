import { SegmentedControl } from '@mantine/core';
import { useMemo, useState, type ReactNode } from 'react';
import { boundingBox } from '../../../geometry/polygon';
import { windowBox, type Field } from '../../../geometry/window';
import { cameraOn, type Camera } from '../../canvas/camera';
import { ClipCanvas } from '../../canvas/ClipCanvas';
import { DEFAULT_LAYERS } from '../../canvas/layers';
import { Legend } from '../../canvas/Legend';
import { usePalette } from '../../canvas/palette';
import type { Scene } from '../../canvas/scene';
import { choicesOf } from '../../forms/fields';
import { Section } from '../../forms/Section';
import { ColourScale, ValueMap, type Values } from '../ValueMap';
import { useSmo } from './smo-run';
import type { SmoPicture } from './use-picture';

const OVERLAY_LABELS = { none: 'No overlay', hotspots: 'Hotspots', weights: 'Weights' };
const QUANTITIES = { hotspots: 'hotspot map', weights: 'loss weight' };

/** The overlay's own range becomes 0 to 1, so that the least weight leaves the mask clear. */
function stretched({ size, data }: Field): Values & { readonly low: number; readonly high: number } {
  const [low, high] = [Math.min, Math.max].map((pick) => data.reduce((a, b) => pick(a, b)));
  return { size, low, high, data: data.map((value) => (value - low) / (high - low || 1)) };
}

/** The user's pan and zoom hold for as long as the target is the same. */
function useCamera({ target, window }: Scene): [Camera, (camera: Camera) => void] {
  const [moved, setMoved] = useState<{ readonly target: Scene['target']; readonly camera: Camera }>();
  const { x, y, sizeNm } = window;
  const framed = useMemo(() => {
    const [box, whole] = [boundingBox(target), cameraOn(windowBox({ x, y, sizeNm }), 1.04)];
    const close = box && cameraOn(box, 1.4);
    return close && close.spanNm < whole.spanNm ? close : whole;
  }, [target, x, y, sizeNm]);
  return [moved?.target === target ? moved.camera : framed, (camera) => setMoved({ target, camera })];
}

export function MaskPane({
  picture: { name, scene, overlays },
}: {
  readonly picture: SmoPicture;
}): ReactNode {
  const [camera, onCamera] = useCamera(scene);
  const [layers, setLayers] = useState({ ...DEFAULT_LAYERS, epe: false });
  const [shown, setShown] = useState<keyof typeof OVERLAY_LABELS>('none');
  const hurried = useSmo(({ active }) => active?.order === 'run');
  const ink = usePalette().fail;
  const field = shown === 'none' ? undefined : overlays?.[shown];
  const values = useMemo(() => field && stretched(field), [field]);
  const label = (value: number): string => `${Number(value.toPrecision(3))}`;
  const detail = overlays ? (
    <SegmentedControl
      size="xs"
      aria-label="Overlay"
      transitionDuration={0}
      value={shown}
      data={choicesOf(OVERLAY_LABELS)}
      onChange={setShown}
    />
  ) : undefined;
  return (
    <Section title="Mask and print" action={detail}>
      <div className="smo-mask">
        <ClipCanvas label="Mask and print canvas" {...{ scene, layers, camera, onCamera, hurried }}>
          {(view) => (
            <>
              {values && (
                <div
                  className="smo-overlay"
                  data-testid="smo-overlay"
                  style={view.toRect(windowBox(scene.window))}
                >
                  <ValueMap values={values} positive={ink} />
                </div>
              )}
              <span className="smo-clip-name" data-testid="smo-clip-name">
                {name}
              </span>
            </>
          )}
        </ClipCanvas>
        <div className="smo-legends">
          {values && shown !== 'none' && (
            <ColourScale positive={ink} labels={[label(values.low), QUANTITIES[shown], label(values.high)]} />
          )}
          <Legend
            process={scene.process}
            layers={layers}
            onToggle={(id, visible) => setLayers({ ...layers, [id]: visible })}
          />
        </div>
      </div>
    </Section>
  );
}
