/**
 * A sum-of-coherent-systems model at one focus: with S the mask's Fourier coefficients over the window
 * (S(0) its mean), intensity is Σ weight · |inverse transform of kernel · S|².
 */
export interface KernelSet {
  /** Each kernel spans this odd number of diffraction orders in x and in y. */
  readonly orders: number;
  /** In falling order. */
  readonly weights: Float64Array;
  /** Kernel after kernel; in each, fy is the slow index and zero frequency is central; re and im interleaved. */
  readonly values: Float32Array;
}
