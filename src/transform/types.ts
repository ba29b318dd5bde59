import type { Input } from '../core/input.js';
import type { Precision, Signal } from '../core/signal.js';
import type { Boundary, Padding } from '../engine/extension.js';
import type { BiorthogonalFir, FilterBank, Filters } from '../filters/bank.js';

export type { Boundary, Padding };

export type Transform = 'dtcwt' | 'dwt';

export interface TransformOptions {
  /** 1 to 30. The default follows from the size. */
  levels?: number;
  /** The default is `qshift_b` for the dual tree and `wss4` for the DWT. */
  filters?: Filters;
  /** Level 1 of the FIR dual tree. The default is `near_sym_b`. */
  first?: string | BiorthogonalFir;
  /** How the signal continues past its ends. The default is `symmetric`. */
  boundary?: Boundary;
  /** Where the FIR dual tree lengthens an axis that is no multiple of 4. The default is `end`. */
  padding?: Padding;
  /** The default is `float32` for a `Float32Array`, and `float64` for everything else. */
  precision?: Precision;
}

export interface PlanOptions extends TransformOptions {
  /** The default is `dtcwt`. */
  transform?: Transform;
  shape: readonly number[];
}

/** The coefficients of one signal, with all that their inverse needs. Plain data. */
export interface Pyramid {
  transform: Transform;
  /** The shape of the signal. */
  shape: readonly number[];
  filters: FilterBank;
  /** Level 1 of a FIR dual tree; absent otherwise. */
  first?: BiorthogonalFir;
  boundary: Boundary;
  padding: Padding;
  lowpass: Signal;
  /**
   * `highpasses[level][band]`, finest level first. The dual tree's bands interleave real and imaginary parts,
   * and their `shape` counts complex numbers.
   */
  highpasses: Signal[][];
}

/** A transform prepared for one shape. Given `out`, each method fills it and allocates nothing. */
export interface Plan {
  readonly transform: Transform;
  readonly shape: readonly number[];
  readonly levels: number;
  readonly filters: FilterBank;
  readonly first?: BiorthogonalFir;
  readonly boundary: Boundary;
  readonly padding: Padding;
  readonly precision: Precision;
  readonly lowpassShape: readonly number[];
  /** `highpassShapes[level][band]`. Only the DWT with an allpass bank has bands of several shapes in one level. */
  readonly highpassShapes: readonly (readonly (readonly number[])[])[];
  /** A pyramid of zeros, to fill or to pass as `out`. */
  createPyramid(): Pyramid;
  forward(input: Input, out?: Pyramid): Pyramid;
  inverse(pyramid: Pyramid, out?: Signal): Signal;
  /** The exact transpose of `forward`, padding and boundaries included. */
  adjoint(pyramid: Pyramid, out?: Signal): Signal;
}
