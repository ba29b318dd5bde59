/**
 * One sigma for a measurement. The median of the finest detail fails where that detail is missing: between the steps
 * of a coarse converter, and in samples that were held or upsampled.
 */
import { rounded } from '../../../core/format.js';
import type { Samples } from '../../../core/signal.js';
import { estimateNoise } from '../../estimate.js';
import { deviationOf, quantile } from '../statistics.js';
import { detailsOf, FEWEST_DETAILS, isPulsed, robustDeviation, rootMeanSquare } from './details.js';

export interface Sigma {
  readonly sigma: number;
  /** Why it is not that of the finest detail. */
  readonly note?: string;
}

/** Fewer runs of equal samples than this show no pattern. */
const FEWEST_RUNS = 16;
/** Samples that are held for longer than this are the steps of a signal. */
const LONGEST_HOLD = 32;
/** The level from 1 by which upsampled noise must have come in. */
const DEEPEST_LEVEL = 6;
/** Two levels whose deviations are within this factor hold one white noise. */
const EVEN = 1.4;
/** Nine tenths of Gaussian values lie within 1.64 deviations. This leaves room for chance. */
const GAUSSIAN_NINTH_DECILE = 2.1;
/** What has more than this share of the signal's deviation is the signal. */
const MOST_NOISE = 0.5;
/** The most by which slow rounding errors count for more than white ones. */
const MOST_DWELL = 3;

/** A run of equal samples. */
interface Run {
  readonly value: number;
  length: number;
}

function runsOf(samples: Samples): Run[] {
  const runs: Run[] = [];
  for (const value of samples) {
    if (runs.at(-1)?.value === value) runs[runs.length - 1].length++;
    else runs.push({ value, length: 1 });
  }
  return runs;
}

/** Noise of less than a step makes a converter flicker: one step away for a sample or two, and back. */
function ofCoarseSteps(samples: Samples, runs: readonly Run[]): Sigma | undefined {
  const jumps = runs.slice(1).map(({ value }, i) => Math.abs(value - runs[i].value));
  const step = quantile(jumps, 0.1);
  const flickers = runs.filter(
    ({ length }, i) => length === 1 && jumps[i] < 1.5 * step && runs[i - 1]?.value === runs[i + 1]?.value,
  );
  // Two values alone are a switch's.
  if (flickers.length < runs.length / 10 || new Set(runs.map(({ value }) => value)).size < 3) return undefined;
  const small = detailsOf(samples, 1)[0].filter((detail) => Math.abs(detail) < 3 * step);
  // Rounding alone leaves a twelfth of a step's square, also where nothing flickers.
  const white = Math.max(rootMeanSquare(small), step / Math.sqrt(12));
  // The longer the value dwells on a step, the more of that error gathers in the coarse levels.
  const sigma = white * Math.max(1, Math.min(MOST_DWELL, Math.sqrt(samples.length / runs.length / 2)));
  return { sigma, note: `The values go in steps of ${rounded(step, 3)}, whose rounding counts as noise.` };
}

/** Holding each reading for n samples gathers its noise in 1 / n of the spectrum. */
function ofHeldSamples(runs: readonly Run[]): Sigma | undefined {
  const lengths = runs.map(({ length }) => length);
  const usual = quantile(lengths, 0.25);
  const holds = lengths.filter((length) => Math.abs(length - usual) <= 1);
  const hold = holds.reduce((sum, length) => sum + length, 0) / holds.length;
  const readings = Float64Array.from(runs, ({ value }) => value);
  if (usual < 2 || usual > LONGEST_HOLD || holds.length < runs.length / 2 || new Set(readings).size < 5)
    return undefined;
  const sigma = estimateNoise(readings);
  // Readings that are all noise by that measure are a code, or steps.
  if (sigma > 0.7 * deviationOf(readings)) return undefined;
  return { sigma: sigma * Math.sqrt(hold), note: `Each reading is held for ${rounded(hold, 2)} samples.` };
}

/** Upsampled noise leaves the finest level nearly empty, and is even and Gaussian in two coarser ones. */
function ofUpsampled(samples: Samples): Sigma | undefined {
  const levels = Math.min(DEEPEST_LEVEL + 1, Math.floor(Math.log2(samples.length / FEWEST_DETAILS)));
  if (levels < 3) return undefined;
  const details = detailsOf(samples, levels);
  const sigmas = details.map(robustDeviation);
  for (let level = 1; level + 1 < levels; level++) {
    const [own, next] = [sigmas[level], sigmas[level + 1]];
    if (next > EVEN * own || sigmas[0] > own / EVEN ** 1.5) continue;
    const sigma = Math.max(own, next);
    const gaussian = quantile(details[level].map(Math.abs), 0.9) < GAUSSIAN_NINTH_DECILE * own;
    const minor = sigma / Math.sqrt(2 ** level) < MOST_NOISE * deviationOf(samples);
    // The corners of straight interpolation are sparse too, but faint.
    if (next < own / EVEN || !gaussian || !minor || isPulsed(samples, { faint: own / 3 })) return undefined;
    return {
      sigma,
      note: `The finest detail is missing, as after upsampling, so the noise was measured at level ${level + 1}.`,
    };
  }
  return undefined;
}

export function sigmaOfMeasurement(samples: Samples): Sigma {
  const plain = { sigma: estimateNoise(samples) };
  let repeats = 0;
  for (let i = 1; i < samples.length; i++) if (samples[i] === samples[i - 1]) repeats++;
  const runs = repeats > samples.length / 3 ? runsOf(samples) : [];
  const stepped = runs.length >= FEWEST_RUNS ? (ofHeldSamples(runs) ?? ofCoarseSteps(samples, runs)) : undefined;
  const found = stepped ?? ofUpsampled(samples);
  return found && found.sigma > 1.1 * plain.sigma ? found : plain;
}
