/** Every kind of bank as one or two trees, so that each property is written once. */

import { modulus, sum } from '../../numeric/polynomial.js';
import type { FilterBank, HssBank, WssBank } from '../bank.js';

/** Taps scaled to a passband gain of 1, of which the first lies at time `start`. */
export interface FirLowpass {
  readonly kind: 'fir';
  readonly taps: readonly number[];
  readonly start: number;
}

export type Lowpass = FirLowpass | WssBank | HssBank;

/** Which of a bank's lowpass filters is meant. `reverse` is the second tree of an orthonormal FIR bank. */
export type Role = 'lowpass' | 'reverse' | 'analysis' | 'synthesis' | 'wss' | 'hss';

/** A lowpass H and its highpass G(w) = sign exp(-j w lag) conj(P(w + pi)), where P is the partner. */
export interface Tree {
  readonly role: Role;
  readonly lowpass: Lowpass;
  readonly partner: Lowpass;
  readonly sign: number;
  readonly lag: number;
}

const causal = (taps: readonly number[]): FirLowpass => ({
  kind: 'fir',
  taps: taps.map((tap) => tap / Math.SQRT2),
  start: 0,
});

function firTree(role: Role, lowpass: FirLowpass, partner = lowpass): Tree {
  return { role, lowpass, partner, sign: -1, lag: lowpass.taps.length - 1 };
}

const centred = (taps: readonly number[]): FirLowpass => ({ kind: 'fir', taps, start: (1 - taps.length) / 2 });

const symmetricTree = (role: Role, lowpass: Lowpass, partner = lowpass): Tree => ({
  role,
  lowpass,
  partner,
  sign: 1,
  lag: 1,
});

export function treesOf(bank: FilterBank): Tree[] {
  switch (bank.kind) {
    case 'orthogonal-fir':
      return [firTree('lowpass', causal(bank.lowpass)), firTree('reverse', causal(bank.lowpass.toReversed()))];
    case 'biorthogonal-fir': {
      const [analysis, synthesis] = [centred(bank.analysis), centred(bank.synthesis)];
      return [symmetricTree('analysis', analysis, synthesis), symmetricTree('synthesis', synthesis, analysis)];
    }
    case 'biorthogonal-dwt': {
      // Reversed, the analysis filter holds the weights of the samples, as an orthonormal bank's lowpass does.
      const [analysis, synthesis] = [causal(bank.analysis.toReversed()), causal(bank.synthesis)];
      return [firTree('analysis', analysis, synthesis), firTree('synthesis', synthesis, analysis)];
    }
    case 'hilbert-pair':
      return [symmetricTree('wss', bank.wss), symmetricTree('hss', bank.hss)];
    default:
      return [symmetricTree(bank.kind, bank)];
  }
}

/** The group delay at DC, which is also the centroid of the scaling function. */
export function delayAtDc(filter: Lowpass): number {
  if (filter.kind !== 'fir') return filter.kind === 'wss' ? 0 : 0.5;
  return sum(filter.taps.map((tap, n) => (filter.start + n) * tap)) / sum(filter.taps);
}

/** The radius of the allpass's slowest pole, one outside the unit circle counting as its reciprocal. */
export function poleRadius({ poles }: WssBank | HssBank): number {
  return Math.max(...poles.map(modulus).map((radius) => Math.min(radius, 1 / radius)));
}
