import type { Input } from '../core/input.js';
import type { Precision, Signal } from '../core/signal.js';
import type { Boundary, BoundaryName } from '../engine/boundaries.js';
import type { Padding } from '../engine/extension.js';
import type { BiorthogonalFir, FilterBank, FilterName, Filters } from '../filters/bank.js';

export type { Boundary, BoundaryName, Padding };

/** The dual tree, the ordinary single tree, and the single tree without decimation. */
export type Transform = 'dtcwt' | 'dwt' | 'swt';

export interface TransformOptions {
  /** 1 to 30. The default follows from the size. */
  levels?: number;
  /** The default is `qshift_b` for the dual tree, `wss4` for the DWT and `sym4` for the SWT. */
  filters?: Filters;
  /** Level 1 of the FIR dual tree. The default is `near_sym_b`. */
  first?: FilterName | BiorthogonalFir;
  /** How the signal continues past its ends. The default is `symmetric`, but `periodic` for the SWT. */
  boundary?: BoundaryName;
  /** Where the FIR dual tree lengthens an axis that is no multiple of 4. The default is `end`. */
  padding?: Padding;
  /** The default is `float32` for a `Float32Array`, and `float64` for everything else. */
  precision?: Precision;
  /**
   * The one to three axes to transform, of up to five; -1 is the last. The others are a batch, and stay in place.
   * The default is all of them.
   */
  axes?: readonly number[];
}

export interface ForwardOptions extends TransformOptions {
  /** Whether the pyramid also holds the lowpass of every level, as `lowpasses`. */
  keepLowpasses?: boolean;
}

export interface PlanOptions extends ForwardOptions {
  /** The default is `dtcwt`. */
  transform?: Transform;
  shape: readonly number[];
}

/** The coefficients of one signal, with all that their inverse needs. Plain data. */
export interface Pyramid {
  transform: Transform;
  /** The shape of the signal. */
  shape: readonly number[];
  /** The axes that were transformed. Absent if they are all, in order. */
  axes?: readonly number[];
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
  /** With `keepLowpasses`: the lowpass of every level, finest first. The last is `lowpass`. The inverse ignores them. */
  lowpasses?: Signal[];
}

/** A transform prepared for one shape. Given `out`, each method fills it and allocates nothing. */
export interface Plan {
  readonly transform: Transform;
  readonly shape: readonly number[];
  /** The axes that it transforms. Absent if they are all, in order. */
  readonly axes?: readonly number[];
  readonly levels: number;
  readonly filters: FilterBank;
  readonly first?: BiorthogonalFir;
  readonly boundary: Boundary;
  readonly padding: Padding;
  readonly precision: Precision;
  readonly keepLowpasses: boolean;
  readonly lowpassShape: readonly number[];
  /** The shape of every level's lowpass, finest first. */
  readonly lowpassShapes: readonly (readonly number[])[];
  /** `highpassShapes[level][band]`. Only the DWT with an allpass bank has bands of several shapes in one level. */
  readonly highpassShapes: readonly (readonly (readonly number[])[])[];
  /** A pyramid of zeros, to fill or to pass as `out`. */
  createPyramid(): Pyramid;
  forward(input: Input, out?: Pyramid): Pyramid;
  inverse(pyramid: Pyramid, out?: Signal): Signal;
  /** The exact transpose of `forward`, padding and boundaries included. */
  adjoint(pyramid: Pyramid, out?: Signal): Signal;
}
