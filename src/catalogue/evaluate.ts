import { InputError } from '../core/errors';
import { includeFarEdges, rasterise, type Spans } from '../geometry/spans';
import type { Field } from '../geometry/window';
import { checkMaskRules } from '../metrics/mask-rules';
import { scorePrint } from '../metrics/print';
import { placeProbes } from '../metrics/probes';
import { fractureMask } from '../metrics/shots';
import { exactAerialImage } from '../optics/aerial';
import { bandLimitedMask } from '../optics/band-limited-mask';
import { expose, type Corner } from '../optics/exposure';
import { buildModel, type LithoModel } from '../optics/model';
import { AerialImage } from '../optics/resist';
import { clipWindow, fittingWindowNm, placementWarnings } from './placement';
import type { Evaluation, KernelSummary, MaskedClip, PrintPreview } from './types';

export { fittingWindowNm };

const SHOT_GRID_NM = 1;
/** 256 MB of float32. */
const MAX_IMAGE_SIZE = 8192;

function rasteriseMask(clip: MaskedClip): Spans {
  return rasterise(clip.mask, clipWindow(clip));
}

/** How the mask prints and scores. An empty target is fine here, since that is how a drawing starts. */
export function previewPrint(clip: MaskedClip): PrintPreview {
  return previewOf(clip, buildModel(clip.process), rasteriseMask(clip));
}

export function kernelSummary({ nominal, defocused }: LithoModel): KernelSummary {
  return {
    counts: [nominal.socs.weights.length, defocused.socs.weights.length],
    orders: nominal.kernels.orders,
    capturedEnergy:
      nominal.capturedEnergy &&
      defocused.capturedEnergy &&
      Math.min(nominal.capturedEnergy, defocused.capturedEnergy),
  };
}

function previewOf(clip: MaskedClip, model: LithoModel, mask: Spans): PrintPreview {
  const window = clipWindow(clip);
  const exact = rasterise(clip.target, window);
  const target = clip.raster === 'inclusive' ? includeFarEdges(exact) : exact;
  const exposure = expose(mask, model);
  const { metrics, probes } = scorePrint(
    target,
    placeProbes(clip.target, target, window, model.process.epeSpacingNm),
    exposure,
    model.process,
  );
  return {
    window,
    metrics,
    probes: probes.map((probe) => ({ ...probe, x: probe.x + window.x, y: probe.y + window.y })),
    aerial: exposure.aerial.samples,
    defocusedAerial: exposure.defocusedAerial.samples,
    kernels: kernelSummary(model),
    warnings: placementWarnings(clip, clip.mask, window),
  };
}

/** `previewPrint` with the shots and the mask rules. `merged` says that no two polygons of the mask touch. */
export function evaluateMask(clip: MaskedClip, { merged = false } = {}): Evaluation {
  const [model, mask] = [buildModel(clip.process), rasteriseMask(clip)];
  const preview = previewOf(clip, model, mask);
  const shots = fractureMask(clip.mask, preview.window, SHOT_GRID_NM, mask);
  const violations = checkMaskRules(clip.mask, clip.process.rules, { merged });
  const metrics = {
    ...preview.metrics,
    shots: shots.length,
    shotGridNm: SHOT_GRID_NM,
    ruleViolations: violations.length,
  };
  return { ...preview, metrics, shots, violations };
}

/** What prints at each process corner, on the window's 1 nm grid. */
export function printSpans(clip: MaskedClip): Readonly<Record<Corner, Spans>> {
  const model = buildModel(clip.process);
  return expose(rasteriseMask(clip), model).prints;
}

/** The aerial image at the pixel centres of a `size` × `size` grid over the window. */
export function simulateAerial(
  clip: MaskedClip,
  size: number,
  focus: 'nominal' | 'defocused' = 'nominal',
): Field {
  if (!Number.isInteger(size) || size < 1 || size > MAX_IMAGE_SIZE) {
    throw new InputError(
      `An image must be a whole number of pixels across, from 1 to ${MAX_IMAGE_SIZE}, not ${size}.`,
    );
  }
  const {
    [focus]: { kernels },
    process,
  } = buildModel(clip.process);
  const samples = exactAerialImage(bandLimitedMask(rasteriseMask(clip), kernels.orders), kernels, process);
  return new AerialImage(samples, clip.process.windowNm).sampledOn(size);
}
