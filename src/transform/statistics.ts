/** Figures that sum up a band, as features for a classifier or a table. */
import type { Samples } from '../core/signal.js';
import { energyOf, peakOf } from '../numeric/norms.js';
import { TRANSFORMS } from './kinds.js';
import { checkPyramid } from './pyramid.js';
import type { Pyramid } from './types.js';

/** An empty band has 0 for each. */
export interface BandStatistics {
  /** The sum of |z|². */
  energy: number;
  /** The mean of |z|. */
  meanMagnitude: number;
  /** The standard deviation: the root of the mean of |z - mean|². */
  deviation: number;
  /** Shannon's entropy, in bits, of the coefficients' shares of the energy: 0 if one holds it all, log2 n if n share it. */
  entropy: number;
}

/** The sums behind a band's statistics, taken in one pass over pieces of any size. */
export class BandSums {
  #count = 0;
  /** The sums are in this unit, a power of two near the largest value, so that no square overflows or vanishes. */
  #unit = 0;
  #energy = 0;
  #magnitudes = 0;
  /** The sum of e ln e over the coefficients' energies. */
  #information = 0;
  /** Welford's running mean, and the squares about it. */
  #meanRe = 0;
  #meanIm = 0;
  #scatter = 0;

  constructor(private readonly complex: boolean) {}

  /** A complex band's piece holds whole pairs. */
  add(data: Samples): void {
    this.#rescale(peakOf(data));
    const { complex } = this;
    const unit = this.#unit || 1;
    let [count, energy, magnitudes, information] = [this.#count, 0, 0, 0];
    let [meanRe, meanIm, scatter] = [this.#meanRe, this.#meanIm, 0];
    for (let i = 0; i < data.length; i += complex ? 2 : 1) {
      const re = data[i] / unit;
      const im = complex ? data[i + 1] / unit : 0;
      const square = re * re + im * im;
      energy += square;
      magnitudes += Math.sqrt(square);
      if (square !== 0) information += square * Math.log(square);
      const weight = 1 / ++count;
      const offRe = re - meanRe;
      const offIm = im - meanIm;
      meanRe += weight * offRe;
      meanIm += weight * offIm;
      scatter += (1 - weight) * (offRe * offRe + offIm * offIm);
    }
    [this.#count, this.#meanRe, this.#meanIm] = [count, meanRe, meanIm];
    this.#energy += energy;
    this.#magnitudes += magnitudes;
    this.#information += information;
    this.#scatter += scatter;
  }

  #rescale(peak: number): void {
    const unit = 2 ** Math.min(1023, Math.floor(Math.log2(peak)));
    if (!(unit > this.#unit)) return;
    const factor = this.#unit / unit;
    const square = factor * factor;
    this.#unit = unit;
    this.#information = square * (this.#information + (square > 0 ? this.#energy * Math.log(square) : 0));
    this.#energy *= square;
    this.#scatter *= square;
    this.#magnitudes *= factor;
    this.#meanRe *= factor;
    this.#meanIm *= factor;
  }

  statistics(): BandStatistics {
    const [unit, energy] = [this.#unit, this.#energy];
    if (energy === 0) return { energy, meanMagnitude: 0, deviation: 0, entropy: 0 };
    return {
      energy: energy * unit * unit,
      meanMagnitude: (this.#magnitudes / this.#count) * unit,
      deviation: Math.sqrt(this.#scatter / this.#count) * unit,
      entropy: Math.max(0, Math.log(energy) - this.#information / energy) / Math.LN2,
    };
  }
}

/**
 * The energy, mean magnitude, deviation and entropy of each highpass, as `[level][band]`, finest level first.
 *
 * @param pyramid - From any transform. The items of a batch are taken together.
 * @throws DualtreeError if it is no pyramid.
 * @example
 * const [[finest]] = bandStatistics(swt([1, -1, 1, -1], { filters: 'haar', levels: 1 }));
 * [finest.energy, finest.entropy].map(Math.round); // => [ 4, 2 ]
 */
export function bandStatistics(pyramid: Pyramid): BandStatistics[][] {
  checkPyramid(pyramid);
  return pyramid.highpasses.map((bands) =>
    bands.map(({ data }) => {
      const sums = new BandSums(TRANSFORMS[pyramid.transform].complex);
      sums.add(data);
      return sums.statistics();
    }),
  );
}

/**
 * The sum of squares of each level, finest first, and of the lowpass.
 *
 * @param pyramid - From any transform.
 * @throws DualtreeError if it is no pyramid.
 * @example
 * const { highpasses, lowpass } = levelEnergies(dwt([3, 1], { filters: 'haar', levels: 1 }));
 * [highpasses[0], lowpass].map(Math.round); // => [ 2, 8 ]
 */
export function levelEnergies(pyramid: Pyramid): { highpasses: number[]; lowpass: number } {
  checkPyramid(pyramid);
  return {
    highpasses: pyramid.highpasses.map((bands) => bands.reduce((sum, { data }) => sum + energyOf(data), 0)),
    lowpass: energyOf(pyramid.lowpass.data),
  };
}
