/** Counts of photons or events have a variance that grows with their mean. A square root makes that noise even. */
import type { Samples } from '../../../core/signal.js';
import { meanOf, median } from '../statistics.js';

/** The variance at a value x is `gain` (x - `zero`). */
export interface CountNoise {
  readonly gain: number;
  readonly zero: number;
}

/** Samples whose mean and noise are measured together. */
const TILE = 16;
const WANTED_TILES = 128;
/** The tiles are sorted by their means into so many groups, of at least six each. */
const GROUPS = 8;
/** Unless the variance grows so many times, one sigma serves. */
const LEAST_GROWTH = 3;

interface Tile {
  readonly mean: number;
  /** The variance of white noise that third differences show, between neighbours and between every other sample. */
  readonly near: number;
  readonly far: number;
}

function varianceAt(tile: Float64Array, lag: number): number {
  let sum = 0;
  for (let i = 3 * lag; i < tile.length; i++)
    sum += (tile[i] - 3 * tile[i - lag] + 3 * tile[i - 2 * lag] - tile[i - 3 * lag]) ** 2;
  return sum / 20 / (tile.length - 3 * lag);
}

/** The median of a tile's variance is this share of the true one. */
const MEDIAN_SHARE = 0.87;

/** The line through the groups' means and variances, if there is one and it rises enough. */
export function countNoiseOf(samples: Samples): CountNoise | undefined {
  // A short signal's tiles overlap, so that there are enough of them.
  const hop = Math.max(TILE / 4, Math.min(TILE, Math.floor(samples.length / WANTED_TILES)));
  const count = Math.floor((samples.length - TILE) / hop) + 1;
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < samples.length; i++) {
    least = Math.min(least, samples[i]);
    most = Math.max(most, samples[i]);
  }
  const range = most - least;
  if (count < 6 * GROUPS || range === 0) return undefined;
  const tiles = Array.from({ length: count }, (_, t): Tile => {
    const tile = Float64Array.from(samples.subarray(t * hop, t * hop + TILE)).map((value) => (value - least) / range);
    return { mean: meanOf(tile), near: varianceAt(tile, 1), far: varianceAt(tile, 2) };
  }).sort((a, b) => a.mean - b.mean);
  const groups = Array.from({ length: GROUPS }, (_, g) => {
    const group = tiles.slice(Math.floor((g * count) / GROUPS), Math.floor(((g + 1) * count) / GROUPS));
    const [mean, near, far] = (['mean', 'near', 'far'] as const).map((key) => median(group.map((tile) => tile[key])));
    return { mean, variance: near / MEDIAN_SHARE, white: far < 2.5 * near };
  }).filter(({ variance, white }) => white && variance > 0);
  // Where the differences grow with the lag they are the signal's, as on a heartbeat or a narrow peak.
  if (groups.length < GROUPS / 2) return undefined;

  // Least squares, with each variance's error in proportion to it.
  const sum = (term: (mean: number, variance: number) => number): number =>
    groups.reduce((total, { mean, variance }) => total + term(mean, variance) / variance ** 2, 0);
  const [middle, level] = [sum((m) => m), sum((_, v) => v)].map((total) => total / sum(() => 1));
  const gain = sum((m, v) => (m - middle) * (v - level)) / sum((m) => (m - middle) ** 2);
  const fitted = groups.map(({ mean }) => level + gain * (mean - middle));
  const fits = groups.every(({ variance }, g) => Math.abs(Math.log(variance / fitted[g])) < Math.log(3));
  if (!(fits && fitted[fitted.length - 1] > LEAST_GROWTH * fitted[0])) return undefined;
  return { gain: gain * range, zero: least + Math.min(0, middle - level / gain) * range };
}

/** Anscombe's transform of no counts. Below it the transform goes on as a straight line, so that nothing is lost. */
const ROOT_OF_NONE = /* @__PURE__ */ Math.sqrt(1.5);

/** In place, to values whose noise has a deviation of 1. */
export function stabilise(samples: Samples, { gain, zero }: CountNoise): void {
  for (let i = 0; i < samples.length; i++) {
    const count = (samples[i] - zero) / gain;
    samples[i] = count > 0 ? 2 * Math.sqrt(count + 3 / 8) : ROOT_OF_NONE + count;
  }
}

/**
 * In place, from denoised roots to mean counts. The mean of a root is not the root of the mean, so this is Makitalo and
 * Foi's closed form of the unbiased inverse.
 */
export function unstabilise(samples: Samples, { gain, zero }: CountNoise): void {
  for (let i = 0; i < samples.length; i++) {
    const root = samples[i];
    const bias = ROOT_OF_NONE / 4 / root - 11 / 8 / root ** 2 + ((5 / 8) * ROOT_OF_NONE) / root ** 3 - 1 / 8;
    samples[i] = zero + gain * (root > ROOT_OF_NONE ? root ** 2 / 4 + bias : root - ROOT_OF_NONE);
  }
}
