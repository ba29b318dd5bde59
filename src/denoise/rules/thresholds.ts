import type { Samples, Signal } from '../../core/signal.js';
import { energyOf } from '../../numeric/norms.js';
import { magnitude } from '../../transform/coefficients.js';
import { type GainCurve, threshold } from '../../transform/threshold.js';
import { energies, multiply, partsOf, SpareArrays } from './energy.js';
import type { NoisyBand, Rule } from './rule.js';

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
function toGains(values: Float64Array, parts: number, curve: GainCurve, limit: number): void {
  for (let i = 0; i < values.length; i++) values[i] = curve(Math.sqrt(parts * values[i]), limit);
}

export function thresholdRule(curve: GainCurve, thresholdOf: (band: NoisyBand) => number): Rule {
  const spare = new SpareArrays();
  return {
    shrink(band, out) {
      const gains = energies(band, spare, 0);
      toGains(gains, partsOf(band), curve, thresholdOf(band));
      multiply(band.data, gains, out);
    },
  };
}

function thresholded(band: Signal | Samples, value: number, mode: 'soft' | 'hard'): Signal {
  const { shape } = magnitude(band);
  return threshold({ data: 'data' in band ? band.data : band, shape }, value, { mode });
}

/**
 * A copy of a band, complex or real, with each magnitude reduced by `value` and each phase kept. `threshold` does the
 * same for pyramids and in other modes.
 *
 * @param band - A band of a pyramid. A bare array is taken as complex, where `threshold` takes it as real.
 * @param value - The threshold, from 0 up.
 * @throws DualtreeError if the threshold is negative or no number.
 * @example
 * Array.from(softThreshold({ data: Float64Array.of(6, 8), shape: [1] }, 5).data); // => [ 3, 4 ]
 */
export function softThreshold(band: Signal | Samples, value: number): Signal {
  return thresholded(band, value, 'soft');
}

/**
 * A copy of a band, complex or real, with only the coefficients whose magnitude exceeds `value`. `threshold` does the
 * same for pyramids and in other modes.
 *
 * @param band - A band of a pyramid. A bare array is taken as complex, where `threshold` takes it as real.
 * @param value - The threshold, from 0 up.
 * @throws DualtreeError if the threshold is negative or no number.
 * @example
 * Array.from(hardThreshold({ data: Float64Array.of(6, 8, 1, 1), shape: [2] }, 5).data); // => [ 6, 8, 0, 0 ]
 */
export function hardThreshold(band: Signal | Samples, value: number): Signal {
  return thresholded(band, value, 'hard');
}
