import { EngineWorker } from '../../engine/engine-worker';

/** It builds no kernels, so that it is always free to follow a drag. */
export const liveWorker = new EngineWorker('optics');
