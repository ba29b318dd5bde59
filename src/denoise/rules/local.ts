/** Rules that judge a coefficient by its neighbours. */

import type { Signal } from '../../core/signal.js';
import { toTriple } from '../../core/signal.js';
import { soft } from '../../transform/threshold.js';
import { energies, localMean, multiply, SpareArrays, wienerGain } from './energy.js';
import type { Rule } from './rule.js';

/** Where a coefficient's neighbours and its parent lie, along any axis. */
export interface Lattice {
  /** How far the parent's index runs ahead of half its child's, in the child's coefficients. */
  readonly parentShift: number;
  parentOf(index: number): number;
  /** In an undecimated band, adjacent coefficients are much alike, so neighbours lie as far apart as in the DWT. */
  neighbourStep(level: number): number;
}

/** By the number of axes: 63, 7 x 7 and 5 x 5 x 5 coefficients. */
const WIENER_RADIUS = [31, 3, 2];
const BIVARIATE_RADIUS = [8, 2, 1];

/** In place, from energies of which `known` is noise. Loops are functions of their own, which V8 optimises sooner. */
function toWienerGains(values: Float64Array, known: number, variance: number): void {
  for (let i = 0; i < values.length; i++) values[i] = wienerGain(values[i] - known, variance);
}

/** Each coefficient is scaled by the share of its neighbourhood's energy that is not noise. */
export function wienerRule(axes: number, lattice: Lattice): Rule {
  const radius = WIENER_RADIUS[axes - 1];
  const spare = new SpareArrays();
  return {
    footprint: () => ({ reach: radius, period: 1 }),
    shrink(band, out) {
      const { variance } = band.noise;
      const gains = localMean(
        energies(band, spare, 0),
        band.shape,
        radius,
        lattice.neighbourStep(band.level),
        spare,
        1,
      );
      toWienerGains(gains, variance, variance);
      multiply(band.data, gains, out);
    },
  };
}

/** Adds to each coefficient's energy that of the one above it. */
function addParents(
  own: Float64Array,
  shape: readonly number[],
  above: Float64Array,
  parent: Signal,
  { parentOf }: Lattice,
): void {
  const [planes, rows, columns] = toTriple(shape, 1);
  const [lastPlane, lastRow, lastColumn] = toTriple(parent.shape, 1).map((length) => length - 1);
  for (let plane = 0, at = 0; plane < planes; plane++) {
    const firstRow = Math.min(parentOf(plane), lastPlane) * (lastRow + 1);
    for (let row = 0; row < rows; row++) {
      const start = (firstRow + Math.min(parentOf(row), lastRow)) * (lastColumn + 1);
      for (let column = 0; column < columns; column++)
        own[at++] += above[start + Math.min(parentOf(column), lastColumn)];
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
export function bivariateRule(axes: number, lattice: Lattice): Rule {
  const spare = new SpareArrays();
  const radius = BIVARIATE_RADIUS[axes - 1];
  return {
    guide: 'parent',
    footprint: () => ({ reach: radius + (radius % 2), period: 2, parentShift: lattice.parentShift }),
    shrink(band, out) {
      const { shape, guide: parent } = band;
      const { variance } = band.noise;
      const joint = energies(band, spare, 0);
      const gains = localMean(joint, shape, radius, lattice.neighbourStep(band.level), spare, 1);
      if (parent?.data.length) addParents(joint, shape, energies(parent, spare, 3), parent, lattice);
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
