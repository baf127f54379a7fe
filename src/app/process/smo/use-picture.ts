import { useMemo } from 'react';
import type { Source } from '../../../optics/source';
import type { SmoOverlays } from '../../../solvers/smo/types';
import { clipScene, frameScene, type Scene } from '../../canvas/scene';
import { useDocument } from '../../state/document';
import { useCurrentPrint } from '../../state/print';
import { useSmo } from './smo-run';

/** A source, and one clip under it. */
export interface SmoPicture {
  readonly name: string;
  readonly scene: Scene;
  /** Absent under imported kernels. */
  readonly source?: Source;
  readonly overlays?: SmoOverlays;
}

/** The run's last frame, or else clip `chosen` of the result, or else the document as it stands. */
export function useSmoPicture(chosen: number): SmoPicture {
  const { active, finished } = useSmo();
  const document = useDocument((state) => state.document);
  const print = useCurrentPrint()?.preview;
  return useMemo(() => {
    if (active?.frame) {
      const { name, clip } = active.clips[active.frame.clip];
      const { source, overlays } = active.frame;
      return {
        name,
        source,
        overlays,
        scene: frameScene({ ...clip, process: active.of.process }, active.frame),
      };
    }
    if (finished) {
      const { clipName, request, result } = finished.runs[chosen];
      const { source, overlays } = finished.result;
      return {
        name: clipName,
        source,
        overlays: overlays?.[chosen],
        scene: clipScene(request, result.mask, result),
      };
    }
    const { name, mask = [], process } = document;
    const source = process.optics.kind === 'physical' ? process.optics.source : undefined;
    return { name, source, scene: clipScene(document, mask, print) };
  }, [active, finished, chosen, document, print]);
}
