import type { Signal } from '../core/signal.js';
import type { Settings } from '../transform/settings.js';
import type { Method } from './methods.js';

/** What a denoiser found and did. */
export interface Findings {
  /** As given or estimated, for each channel that was denoised (the opponent ones, for colour) and each level. */
  readonly sigmas: number[][];
  readonly method: Method;
  readonly settings: Settings;
  /** What it found or assumed, in short sentences for the user. */
  readonly notes: string[];
  /** Where the result may not be what the user hoped for, and what to try. */
  readonly warnings: string[];
}

export interface Denoised extends Findings {
  readonly channels: Signal[];
}
