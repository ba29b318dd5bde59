/** What the levels of a wavelet transform show: noise of any colour is Gaussian in each of them, and pulses are sparse. */
import type { Samples } from '../../../core/signal.js';
import { normOf } from '../../../numeric/norms.js';
import { createPlan } from '../../../transform/plan.js';
import { deviationOf, median, NORMAL_MEDIAN } from '../statistics.js';

/** Stretches of so many samples are judged one by one, so that words and notes, which are longer, are no pulses. */
const STRETCH = 2048;
/** Pulses are in at least this share of the stretches. A voice's are in about half. */
const MOST = 0.7;
const PULSE_LEVELS = 5;
/** Fewer coefficients than this say nothing of their distribution. */
export const FEWEST_DETAILS = 24;
/** A level's root mean square over the deviation that its median shows. For Gaussian noise that is 1. */
const SPARSE = 1.25;
/** Over the root of a level's length, this is what chance may add to that ratio. */
const CHANCE = 1.5;
/** A level with less than this share of the signal's deviation shows only the signal's ends. */
const EMPTY = 0.02;

/** The highpasses of an orthonormal DWT, in which white noise has its own deviation, and a sloping end no kink. */
export function detailsOf(samples: Samples, levels: number): Samples[] {
  const shape = [samples.length];
  const plan = createPlan({ transform: 'dwt', filters: 'db8', boundary: 'antireflect', levels, shape });
  const data = Float64Array.from(samples).map((value) => value - samples[0]);
  return plan.forward({ data, shape }).highpasses.map(([band]) => band.data);
}

export function robustDeviation(details: Samples): number {
  return median(details.map(Math.abs)) / NORMAL_MEDIAN;
}

export function rootMeanSquare(values: Samples): number {
  return normOf(values) / Math.sqrt(values.length);
}

/**
 * Whether most stretches hold heartbeats, spikes or steps, which in a spectrum look like coloured noise. It looks at
 * the levels down to `deepest` whose root mean square is above `faint`.
 */
export function isPulsed(samples: Samples, { deepest = PULSE_LEVELS, faint = 0 } = {}): boolean {
  const levels = Math.min(deepest, Math.floor(Math.log2(samples.length / FEWEST_DETAILS)));
  if (levels < 1) return false;
  const count = Math.max(1, Math.floor(samples.length / STRETCH));
  const least = Math.max(faint, EMPTY * deviationOf(samples));
  return detailsOf(samples, levels).some((details) => {
    if (rootMeanSquare(details) < least) return false;
    const limit = SPARSE + CHANCE / Math.sqrt(details.length);
    const length = Math.floor(details.length / count);
    const stretches = Array.from({ length: count }, (_, i) => details.subarray(i * length, (i + 1) * length));
    return stretches.filter((part) => rootMeanSquare(part) > limit * robustDeviation(part)).length >= MOST * count;
  });
}
