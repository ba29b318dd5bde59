/** How far two trees are from the condition for a Hilbert pair, H2(w) = H1(w) exp(-j w / 2). */

import type { FilterBank, HilbertPair, OrthogonalFir } from '../bank.js';
import { orientQshift } from '../qshift.js';
import { allpassPhase } from './allpass-phase.js';
import { asymmetryAt } from './asymmetry.js';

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
