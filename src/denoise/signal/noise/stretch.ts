/** The noise in seconds that hold nothing else. */
import { DualtreeError, option } from '../../../core/errors.js';
import { rounded } from '../../../core/format.js';
import type { Samples } from '../../../core/signal.js';
import type { Settings } from '../../../transform/settings.js';
import { estimateNoiseByLevel } from '../../estimate.js';
import { commonUnit, Periodogram } from '../periodogram.js';
import { simdFor } from '../simd.js';
import { meanOf } from '../statistics.js';
import { frameSizeAt } from './blind.js';
import { type Noise, onGrid } from './track.js';

export interface Stretch {
  readonly seconds: readonly [number, number];
  readonly rate: number;
  /** Its first sample, and the one after its last. */
  readonly from: number;
  readonly to: number;
}

/** Plain data, which can cross to a worker. */
export interface NoiseProfile {
  readonly sigmas: number[];
  readonly noise: Noise;
  readonly mean: number;
}

/** Refuses a stretch that a signal of `length` does not hold. */
export function checkStretch({ seconds, rate, from }: Stretch, length: number): void {
  // A hundredth of a second is forgiven, since durations are printed rounded.
  if (from < length && seconds[1] <= length / rate + 0.01) return;
  throw new DualtreeError(
    `${option('noise', seconds)} goes past the end of the signal, which lasts ${rounded(length / rate, 6)} s.`,
  );
}

/** The mean periodogram, in frames that overlap by three quarters. */
export function profileOf(quiet: Samples, rate: number, settings: Settings): NoiseProfile {
  const sigmas = estimateNoiseByLevel(quiet, settings);
  const size = Math.min(frameSizeAt(rate), 2 ** Math.floor(Math.log2(quiet.length / 2)));
  const frames = new Periodogram(simdFor(settings.precision), size, size / 4).spectra(quiet);
  const { unit, weights } = commonUnit(frames);
  const mean = new Float64Array(size / 2);
  for (const [t, { powers }] of frames.entries())
    for (let k = 0; k < mean.length; k++) mean[k] += (weights[t] * powers[k]) / frames.length;
  return { sigmas, noise: { spectrum: onGrid(mean), deviation: unit }, mean: meanOf(quiet) };
}
