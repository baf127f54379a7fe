import { useEffect, useState } from 'react';
import { create } from 'zustand';
import type { ProcessWindow } from '../../../catalogue/process-window';
import type { SmoFrame } from '../../../catalogue/smo';
import type { Clip } from '../../../catalogue/types';
import { messageOf } from '../../../core/errors';
import type { PrintMetrics } from '../../../metrics/types';
import type { Process } from '../../../optics/process';
import { EngineWorker } from '../../engine/engine-worker';
import { useSmo, type ActiveSmo, type FinishedSmo } from './smo-run';

/** What is known so far of one mask under one source. A `fault` says why no more will come. */
export interface Measured {
  readonly metrics?: PrintMetrics;
  readonly window?: ProcessWindow;
  readonly fault?: string;
}

export interface Comparison {
  /** Whether the clip came with a mask, or is printed as drawn. */
  readonly hadMask: boolean;
  readonly before: Measured;
  readonly after: Measured;
}

const LIVE_PERIOD_MS = 1000;

const worker = new EngineWorker('smoWindow');

/** For each clip of the finished run. */
export const useComparisons = create<{ readonly comparisons: readonly Comparison[] }>(() => ({
  comparisons: [],
}));

async function compare(finished: FinishedSmo): Promise<void> {
  const { of, clips, result } = finished;
  const masks = clips.map(({ present }) => (present?.process === of.process ? present.mask : undefined));
  useComparisons.setState({
    comparisons: result.clips.map(({ metrics }, i) => ({
      hadMask: !!masks[i],
      before: {},
      after: { metrics },
    })),
  });
  const isShown = (): boolean => useSmo.getState().finished === finished;

  async function learn(i: number, side: 'before' | 'after', measure: () => Promise<Measured>): Promise<void> {
    if (!isShown()) return;
    const news = await measure().catch((error): Measured => ({ fault: messageOf(error) }));
    if (!isShown()) return;
    useComparisons.setState(({ comparisons }) => ({
      comparisons: comparisons.with(i, { ...comparisons[i], [side]: { ...comparisons[i][side], ...news } }),
    }));
  }

  for (const [i, { clip }] of clips.entries()) {
    const before = { ...clip, process: of.process, mask: masks[i] ?? clip.target };
    const after = { ...clip, process: result.process, mask: result.clips[i].mask };
    await learn(i, 'after', async () => ({
      window: await worker.call((service) => service.windowOf(after)),
    }));
    await learn(i, 'before', async () => ({
      metrics: await worker.call((service) => service.metricsOf(before)),
    }));
    await learn(i, 'before', async () => ({
      window: await worker.call((service) => service.windowOf(before)),
    }));
  }
}

useSmo.subscribe(({ finished }, earlier) => {
  if (finished && finished !== earlier.finished) void compare(finished);
});

function clipOfFrame({ clips, of: { process } }: ActiveSmo, { clip, source }: SmoFrame): Clip {
  const lit = { ...process, optics: { ...process.optics, source } } as Process;
  return { ...clips[clip].clip, process: lit };
}

export interface LiveWindow extends Measured {
  readonly clip: number;
  readonly iteration: number;
}

/** The rough process window of a recent frame of the run in progress. It is measured only while it is shown. */
export function useLiveWindow(): LiveWindow | undefined {
  const [live, setLive] = useState<LiveWindow>();
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let [measuredAt, shown] = [-1, true];
    async function measure(): Promise<void> {
      const { active } = useSmo.getState();
      const [frame, startMs] = [active?.frame, performance.now()];
      if (active && frame?.pictures && frame.iteration !== measuredAt) {
        const { clip, iteration, pictures } = frame;
        measuredAt = iteration;
        const measured = await worker
          .call((service) => service.roughWindowOf(clipOfFrame(active, frame), pictures.levelSet))
          .then(
            (window): Measured => ({ window }),
            (error): Measured => ({ fault: messageOf(error) }),
          );
        if (!shown) return;
        setLive({ ...measured, clip, iteration });
      }
      // The solver wants every core, so a slow measurement earns a rest as long as itself.
      const tookMs = performance.now() - startMs;
      timer = setTimeout(
        measure,
        measuredAt < 0 ? LIVE_PERIOD_MS / 10 : Math.max(LIVE_PERIOD_MS - tookMs, tookMs),
      );
    }
    void measure();
    return () => {
      shown = false;
      clearTimeout(timer);
    };
  }, []);
  return live;
}
