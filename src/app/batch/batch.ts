import { create } from 'zustand';
import type { Effort } from '../../solvers/types';
import { useView } from '../state/view';

export interface BatchClip {
  readonly id: number;
  readonly file: File;
}

export type JobState =
  | { readonly status: 'waiting' | 'cancelled' }
  | { readonly status: 'running'; readonly share: number }
  | { readonly status: 'done'; readonly runId: string; readonly notices: readonly string[] }
  | { readonly status: 'failed'; readonly cause: string };

/** One method on one clip. */
export interface BatchJob {
  readonly clip: BatchClip;
  readonly method: string;
  readonly state: JobState;
}

interface BatchState {
  readonly clips: readonly BatchClip[];
  /** Absent while it follows the Optimise panel, as is `effort`. */
  readonly methods?: readonly string[];
  readonly effort?: Effort;
  /** Of GDSII and OASIS files that have several; empty otherwise. */
  readonly layer: string;
  /** Of images. */
  readonly pixelNm?: number;
  /** Those of the batch in progress, or of the last one. */
  readonly jobs: readonly BatchJob[];
  /** Present while a batch is in progress. */
  readonly pool?: { readonly workers: number; cancel(): void };
}

export const useBatch = create<BatchState>(() => ({ clips: [], layer: '', jobs: [] }));

let lastId = 0;

/** Lists files for the next batch. They are read only when it runs. */
export function addToBatch(files: readonly File[]): void {
  useBatch.setState(({ clips }) => ({ clips: [...clips, ...files.map((file) => ({ id: ++lastId, file }))] }));
  useView.setState({ bottomTab: 'batch' });
}

export function removeFromBatch(isRemoved: (clip: BatchClip) => boolean): void {
  useBatch.setState(({ clips, jobs }) => ({
    clips: clips.filter((clip) => !isRemoved(clip)),
    jobs: jobs.filter(({ clip }) => !isRemoved(clip)),
  }));
}
