import { IconFocusCentered } from '@tabler/icons-react';
import { useMemo, useState, type ReactNode } from 'react';
import type { Process } from '../../../optics/process';
import { ClipCanvas } from '../../canvas/ClipCanvas';
import { DEFAULT_LAYERS, LAYER_LABELS } from '../../canvas/layers';
import { IntensityScale, swatches } from '../../canvas/Legend';
import { usePalette } from '../../canvas/palette';
import { clipScene, type SceneImages } from '../../canvas/scene';
import { FIT_TARGET } from '../../commands/view';
import { CommandButton } from '../../shell/CommandButton';
import { maskedClip } from '../../state/clip-document';
import { useDocument } from '../../state/document';
import { useCurrentPrint } from '../../state/print';
import { setCamera, useView } from '../../state/view';
import { useLatest } from './use-latest';
import { liveWorker } from './worker';

/** The quick image is of one focus setting, so it has no PV band. */
const LAYERS = { ...DEFAULT_LAYERS, band: false, regions: false };
const FIT = { label: FIT_TARGET.label, run: FIT_TARGET.run };

interface Props {
  readonly process: Process;
  /** The process as far as it changes the image. */
  readonly imaged: Process;
}

/** Whichever came last, so that a drag begins from the image at rest and not from the end of the drag before. */
function useNewest(exact?: SceneImages, quick?: SceneImages): SceneImages | undefined {
  const [seen, setSeen] = useState({ exact, quick, newest: exact ?? quick });
  if (seen.exact === exact && seen.quick === quick) return seen.newest;
  const newest = exact ?? (quick === seen.quick ? seen.newest : quick);
  setSeen({ exact, quick, newest });
  return newest;
}

/** The kernels' image of the clip if they have caught up, and until then a quick sum over the source. */
export function LiveImage({ process, imaged }: Props): ReactNode {
  const document = useDocument((state) => state.document);
  const camera = useView((view) => view.camera);
  const marks = swatches(usePalette());
  const print = useCurrentPrint();
  const exact = imaged === document.process ? print?.preview : undefined;
  const quick = useLatest(
    useMemo(() => {
      const clip = { ...maskedClip(document), process: imaged };
      return exact ? undefined : () => liveWorker.call((optics) => optics.quickImage(clip));
    }, [document, imaged, exact]),
  );
  const images = useNewest(exact, quick.value);
  const scene = useMemo(
    () => ({ ...clipScene({ ...document, process }, document.mask ?? document.target), images }),
    [document, process, images],
  );
  return (
    <div className="live-image">
      <div className="live-canvas">
        <ClipCanvas
          label="Live image"
          {...{ scene, camera }}
          layers={LAYERS}
          stale={!exact && quick.error !== undefined}
          hurried={!exact}
          onCamera={setCamera}
        />
        <p className="card note live-status" role="status" data-testid="live-status">
          {exact ? 'From the kernels' : (quick.error ?? 'Quick image')}
        </p>
        <CommandButton className="live-fit" size={26} command={FIT} icon={IconFocusCentered} />
      </div>
      <div className="section live-legend">
        <div>
          {(['target', 'mask', 'print'] as const).map((id) => (
            <div key={id} className="row note">
              <svg width={20} height={12} fill="none" aria-hidden>
                {marks[id]}
              </svg>
              {LAYER_LABELS[id]}
            </div>
          ))}
        </div>
        <IntensityScale process={process} />
      </div>
    </div>
  );
}
