import type { Box, Point } from '../geometry/polygon';

/** Areas are in nm², on the 1 nm grid with a hard threshold. */
export interface PrintMetrics {
  /** Where the nominal print differs from the target. */
  readonly l2: number;
  /** Where the outer and inner process corners differ. */
  readonly pvb: number;
  /** Violations at the EPE probes. */
  readonly epe: number;
  /** Shapes in the outer corner's print that touch no target shape. */
  readonly strayPrints: number;
  readonly targetArea: number;
}

export interface MaskMetrics {
  /** Rectangles in a minimum partition of the mask, after snapping it to `shotGridNm`. */
  readonly shots: number;
  readonly shotGridNm: number;
  readonly ruleViolations: number;
}

export type Metrics = PrintMetrics & MaskMetrics;

/** A place on a target edge, in the target's coordinates, with the edge's outward unit normal. */
export interface ProbeSite {
  readonly x: number;
  readonly y: number;
  readonly normalX: number;
  readonly normalY: number;
}

export interface EpeProbe extends ProbeSite {
  /** To the printed edge, positive outward. It stops at ± the search range when `found` is false. */
  readonly distanceNm: number;
  readonly found: boolean;
  /** One if the print is missing at the tolerance inside the edge, plus one if it is present that far outside. */
  readonly violations: number;
}

export type RuleKind = 'width' | 'space' | 'notch' | 'corner' | 'kissing' | 'area' | 'hole';

export interface RuleViolation {
  readonly kind: RuleKind;
  /** Where to put the marker, in the mask's coordinates. */
  readonly box: Box;
  /** In nm² for `area` and `hole`, else in nm. */
  readonly measured: number;
  readonly limit: number;
  /** Whether the offending stretch is mask, as for a width, and not background. False for `kissing`. */
  readonly inside: boolean;
  /** The two closest outline points. Absent when a whole shape or hole is at fault. */
  readonly between?: readonly [Point, Point];
}
