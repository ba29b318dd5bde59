import type { Signal } from '../core/signal.js';
import type { Settings } from '../transform/settings.js';
import type { Method } from './methods.js';
import type { PictureNoise } from './picture/noise/model.js';

/** What a denoiser found and did. */
export interface Findings {
  /** As given or estimated, for each channel that was denoised (the opponent ones, for colour) and each level. */
  readonly sigmas: number[][];
  /** The axes that were denoised together. The default is 1. */
  readonly axes?: number;
  /** Of a picture whose noise was not given as `sigma`. */
  readonly noiseModel?: PictureNoise;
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
