/** How far a filter is from symmetry, and two trees from the condition for a Hilbert pair, H2(w) = H1(w) exp(-j w / 2). */
import { maximum } from '../../numeric/search.js';
import type { FilterBank, HilbertPair, OrthogonalFir } from '../bank.js';
import { orientQshift } from '../qshift.js';
import { allpassPhase } from './allpass-phase.js';

/** 2 |sum h[n] sin((n - A) w)|: the distance at one frequency between h and its mirror image about the time A. */
export function asymmetryAt(h: ArrayLike<number>, delay: number, w: number): number {
  const cos = Math.cos(w);
  const sin = Math.sin(w);
  let re = 0;
  let im = 0;
  for (let n = h.length - 1; n >= 0; n--) {
    const turned = re * cos - im * sin + h[n];
    im = re * sin + im * cos;
    re = turned;
  }
  return 2 * Math.abs(im * Math.cos(delay * w) - re * Math.sin(delay * w));
}

/**
 * Its largest value over 0 .. pi: how far h is from being symmetric about A. For a quarter shift it is also Zhang and
 * Morihara's error |E| of their (22), the departure from a half-sample delay between trees.
 */
export function asymmetry(h: ArrayLike<number>, delay: number): number {
  // A delay far from the middle makes narrower lobes.
  const points = 2 * h.length * Math.round((2 * Math.max(delay, h.length - delay)) / h.length);
  return maximum((w) => asymmetryAt(h, delay, w), 0, Math.PI, points).value;
}

/** Zhang and Morihara's (22): |E(w)| = |H2(w) - H1(w) exp(-j w / 2)|, for filters of gain sqrt(2). */
export function halfSampleError(bank: OrthogonalFir | HilbertPair, omega: number): number {
  if (bank.kind === 'hilbert-pair') {
    // These trees have the right phases by construction.
    return Math.SQRT2 * Math.abs(Math.cos(allpassPhase(bank.wss, omega)) - Math.cos(allpassPhase(bank.hss, omega)));
  }
  return asymmetryAt(bank.lowpass, (bank.lowpass.length - 1) / 2 - 0.25, omega);
}

/** The bank as the dual tree runs it, the second tree meant to lag the first, if it can make a dual tree. */
export function asDualTree(bank: FilterBank): OrthogonalFir | HilbertPair | undefined {
  if (bank.kind === 'orthogonal-fir') return orientQshift(bank);
  return bank.kind === 'hilbert-pair' ? bank : undefined;
}
