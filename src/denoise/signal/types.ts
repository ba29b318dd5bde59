import type { Samples } from '../../core/signal.js';
import type { DenoiseOptions } from '../types.js';

/** The options that only signals of one axis have. */
export interface SignalOptions {
  /** The sample rate in hertz. It lets the denoiser find mains hum, and sets the time over which it follows the noise. */
  rate?: number;
  /**
   * What to do with lines at 50 or 60 Hz and their harmonics. By default they are removed, unless they make up most of
   * the signal, or the noise is given by `sigma` or as `white`. It needs `rate`.
   */
  mains?: 'keep' | 'remove';
  /** What to do with outliers of up to three samples. The default is `keep`, since a spike may be a heartbeat. */
  spikes?: 'keep' | 'remove';
  /** Follows noise that comes in bursts, as a muscle's does in an ECG. `spectral` follows slower changes by itself. */
  varying?: boolean;
  /** The recording is of speech, so what goes on through the pauses is noise, even if it fluctuates. */
  speech?: boolean;
}

/** Recordings hold tones and noise of any colour. Measurements hold steps and pulses, and can be seen whole. */
export type SignalKind = 'recording' | 'measurement';

/** The keys of `SignalOptions`. */
export const SIGNAL_OPTIONS: readonly string[] = ['rate', 'mains', 'spikes', 'varying', 'speech'];

export interface DenoiserOptions extends Omit<DenoiseOptions, 'boundary' | 'padding' | 'varying' | 'axes'> {}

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
