/** B-spline interpolation, which brings a narrow band from a low rate to any position between its samples. */
import type { Response } from './response.js';

/** The samples that one value weighs. kernels/filter.ts has the same number. */
export const SPLINE_TAPS = 14;

/** The largest image of a band that the spline may let through. */
const IMAGE = 2e-11;

/** The frequencies at which a response is tried. */
const PROBES = 128;

/** The spline's response, at a frequency in cycles per sample. A filter divides by it beforehand. */
export function splineGain(frequency: number): number {
  return frequency === 0 ? 1 : (Math.sin(Math.PI * frequency) / (Math.PI * frequency)) ** SPLINE_TAPS;
}

/**
 * The samples per period that a filter's output needs. At the rate r, the spline leaves an image of the frequency f
 * of relative size (f / (r - f))^taps.
 */
export function splineRate({ gain, support: [low, high] }: Response): number {
  let rate = 0;
  for (let i = 0; i <= PROBES; i++) {
    const frequency = low + ((high - low) * i) / PROBES;
    rate = Math.max(rate, Math.abs(frequency) * (1 + (Math.abs(gain(frequency)) / IMAGE) ** (1 / SPLINE_TAPS)));
  }
  return rate;
}

/** Writes the weights for a position `fraction` after the middle sample, by the recurrence of Cox and de Boor. */
export function writeSplineWeights(weights: Float64Array, at: number, fraction: number): void {
  weights[at] = 1;
  for (let degree = 1; degree < SPLINE_TAPS; degree++) {
    const scale = 1 / degree;
    let carried = 0;
    for (let i = 0; i < degree; i++) {
      const share = weights[at + i] * scale;
      weights[at + i] = carried + (i + 1 - fraction) * share;
      carried = (degree - i - 1 + fraction) * share;
    }
    weights[at + degree] = carried;
  }
}
