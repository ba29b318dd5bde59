/** Filters that are given by their frequency response, and are short in time because that response is smooth. */

/** A gain or a tap below this is left out. */
export const NEGLIGIBLE = 1e-12;

/** The x at which exp(-x^2) is negligible. */
export const GAUSSIAN_REACH = 5.3;

/** The shape of a filter. Frequencies are in units of the filter's own frequency, and times in its periods. */
export interface Response {
  /** A real gain, at positive and negative frequencies. */
  gain(frequency: number): number;
  /** The frequencies outside which the gain is negligible. */
  readonly support: readonly [number, number];
  /** The time on each side beyond which the impulse response is negligible. */
  readonly reach: number;
}

/** erfc(x) / 2: of all steps from 1 down to 0, the one that is short in both time and frequency. */
function gaussianStep(x: number): number {
  if (Math.abs(x) > GAUSSIAN_REACH) return x < 0 ? 1 : 0;
  let sum = 0;
  for (let term = x, odd = 3; sum + term !== sum; term *= (2 * x * x) / odd, odd += 2) sum += term;
  return 0.5 - (Math.exp(-x * x) * sum) / Math.sqrt(Math.PI);
}

/** A lowpass that is 1 up to the frequency 1 - `transition`, and 0 from 1 + `transition` on. */
export function smoothLowpass(transition: number): Response {
  const width = transition / GAUSSIAN_REACH;
  return {
    gain: (frequency) => gaussianStep((Math.abs(frequency) - 1) / width),
    support: [-1 - transition, 1 + transition],
    reach: GAUSSIAN_REACH / (Math.PI * width),
  };
}
