import { useEffect, useState } from 'react';
import { EngineWorker } from '../engine/engine-worker';

export type LayoutWorker = EngineWorker<'layout'>;

/** Ends with the dialog, which cancels any reading and frees the file's memory. */
export function useLayoutWorker(): LayoutWorker {
  const [worker] = useState(() => new EngineWorker('layout'));
  useEffect(() => () => worker.terminate(), [worker]);
  return worker;
}
