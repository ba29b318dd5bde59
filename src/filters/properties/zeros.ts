import { minus, plus, reciprocal, squareRoot, times } from '../../numeric/complex.js';
import { convolve, fromRoots, largestMagnitude } from '../../numeric/polynomial.js';
import { polynomialRoots } from '../../numeric/roots.js';
import type { Complex, HssBank, WssBank } from '../bank.js';
import { deflate, wssFactors } from './moments.js';
import type { Lowpass } from './trees.js';

/** A zero or a pole in the z-plane. */
export interface Root {
  readonly re: number;
  readonly im: number;
  readonly multiplicity: number;
}

const simple = ([re, im]: Complex): Root => ({ re: re + 0, im: im + 0, multiplicity: 1 });

/** Zero taps at the ends only delay a filter. */
export function trim(taps: readonly number[]): number[] {
  const floor = 1e-30 * largestMagnitude(taps);
  const counts = (tap: number): boolean => Math.abs(tap) > floor;
  return taps.slice(taps.findIndex(counts), taps.findLastIndex(counts) + 1);
}

/** With D the allpass denominator: z^(2K + 1) D(z^-2)^2 plus its own reverse. */
function hssNumerator({ poles, delay }: HssBank): number[] {
  const a = fromRoots(poles);
  const square = convolve(a, a);
  const taps = new Array<number>(4 * poles.length + 2 * delay + 2).fill(0);
  for (const [n, value] of square.entries()) {
    taps[2 * n + 2 * delay + 1] += value;
    taps[4 * poles.length - 2 * n] += value;
  }
  return taps;
}

const remainingRoots = (taps: readonly number[], atNyquist: number): Complex[] =>
  polynomialRoots(trim(deflate(trim(taps), atNyquist)));

function otherZeros(filter: Lowpass, moments: number): Complex[] {
  if (filter.kind !== 'wss') return remainingRoots(filter.kind === 'fir' ? filter.taps : hssNumerator(filter), moments);
  const [first, second] = wssFactors(filter);
  // Each root x = (z + 1/z) / 2 stands for two zeros.
  return [...remainingRoots(first, moments / 2), ...remainingRoots(second, 0)].flatMap((x) => {
    const offset = squareRoot(minus(times(x, x), [1, 0]));
    return [plus(x, offset), minus(x, offset)];
  });
}

/** The zeros of the lowpass, but for those at 0 and infinity. `moments` of them lie at z = -1, and come first. */
export function lowpassZeros(filter: Lowpass, moments: number): Root[] {
  return [
    ...(moments > 0 ? [{ re: -1, im: 0, multiplicity: moments }] : []),
    ...otherZeros(filter, moments).map(simple),
  ];
}

/** The poles of the lowpass itself: those of the allpass, with their mirror images in both axes and the unit circle. */
export function lowpassPoles(bank: WssBank | HssBank): Root[] {
  const poles = bank.kind === 'wss' ? bank.poles : bank.poles.map(squareRoot);
  return poles.flatMap((pole) => [pole, reciprocal(pole)]).flatMap((pole) => [pole, minus([0, 0], pole)].map(simple));
}
