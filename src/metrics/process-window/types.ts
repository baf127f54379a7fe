import type { Cutline, Stretch } from '../cutline';

// Focus is measured from the lens's best focus. A dose scales the intensity, and 1 is nominal.
// Null is a gap: there is nothing to measure, as when a feature does not print.

/** A segment across one width or one space of the target, in the target's coordinates. */
export interface Gauge extends Cutline {
  /** By default G1, G2, … in order. */
  readonly name?: string;
}

/** A gauge with what it measures, which runs from `startNm` to `endNm` along it. */
export interface PlacedGauge extends Cutline, Stretch {
  readonly name: string;
  readonly kind: 'width' | 'space';
  readonly targetCdNm: number;
  /** Where its printed edges are looked for. A print that reaches either end has bridged. */
  readonly search: Stretch;
}

/** The lowest and highest dose that keep the CD in tolerance, at evenly spaced focus. No dose does where low ≥ high. */
export interface DoseLimits {
  readonly focusNm: readonly number[];
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** Its axes lie along focus and dose. */
export interface WindowEllipse {
  readonly focusNm: number;
  readonly dose: number;
  /** Its whole width. */
  readonly depthOfFocusNm: number;
  /** Its whole height over the dose at its centre. */
  readonly exposureLatitude: number;
}

/** An exposure-defocus window, and the ellipses that fit in it. */
export interface WindowFit {
  readonly limits: DoseLimits;
  /** The width of `quotedEllipse`, or 0. */
  readonly depthOfFocusNm: number;
  /** The most at any one focus, as a fraction; 0 if the window is closed. */
  readonly exposureLatitude: number;
  /** The centre of `ellipse`. */
  readonly bestFocusNm: number | null;
  readonly bestDose: number | null;
  /** The one of largest area. */
  readonly ellipse: WindowEllipse | null;
  /** The widest that has the latitude at which depth of focus is quoted. */
  readonly quotedEllipse: WindowEllipse | null;
  /** Whether `quotedEllipse` reaches an end of the focus range, so that the depth of focus is only a lower bound. */
  readonly limitedByFocusRange: boolean;
  /** The tallest ellipse of each width: exposure latitude against depth of focus. */
  readonly latitudeCurve: readonly WindowEllipse[];
}

export interface GaugeWindow extends PlacedGauge, WindowFit {
  /** The focus-exposure matrix, as `cdNm[focus][dose]`. */
  readonly cdNm: readonly (readonly (number | null)[])[];
  /** Target CD × the image's log slope at the target's edge, on the weaker side, at each focus of the matrix. */
  readonly nilsThroughFocus: readonly (number | null)[];
  /** These three are at the process's own focus and at nominal dose. */
  readonly nominalCdNm: number | null;
  readonly nils: number | null;
  readonly meef: number | null;
}

/** The printed width of uncorrected, endless lines, at the process's own focus and at nominal dose. */
export interface ThroughPitch {
  readonly lineWidthNm: number;
  readonly pitchesNm: readonly number[];
  readonly verticalCdNm: readonly (number | null)[];
  readonly horizontalCdNm: readonly (number | null)[];
}

export interface ExposurePoint {
  readonly focusNm: number;
  readonly dose: number;
}

/** Its own fit is that of the overlapped window, in which every gauge is in tolerance. */
export interface ProcessWindow extends WindowFit {
  /** The axes of the focus-exposure matrix. */
  readonly focusNm: readonly number[];
  readonly doses: readonly number[];
  /** Both are fractions. */
  readonly cdTolerance: number;
  readonly quotedLatitude: number;
  /** Where the PV band is scored. */
  readonly corners: Readonly<Record<'nominal' | 'outer' | 'inner', ExposurePoint>>;
  readonly gauges: readonly GaugeWindow[];
  readonly throughPitch: ThroughPitch | null;
  /** Whole sentences. */
  readonly warnings: readonly string[];
}
