/**
 * Both allpass banks have, about their centres, the real responses sqrt(2) cos(theta) and sqrt(2) sin(theta): Zhang and
 * Ge's (11) and (16).
 */

import { sum } from '../../numeric/polynomial.js';
import { maximum } from '../../numeric/search.js';
import type { HssBank, WssBank } from '../bank.js';
import { wssPhase } from '../wss.js';

/** The angle theta, up to whole turns. For an HSS bank it is the phase of z^(K + 1/2) A(z^2). */
export function allpassPhase(bank: WssBank | HssBank, omega: number): number {
  if (bank.kind === 'wss')
    return wssPhase(
      bank.poles.map(([, beta]) => beta),
      omega,
    );
  const [cos, sin] = [Math.cos(2 * omega), Math.sin(2 * omega)];
  const denominator = sum(bank.poles.map(([re, im]) => Math.atan2(re * sin - im * cos, 1 - re * cos - im * sin)));
  return (bank.delay + 0.5 - 2 * bank.poles.length) * omega - 2 * denominator;
}

/** The largest difference between the two lowpass magnitudes, at a passband gain of 1: the peak of their Fig. 2. */
export function magnitudeDifference(wss: WssBank, hss: HssBank): number {
  const magnitude = (bank: WssBank | HssBank, omega: number): number => Math.abs(Math.cos(allpassPhase(bank, omega)));
  return maximum((omega) => Math.abs(magnitude(wss, omega) - magnitude(hss, omega)), 0, Math.PI).value;
}
