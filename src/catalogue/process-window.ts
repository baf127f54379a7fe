import { InputError, parseOrExplain } from '../core/errors';
import type { JobContext } from '../core/job';
import { rasterise } from '../geometry/spans';
import { placeGauges } from '../metrics/process-window/automatic-gauges';
import { cornersOf } from '../metrics/process-window/corners';
import { doseLimitsOf, overlap } from '../metrics/process-window/dose-limits';
import { fitWindow } from '../metrics/process-window/ellipse';
import { locateGauge, type GaugedTarget } from '../metrics/process-window/gauge';
import { measureMeef } from '../metrics/process-window/meef';
import { GaugeReader, type Profile } from '../metrics/process-window/profile';
import { matrixAxes, MAX_GAUGES, windowSettings } from '../metrics/process-window/settings';
import { gratingCdNm, pitchesFor } from '../metrics/process-window/through-pitch';
import type { Gauge, GaugeWindow, PlacedGauge, ProcessWindow } from '../metrics/process-window/types';
import { windowWarnings } from '../metrics/process-window/warnings';
import { AbbeImager, physicalOpticsOf } from '../optics/abbe';
import { finestPitchNm } from '../optics/model';
import { validateProcess } from '../optics/process';
import { clipWindow, placementWarnings } from './placement';
import type { Clip, MaskedClip } from './types';

export { windowSettings };
export type { Gauge, ProcessWindow };

export interface WindowRequest extends MaskedClip {
  /** Placed automatically if there are none. */
  readonly gauges?: readonly Gauge[];
  /** Values for `windowSettings`; the rest keep their defaults. */
  readonly settings?: Readonly<Record<string, unknown>>;
}

export interface WindowFrame {
  readonly iteration: number;
  readonly totalIterations: number;
  readonly stage: string;
}

export function gaugedTarget(clip: Clip): GaugedTarget {
  return { target: clip.target, window: clipWindow(clip), finestPitchNm: finestPitchNm(clip.process) };
}

function gaugesFor(clip: GaugedTarget, given: readonly Gauge[], automaticCount: number): PlacedGauge[] {
  if (given.length > MAX_GAUGES)
    throw new InputError(`There are ${given.length} gauges, above the limit of ${MAX_GAUGES}.`);
  return given.length > 0
    ? given.map((gauge, i) => locateGauge(gauge, i, clip))
    : placeGauges(clip, automaticCount);
}

function lineWidthFor(gauges: readonly PlacedGauge[], windowNm: number, chosenNm?: number): number {
  if (chosenNm !== undefined && chosenNm > windowNm)
    throw new InputError(`The line width (${chosenNm} nm) cannot be above the ${windowNm} nm window.`);
  const widths = gauges.filter(({ kind }) => kind === 'width');
  const narrowestNm = Math.min(...(widths.length > 0 ? widths : gauges).map((each) => each.targetCdNm));
  return chosenNm ?? Math.max(1, Math.round(narrowestNm));
}

/** Prints a mask through focus and dose, and measures its gauges. */
export async function* measureProcessWindow(
  request: WindowRequest,
  { signal }: JobContext = {},
): AsyncGenerator<WindowFrame, ProcessWindow, void> {
  const process = validateProcess(request.process);
  const optics = physicalOpticsOf(process, 'The focus axis of a process window');
  const settings = parseOrExplain(windowSettings, request.settings ?? {}, 'Settings of the process window');
  const { sourcePoints, meefAndPitch } = settings;
  const [cdTolerance, quotedLatitude] = [settings.cdTolerancePercent / 100, settings.latitudePercent / 100];
  const { focusNm, doses } = matrixAxes(settings, optics);
  const clip = gaugedTarget(request);
  const placed = gaugesFor(clip, request.gauges ?? [], settings.automaticGauges);
  const readers = placed.map((gauge) => new GaugeReader(gauge, process));
  const lineWidthNm = lineWidthFor(placed, process.windowNm, settings.lineWidthNm);
  const pitchesNm = meefAndPitch ? pitchesFor(lineWidthNm, process) : [];

  const imagedFocusNm = [...new Set([...focusNm, optics.defocusNm])];
  const totalIterations = imagedFocusNm.length + Number(meefAndPitch) + readers.length + pitchesNm.length;
  let iteration = 0;
  function* announce(stage: string): Generator<WindowFrame> {
    yield { iteration: iteration++, totalIterations, stage };
    signal?.throwIfAborted();
  }

  const imager = new AbbeImager(rasterise(request.mask, clip.window), process, sourcePoints);
  const profiles: Profile[][] = readers.map(() => []);
  for (const defocusNm of imagedFocusNm) {
    yield* announce('imaging through focus');
    const image = imager.at(defocusNm);
    readers.forEach((reader, i) => profiles[i].push(reader.profileIn(image, clip.window)));
  }

  if (meefAndPitch) yield* announce('biasing the mask');
  const meefs = meefAndPitch ? measureMeef({ ...request, process }, clip.window, readers, sourcePoints) : [];

  const gauges: GaugeWindow[] = [];
  for (const [i, reader] of readers.entries()) {
    yield* announce('fitting windows');
    const nominal = profiles[i][imagedFocusNm.indexOf(optics.defocusNm)];
    const throughFocus = profiles[i].slice(0, focusNm.length);
    gauges.push({
      ...reader.gauge,
      nominalCdNm: reader.cdNm(nominal, 1),
      nils: reader.nils(nominal),
      meef: meefs[i] ?? null,
      ...fitWindow(doseLimitsOf(reader, throughFocus, focusNm, cdTolerance), quotedLatitude),
      cdNm: throughFocus.map((profile) => doses.map((dose) => reader.cdNm(profile, dose))),
      nilsThroughFocus: throughFocus.map((profile) => reader.nils(profile)),
    });
  }

  const [verticalCdNm, horizontalCdNm]: (number | null)[][] = [[], []];
  for (const pitchNm of pitchesNm) {
    yield* announce('printing through pitch');
    verticalCdNm.push(gratingCdNm({ lineWidthNm, pitchNm, vertical: true }, process, sourcePoints));
    horizontalCdNm.push(gratingCdNm({ lineWidthNm, pitchNm, vertical: false }, process, sourcePoints));
  }

  const overlapped = fitWindow(overlap(gauges.map(({ limits }) => limits)), quotedLatitude);
  return {
    ...overlapped,
    focusNm,
    doses,
    cdTolerance,
    quotedLatitude,
    corners: cornersOf(process, optics),
    gauges,
    throughPitch: meefAndPitch ? { lineWidthNm, pitchesNm, verticalCdNm, horizontalCdNm } : null,
    warnings: [
      ...windowWarnings(overlapped, gauges, focusNm[1] - focusNm[0], optics),
      ...placementWarnings(request, request.mask, clip.window),
    ],
  };
}
