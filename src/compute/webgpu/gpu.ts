import type { Commands } from './commands';
import type { ProgramCache } from './program';

/** What an operation needs of its device. */
export interface Gpu {
  readonly limits: GPUSupportedLimits;
  readonly programs: ProgramCache;
  readonly commands: Commands;
}
