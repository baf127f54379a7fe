import { proxy } from 'comlink';
import { useEffect, useMemo } from 'react';
import { create } from 'zustand';
import type { WindowFrame } from '../../../catalogue/process-window';
import { InputError, messageOf } from '../../../core/errors';
import { cornersOf } from '../../../metrics/process-window/corners';
import { gaugeName } from '../../../metrics/process-window/gauge';
import { windowSettings } from '../../../metrics/process-window/settings';
import type { Gauge, ProcessWindow } from '../../../metrics/process-window/types';
import { EngineWorker } from '../../engine/engine-worker';
import { maskedClip, type ClipDocument } from '../../state/clip-document';
import { shown, useDocument } from '../../state/document';

interface Inputs {
  readonly document: ClipDocument;
  readonly settings: Readonly<Record<string, unknown>>;
}

/** It has a `window` or an `error`, or neither if it was cancelled. */
interface Outcome extends Inputs {
  readonly window?: ProcessWindow;
  readonly error?: string;
}

interface MeasurementState {
  /** The values that the user has set. */
  readonly settings: Inputs['settings'];
  /** The latest of each, which may lag behind the document. */
  readonly placement?: Inputs & {
    readonly gauges: readonly Gauge[];
    readonly faults: readonly (string | undefined)[];
  };
  readonly outcome?: Outcome;
  readonly progress?: WindowFrame;
}

export interface Measurement {
  /** Those of the document, or else the automatic ones. */
  readonly gauges: readonly Gauge[];
  /** Why each gauge that is left out measures nothing. */
  readonly faults: readonly (string | undefined)[];
  readonly status: 'measuring' | 'cancelled' | 'failed' | 'current';
  /** While measuring, it belongs to earlier inputs. */
  readonly window?: ProcessWindow;
  readonly error?: string;
}

/** A slider or a held arrow key changes the process many times a second. */
const SETTLE_MS = 150;
const NONE: readonly never[] = [];

export const useMeasurementState = create<MeasurementState>(() => ({ settings: {} }));
const worker = new EngineWorker('window');

/** The corners are only drawn on the window, so moving them needs no new images. */
const NOT_IMAGED = ['name', 'doseSpread', 'cornerDefocusNm'];

/** By value, because an edit validates the process and so renews every object in it. */
function sameImaging(a: unknown, b: unknown): boolean {
  if (a === b || !(a instanceof Object && b instanceof Object) || ArrayBuffer.isView(a)) return a === b;
  return Object.keys({ ...a, ...b }).every(
    (key) => NOT_IMAGED.includes(key) || sameImaging(Reflect.get(a, key), Reflect.get(b, key)),
  );
}

function sameGauging({ document: a }: Inputs, { document: b }: Inputs): boolean {
  return a.target === b.target && a.windowOrigin === b.windowOrigin && a.gauges === b.gauges;
}

function sameInputs(a: Inputs, b: Inputs): boolean {
  return (
    sameGauging(a, b) &&
    a.settings === b.settings &&
    a.document.mask === b.document.mask &&
    sameImaging(a.document.process, b.document.process)
  );
}

async function measure(inputs: Inputs, signal: AbortSignal): Promise<void> {
  const { document, settings } = inputs;
  const clip = maskedClip(document);
  const report = (state: Partial<MeasurementState>): void => {
    if (!signal.aborted) useMeasurementState.setState(state);
  };
  const interrupt = (): void => worker.terminate();
  signal.addEventListener('abort', interrupt);
  let outcome: Outcome;
  try {
    const window = await worker.call(async (service) => {
      const count = windowSettings.parse(settings).automaticGauges;
      const gauges = document.gauges?.length ? document.gauges : await service.automaticGauges(clip, count);
      const faults = await service.gaugeFaults(clip, gauges);
      report({ placement: { ...inputs, gauges, faults } });
      const sound = gauges.flatMap((gauge, i) =>
        faults[i] ? [] : [{ ...gauge, name: gaugeName(gauge, i) }],
      );
      if (sound.length === 0) throw new InputError('No gauge crosses a line or a space of the target.');
      const onProgress = proxy((progress: WindowFrame) => report({ progress }));
      return service.measure({ ...clip, gauges: sound, settings }, onProgress);
    });
    outcome = { ...inputs, window };
  } catch (error) {
    outcome = { ...inputs, error: messageOf(error) };
  }
  signal.removeEventListener('abort', interrupt);
  report({ outcome });
}

/** Returns what ends it. The job takes no messages while it works, so ending it early ends its worker. */
function startMeasuring(inputs: Inputs): () => void {
  const ended = new AbortController();
  const timer = setTimeout(() => void measure(inputs, ended.signal), SETTLE_MS);
  return () => {
    clearTimeout(timer);
    ended.abort();
    useMeasurementState.setState({ progress: undefined });
  };
}

export function cancelMeasurement(): void {
  const document = shown(useDocument.getState());
  useMeasurementState.setState(({ settings }) => ({ outcome: { document, settings } }));
}

export function retryMeasurement(): void {
  useMeasurementState.setState({ outcome: undefined });
}

/** The process window of the document, which is measured for as long as the caller is mounted. */
export function useMeasurement(): Measurement {
  const document = useDocument(shown);
  const settings = useMeasurementState((state) => state.settings);
  const placement = useMeasurementState((state) => state.placement);
  const outcome = useMeasurementState((state) => state.outcome);
  const inputs = useMemo(() => ({ document, settings }), [document, settings]);
  const settled = outcome !== undefined && sameInputs(outcome, inputs);
  useEffect(() => (settled ? undefined : startMeasuring(inputs)), [settled, inputs]);

  const { process } = document;
  const measured = outcome?.window;
  const window = useMemo(
    () =>
      measured && process.optics.kind === 'physical'
        ? { ...measured, corners: cornersOf(process, process.optics) }
        : undefined,
    [measured, process],
  );
  const placed = placement && sameGauging(placement, inputs) ? placement : undefined;
  const error = settled ? outcome.error : undefined;
  const ending = error ? 'failed' : measured ? 'current' : 'cancelled';
  return {
    gauges: document.gauges ?? placed?.gauges ?? NONE,
    faults: placed?.faults ?? NONE,
    status: settled ? ending : 'measuring',
    window,
    error,
  };
}
