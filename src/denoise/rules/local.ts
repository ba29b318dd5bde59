/** Rules that judge a coefficient by its neighbours. */

import type { Signal } from '../../core/signal.js';
import { toTriple } from '../../core/signal.js';
import { energies, localMean, multiply, SpareArrays, wienerGain } from './energy.js';
import type { Rule } from './rule.js';
import { soft } from './thresholds.js';

/** By the number of axes: 63, 7 x 7 and 5 x 5 x 5 coefficients. */
const WIENER_RADIUS = [31, 3, 2];
const BIVARIATE_RADIUS = [8, 2, 1];

/** In place, from energies of which `known` is noise. Loops are functions of their own, which V8 optimises sooner. */
function toWienerGains(values: Float64Array, known: number, variance: number): void {
  for (let i = 0; i < values.length; i++) values[i] = wienerGain(values[i] - known, variance);
}

/** Of the noise's variance, `held` is within the local mean energy, and `left` is to be removed. */
function localWienerRule(radius: number, held: number, left: number): Rule {
  const spare = new SpareArrays();
  return {
    footprint: () => ({ reach: radius, period: 1 }),
    shrink(band, out) {
      const { variance } = band.noise;
      const gains = localMean(energies(band, spare, 0), band.shape, radius, spare, 1);
      toWienerGains(gains, held * variance, left * variance);
      multiply(band.data, gains, out);
    },
  };
}

/** Each coefficient is scaled by the share of its neighbourhood's energy that is not noise. */
export function wienerRule(axes: number): Rule {
  return localWienerRule(WIENER_RADIUS[axes - 1], 1, 1);
}

/** For a signal that is denoised already, and has only `share` of the noise's variance left. */
export function residueRule(share: number): Rule {
  return localWienerRule(1, 0, share);
}

/** Adds to each coefficient's energy that of the one above it. */
function addParents(
  own: Float64Array,
  shape: readonly number[],
  above: Float64Array,
  parent: Signal,
  shift: number,
): void {
  const [planes, rows, columns] = toTriple(shape, 1);
  const [lastPlane, lastRow, lastColumn] = toTriple(parent.shape, 1).map((length) => length - 1);
  for (let plane = 0, at = 0; plane < planes; plane++) {
    const firstRow = Math.min((plane + shift) >> 1, lastPlane) * (lastRow + 1);
    for (let row = 0; row < rows; row++) {
      const start = (firstRow + Math.min((row + shift) >> 1, lastRow)) * (lastColumn + 1);
      for (let column = 0; column < columns; column++)
        own[at++] += above[start + Math.min((column + shift) >> 1, lastColumn)];
    }
  }
}

/** In place, from local means of energy. */
function toBivariateGains(means: Float64Array, joint: Float64Array, variance: number): void {
  // The threshold is sqrt(3) variance / deviation. Both sides are multiplied by the deviation, which may be zero.
  const threshold = Math.sqrt(3) * variance;
  for (let i = 0; i < means.length; i++)
    means[i] = soft(Math.sqrt(joint[i] * Math.max(means[i] - variance, 0)), threshold);
}

/** Sendur and Selesnick: a soft threshold on the joint magnitude of a coefficient and its parent. */
export function bivariateRule(axes: number, parentShift: number): Rule {
  const spare = new SpareArrays();
  const radius = BIVARIATE_RADIUS[axes - 1];
  return {
    guide: 'parent',
    footprint: () => ({ reach: radius + (radius % 2), period: 2, parentShift }),
    shrink(band, out) {
      const { shape, guide: parent } = band;
      const { variance } = band.noise;
      const joint = energies(band, spare, 0);
      const gains = localMean(joint, shape, radius, spare, 1);
      if (parent?.data.length) addParents(joint, shape, energies(parent, spare, 3), parent, parentShift);
      toBivariateGains(gains, joint, variance);
      multiply(band.data, gains, out);
    },
  };
}

/** A Wiener gain that takes the pilot for the clean signal. */
export function pilotRule(): Rule {
  const spare = new SpareArrays();
  return {
    guide: 'pilot',
    footprint: () => ({ reach: 0, period: 1 }),
    shrink({ data, noise, guide }, out) {
      const gains = energies(guide as Signal, spare, 0);
      toWienerGains(gains, 0, noise.variance);
      multiply(data, gains, out);
    },
  };
}
