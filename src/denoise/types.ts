import type { ProgressOptions } from '../core/options.js';
import type { Signal } from '../core/signal.js';
import type { Transform, TransformOptions } from '../transform/types.js';
import type { PictureNoise } from './picture/noise/model.js';
import type { SignalOptions } from './signal/types.js';

export type { PictureNoise };

/** `spectral` is for one axis and the `nonlocal` ones for two. The others take any signal. */
export type DenoiseMethod =
  | 'hard'
  | 'soft'
  | 'bayes'
  | 'bayes-hard'
  | 'bivariate'
  | 'wiener'
  | 'two-pass'
  | 'spectral'
  | 'nonlocal'
  | 'nonlocal-best';

/** What a shrinkage rule is told about a band. */
export interface BandContext {
  /** From 0, finest first. */
  readonly level: number;
  readonly band: number;
  /** The noise's standard deviation in this band: of a real coefficient, or of each part of a complex one. */
  readonly sigma: number;
  /** The same band one level coarser, before shrinkage. The coarsest level has none. */
  readonly parent: Signal | undefined;
}

/** Given a copy of a noisy band, returns the denoised one, or changes the copy and returns nothing. */
export type ShrinkageRule =
  | ((band: Signal, context: BandContext) => Signal | ArrayLike<number> | undefined)
  | ((band: Signal, context: BandContext) => void);

export interface DenoiseOptions extends TransformOptions, SignalOptions, ProgressOptions {
  /** The default is `dtcwt`. */
  transform?: Transform;
  /**
   * The noise's standard deviation, in the input's units. It means white, even noise; by default the noise is measured.
   * For coloured noise, give one for each level, as `estimateNoiseByLevel` does.
   */
  sigma?: number | ArrayLike<number>;
  /** Multiplies the noise, given or measured: above 1 removes more, and below 1 less. The default is 1. */
  strength?: number;
  /**
   * With no `sigma`: `white` takes the noise for white and even, and `[from, to]` measures it in those seconds of a
   * signal. By default it is measured blindly.
   */
  noise?: 'white' | readonly [from: number, to: number];
  /** For a picture, with no `sigma`: the `noiseModel` of an earlier result, in place of measuring the noise. */
  noiseModel?: PictureNoise;
  /** The default is `spectral` for one axis, `nonlocal` for two and `two-pass` for three. */
  method?: DenoiseMethod | ShrinkageRule;
}
