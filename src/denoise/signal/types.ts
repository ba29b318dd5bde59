import type { Samples } from '../../core/signal.js';
import type { DenoiseOptions } from '../types.js';

/** The options that only signals of one axis have. */
export interface SignalOptions {
  /** The sample rate in hertz. */
  rate?: number;
}

/** The keys of `SignalOptions`. */
export const SIGNAL_OPTIONS: readonly string[] = ['rate'];

export interface DenoiserOptions extends Omit<DenoiseOptions, 'boundary' | 'padding'> {
  sigma: number | ArrayLike<number>;
}

/** Denoises one channel as it arrives. Joined together, its outputs are what `denoise` gives for the whole. */
export interface Denoiser {
  /** The most samples by which the output trails the input. */
  readonly latency: number;
  /** Returns the samples that are now known, in an array of their own. */
  push(chunk: ArrayLike<number>): Samples;
  /** Ends the signal, and returns the rest. */
  flush(): Samples;
  /** Forgets everything, ready for a new signal. */
  reset(): void;
}
