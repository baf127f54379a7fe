import type { ZodObject } from 'zod';
import type { Backend } from '../compute/backend';
import type { Job } from '../core/job';
import type { Polygon } from '../geometry/polygon';
import type { ClipWindow, Field } from '../geometry/window';
import type { LithoModel } from '../optics/model';

export const EFFORTS = ['draft', 'standard', 'best'] as const;
export type Effort = (typeof EFFORTS)[number];

/** Print error inside `region` counts `weight` times. */
export interface PriorityRegion {
  readonly region: Polygon;
  readonly weight: number;
}

export interface MaskProblem {
  /** Merged and cut to the window, as is `initialMask`. */
  readonly target: readonly Polygon[];
  readonly window: ClipWindow;
  readonly model: LithoModel;
  readonly backend: Backend;
  readonly effort: Effort;
  readonly initialMask?: readonly Polygon[];
  readonly keepOut: readonly Polygon[];
  readonly keepIn: readonly Polygon[];
  readonly priorityRegions: readonly PriorityRegion[];
  wantsPictures(): boolean;
  wantsToStop(): boolean;
}

/** The solver's own estimates on its soft mask and coarse grid, in nm². They are not scores. */
export interface ConvergencePoint {
  readonly iteration: number;
  readonly l2: number;
  readonly pvb: number;
}

export interface SolverPictures {
  /** Positive inside the mask; its zero contour is the mask's outline. */
  readonly levelSet: Field;
  readonly aerial: Field;
  readonly defocusedAerial: Field;
}

export interface SolverFrame {
  readonly iteration: number;
  /** The plan; a solver may end before it. */
  readonly totalIterations: number;
  /** A few words on what the solver is doing. */
  readonly stage: string;
  /** The points since the last frame. */
  readonly history: readonly ConvergencePoint[];
  readonly pictures?: SolverPictures;
}

/** Returns merged polygons in the target's coordinates. */
export type MaskMethod<Params extends ZodObject = ZodObject> = Job<
  MaskProblem,
  Params,
  SolverFrame,
  Polygon[]
>;
