import type { ProgressOptions } from '../../core/options.js';
import type { Precision, Signal } from '../../core/signal.js';
import type { Boundary, BoundaryName } from '../../engine/boundaries.js';

export interface FrequencyOptions {
  /**
   * `morse`, the default, or with a time-bandwidth product other than 60, such as `morse1500`: a larger one tells
   * frequencies apart more finely, and times less. Or PyWavelets' `morl`, `cmor1.5-1.0`, `mexh`, `gaus1` or `cgau1`.
   */
  wavelet?: string;
  /** Samples per second, which puts every frequency in hertz. Without it they are in cycles per sample. */
  rate?: number;
  /** Rows in an octave. The default is 12, or a multiple of it for a narrow wavelet. */
  voices?: number;
  /** The lowest and the highest frequency. The rows step down from the highest. The default is all that fit. */
  band?: readonly [number, number];
  /** The rows' frequencies, in any order, in place of `voices` and `band`. */
  frequencies?: ArrayLike<number>;
}

export interface CwtOptions extends FrequencyOptions, ProgressOptions {
  /** Keeps the columns at the samples 0, hop, 2 hop and so on. Only the default, 1, can be inverted. */
  hop?: number;
  /** How the signal continues past its ends. The default is `symmetric`, and PyWavelets' CWT has `zero`. */
  boundary?: BoundaryName;
  /** Of the result. The default is `float32` for a `Float32Array`, and `float64` for everything else. */
  precision?: Precision;
  /** A larger result is refused before any work is done. The default is 2 GiB. */
  maxBytes?: number;
  /** The `coefficients` of an earlier result of the same size, to overwrite. Fresh memory can cost more than the work. */
  out?: Signal;
}

/** A continuous wavelet transform, with all that its inverse needs. Plain data. */
export interface Cwt {
  wavelet: string;
  /** 1 if none was given. */
  rate: number;
  hop: number;
  boundary: Boundary;
  /** The shape of the signal. */
  shape: readonly number[];
  /** Where each row's wavelet peaks: highest first, or as they were given. */
  frequencies: Float64Array;
  /** Real and imaginary parts interleaved. The shape, [frequencies, columns], counts complex numbers. */
  coefficients: Signal;
  /** The cone of influence: for each row, the samples at each end of the signal that the boundary bears on. */
  cone: Float64Array;
  /** What lies below the frequencies, as a signal. A result with a `hop` has none. */
  below?: Signal;
  /** What lies above them. */
  above?: Signal;
}

export interface ScalogramOptions extends FrequencyOptions, ProgressOptions {
  /** The stretch to show, in seconds, or in samples without a `rate`. The default is the whole signal. */
  time?: readonly [number, number];
  /** The least number of columns, if there are as many samples. The default is 1,200. */
  width?: number;
}

/** The magnitude of a CWT, at the size of a picture. Plain data. */
export interface Scalogram {
  wavelet: string;
  /** Undefined if none was given. */
  rate: number | undefined;
  /** The shape of the signal. */
  shape: readonly number[];
  /** The first sample that is shown, and the one after the last. */
  span: [number, number];
  /** The samples under each column. */
  hop: number;
  frequencies: Float64Array;
  /** The root mean square of the coefficients under each column, of shape [frequencies, columns]. */
  magnitudes: Signal;
  /** The least and the greatest sample under each column, of shape [2, columns]. */
  extremes: Signal;
  /** As in a `Cwt`. */
  cone: Float64Array;
}
