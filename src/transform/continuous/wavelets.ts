/** The wavelets of the CWT, each by its exact spectrum. */
import { checkNumber } from '../../core/checks.js';
import { DualtreeError, quote } from '../../core/errors.js';
import { GAUSSIAN_REACH, NEGLIGIBLE, type Response } from '../../engine/fourier/response.js';

/** A wavelet as a filter that peaks at the frequency 1, where it gives a unit cosine the magnitude 1. */
export interface Wavelet extends Response {
  /** Whether the filter is i times its `gain`, as an odd derivative is. */
  readonly imaginary: boolean;
  /** Whether the coefficients are real. */
  readonly real: boolean;
  /** The standard deviation of its Gaussian envelope, in periods. */
  readonly width: number;
}

const MORSE_TIME_BANDWIDTH = 60;
/** Beyond these, a wavelet is thousands of samples long even at the highest frequency. */
const TIME_BANDWIDTHS = { min: 15, max: 100_000 };

/** The frequency between `inside` and `outside` at which a falling gain passes `level`. */
export function crossing(gain: Response['gain'], level: number, inside: number, outside: number): number {
  for (let i = 0; i < 50; i++) {
    const middle = (inside + outside) / 2;
    if (Math.abs(gain(middle)) > level) inside = middle;
    else outside = middle;
  }
  return outside;
}

/** Far outside the band of every wavelet. */
const FAR = 64;

/** Lilly and Olhede's generalized Morse wavelet with gamma = 3, whose spectrum is the most symmetric: w^beta exp(-w^3). */
function morse(timeBandwidth: number): Wavelet {
  const beta = timeBandwidth / 3;
  const gain = (u: number): number => (u > 0 ? 2 * Math.exp(beta * (Math.log(u) + (1 - u * u * u) / 3)) : 0);
  const width = Math.sqrt(timeBandwidth) / (2 * Math.PI);
  // The spectrum's corner at 0 leaves a tail like t^-beta, which outlasts the Gaussian where beta is small.
  const corner = Math.min(beta, 20);
  const tail = (corner / (2 * Math.PI)) * NEGLIGIBLE ** (-1 / corner);
  return {
    gain,
    support: [crossing(gain, NEGLIGIBLE, 1, 0), crossing(gain, NEGLIGIBLE, 1, FAR)],
    reach: Math.max(Math.SQRT2 * GAUSSIAN_REACH * width, tail),
    width,
    imaginary: false,
    real: false,
  };
}

/**
 * The gain w^order exp(-(w - centre)^2 / 2), times `sign`, and times i for an odd order. With `real`, it is that of
 * the wavelet's real part. Every wavelet but Morse's is one of these.
 */
function gaussian(order: number, centre: number, real: boolean, sign = 1): Wavelet {
  const peak = (centre + Math.sqrt(centre * centre + 4 * order)) / 2;
  const bump = (w: number): number => Math.exp(-((w - centre) ** 2) / 2);
  const shape = (u: number): number => u ** order * (bump(u * peak) + (real ? bump(-u * peak) : 0));
  const scale = (sign * (real ? 1 : 2)) / shape(1);
  const gain = (u: number): number => scale * shape(u);
  const high = crossing(gain, NEGLIGIBLE, 1, FAR);
  const width = peak / (2 * Math.PI);
  return {
    gain,
    support: [real || order > 0 ? -high : 2 - high, high],
    // Each derivative multiplies the tail by about its distance.
    reach: (Math.SQRT2 * GAUSSIAN_REACH + order / 6) * width,
    width,
    imaginary: order % 2 === 1,
    real,
  };
}

function complexMorlet(bandwidth: number, centre: number): Wavelet {
  const timeBandwidth = 2 * bandwidth * (Math.PI * centre) ** 2;
  checkNumber('In cmorB-C, 2 B (pi C)^2', timeBandwidth, { min: 1, max: TIME_BANDWIDTHS.max });
  return gaussian(0, Math.sqrt(timeBandwidth), false);
}

/** PyWavelets' `cgau` turns backwards in time, and so peaks at the frequency -1. */
function complexGaussian(order: number): Wavelet {
  const forwards = gaussian(order, Math.SQRT1_2, false, order % 4 < 2 ? 1 : -1);
  return { ...forwards, gain: (u) => forwards.gain(-u) };
}

/** The wavelet of a name: `morse`, or one of PyWavelets'. */
export function resolveWavelet(name: unknown): Wavelet {
  const [, family, first, second] =
    /^([a-z]+)(\d+(?:\.\d*)?)?(?:-(\d+(?:\.\d*)?))?$/.exec(typeof name === 'string' ? name : '') ?? [];
  if (name === 'mexh') return gaussian(2, 0, true);
  if (name === 'morl') return gaussian(0, 5, true);
  if (name === 'cmor') return complexMorlet(1, 0.5);
  if (family === 'cmor' && first && second) return complexMorlet(Number(first), Number(second));
  if (family === 'morse' && !second)
    return morse(checkNumber('The number after morse', Number(first ?? MORSE_TIME_BANDWIDTH), TIME_BANDWIDTHS));
  if ((family === 'gaus' || family === 'cgau') && /^[1-8]$/.test(first) && !second) {
    const order = Number(first);
    return family === 'gaus' ? gaussian(order, 0, true, (-1) ** order) : complexGaussian(order);
  }
  throw new DualtreeError(
    'wavelet must be morse, morse with a time-bandwidth product (morse120), morl, cmorB-C (cmor1.5-1.0), mexh, ' +
      `gaus1 to gaus8 or cgau1 to cgau8, not ${quote(name)}.`,
  );
}
