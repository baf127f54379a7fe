import { EngineWorker } from './engine-worker';

// Apart, so that the print follows the pointer while a mask is solved or a large file is read.
export const printWorker = new EngineWorker('print');
export const solverWorker = new EngineWorker('solver');
export const filesWorker = new EngineWorker('files');
export const geometryWorker = new EngineWorker('geometry');
