/** One file's denoising, as plain data that can cross to a worker thread. */

import { DualtreeError } from '../../core/errors.js';
import type { DenoiseMethod, DenoiseOptions } from '../../denoise/types.js';
import type { ReadOptions } from '../../formats/types.js';
import type { Settings } from '../../transform/settings.js';

/** From and to, in seconds. */
export type Stretch = readonly [number, number];

export interface Job {
  input: string;
  output: string;
  /** The output's name was copied from the input, so it may be given an extension that can be written. */
  inFolder: boolean;
  options: Omit<DenoiseOptions, 'sigma' | 'method'> & { sigma?: number; method?: DenoiseMethod };
  read: ReadOptions;
  quiet?: Stretch;
}

export interface Outcome {
  input: string;
  output: string;
  /** The input in words. */
  description: string;
  rate: number | undefined;
  method: string;
  settings: Settings;
  /** The noise in each channel that was denoised, by level. */
  noise: { name: string; sigmas: number[] }[];
  warnings: string[];
}

export interface Failure {
  input: string;
  error: string;
}

/** A fraction from 0 to 1, if the total is known. */
export type Listener = (fraction: number | undefined, remark?: string) => void;

/** The first sample of a quiet stretch, and the one after its last. */
export function samplesOf([from, to]: Stretch, rate: number | undefined, length = Infinity): [number, number] {
  if (rate === undefined)
    throw new DualtreeError('--noise counts in seconds, and there is no sample rate. Give --rate.');
  const range: [number, number] = [Math.round(from * rate), Math.round(to * rate)];
  // A hundredth of a second is forgiven, since durations are printed rounded.
  if (range[0] < length && to <= length / rate + 0.01) return range;
  const seconds = Number((length / rate).toFixed(3));
  throw new DualtreeError(`--noise ${from}-${to} goes past the end of the signal, which lasts ${seconds} s.`);
}
