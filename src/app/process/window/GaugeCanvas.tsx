import { useMemo, useState, type ReactNode } from 'react';
import { boundingBox, type Polygon } from '../../../geometry/polygon';
import { windowBox } from '../../../geometry/window';
import { cameraOn, type Camera } from '../../canvas/camera';
import { ClipCanvas } from '../../canvas/ClipCanvas';
import { DEFAULT_LAYERS } from '../../canvas/layers';
import { Legend } from '../../canvas/Legend';
import { clipScene } from '../../canvas/scene';
import { useDocument } from '../../state/document';
import { useCurrentPrint } from '../../state/print';
import type { GaugeList } from './gauge-list';
import { GaugeSurface } from './GaugeSurface';

/** Without the marks and fills that would compete with the gauges. */
const QUIET_LAYERS = {
  ...DEFAULT_LAYERS,
  band: false,
  epe: false,
  violations: false,
  regions: false,
  aerial: false,
};
const FRAME_MARGIN = 1.35;

export function GaugeCanvas({ list }: { readonly list: GaugeList }): ReactNode {
  const document = useDocument((state) => state.document);
  const print = useCurrentPrint();
  const { target } = document;
  const scene = useMemo(
    () => clipScene(document, document.mask ?? document.target, print?.evaluation ?? print?.preview),
    [document, print],
  );
  const [layers, setLayers] = useState(QUIET_LAYERS);
  const [moved, setMoved] = useState<{ camera: Camera; over: readonly Polygon[] }>();
  const framed = useMemo(
    () => cameraOn((!document.windowOrigin && boundingBox(target)) || windowBox(scene.window), FRAME_MARGIN),
    [document.windowOrigin, target, scene.window],
  );
  return (
    <div className="window-canvas">
      <ClipCanvas
        label="Gauge canvas"
        scene={scene}
        layers={layers}
        camera={moved?.over === target ? moved.camera : framed}
        onCamera={(camera) => setMoved({ camera, over: target })}
        leftButtonPans={false}
      >
        {(view) => <GaugeSurface view={view} list={list} />}
      </ClipCanvas>
      <Legend
        folded
        process={scene.process}
        layers={layers}
        onToggle={(layer, visible) => setLayers({ ...layers, [layer]: visible })}
      />
    </div>
  );
}
