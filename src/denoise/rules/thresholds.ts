import { DualtreeError, quote } from '../../core/errors.js';
import type { Samples, Signal } from '../../core/signal.js';
import { energyOf } from '../../numeric/norms.js';
import { magnitude } from '../../transform/coefficients.js';
import { energies, multiply, partsOf, SpareArrays } from './energy.js';
import type { NoisyBand, Rule } from './rule.js';

/** The gain for a coefficient of some magnitude. */
export type ThresholdGain = (size: number, threshold: number) => number;

export const soft: ThresholdGain = (size, threshold) => (size > threshold ? 1 - threshold / size : 0);
export const hard: ThresholdGain = (size, threshold) => (size > threshold ? 1 : 0);

/** Donoho and Johnstone: noise alone seldom passes it anywhere in a signal of `size` samples. */
export function universal(size: number): (band: NoisyBand) => number {
  return ({ noise }) => Math.sqrt(2 * Math.log(size) * noise.variance);
}

/** Chang, Yu and Vetterli's BayesShrink: the noise's variance over the signal's deviation. */
export function bayes(band: NoisyBand): number {
  const { variance } = band.noise;
  const signal = energyOf(band.data) / band.data.length - variance;
  return signal > 0 ? variance * Math.sqrt(partsOf(band) / signal) : Infinity;
}

/** In place, from energies. */
function toGains(values: Float64Array, parts: number, gain: ThresholdGain, threshold: number): void {
  for (let i = 0; i < values.length; i++) values[i] = gain(Math.sqrt(parts * values[i]), threshold);
}

export function thresholdRule(gain: ThresholdGain, thresholdOf: (band: NoisyBand) => number): Rule {
  const spare = new SpareArrays();
  return {
    shrink(band, out) {
      const gains = energies(band, spare, 0);
      toGains(gains, partsOf(band), gain, thresholdOf(band));
      multiply(band.data, gains, out);
    },
  };
}

function thresholded(band: Signal | Samples, threshold: number, gain: ThresholdGain): Signal {
  const { data: sizes, shape } = magnitude(band);
  if (typeof threshold !== 'number' || !(threshold >= 0))
    throw new DualtreeError(`The threshold must be a number from 0 up, not ${quote(threshold)}.`);
  const given = 'data' in band ? band.data : band;
  const data = sizes instanceof Float32Array ? Float32Array.from(given) : Float64Array.from(given);
  const gains = Float64Array.from(sizes, (size) => gain(size, threshold));
  multiply(data, gains, data);
  return { data, shape };
}

/**
 * A copy of a band, complex or real, with each magnitude reduced by `threshold` and each phase kept. A bare array is
 * taken as complex.
 *
 * @example
 * softThreshold({ data: Float64Array.of(3, 4), shape: [1] }, 1).data; // [2.4, 3.2]
 */
export function softThreshold(band: Signal | Samples, threshold: number): Signal {
  return thresholded(band, threshold, soft);
}

/** A copy of a band, complex or real, with only the coefficients whose magnitude exceeds `threshold`. */
export function hardThreshold(band: Signal | Samples, threshold: number): Signal {
  return thresholded(band, threshold, hard);
}
