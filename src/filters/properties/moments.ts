/** Zeros at z = -1. Root finding would smear a multiple zero into a ring, so they are counted and divided out first. */

import { convolve, fromRoots, sum } from '../../numeric/polynomial.js';
import type { HssBank, WssBank } from '../bank.js';

const dot = (a: readonly number[], b: readonly number[]): number => sum(a.map((value, n) => value * b[n]));

/** The coefficients of p(-z). */
const modulate = (taps: readonly number[]): number[] => taps.map((tap, n) => (n % 2 === 0 ? tap : -tap));

/**
 * The multiplicity of the zero at z = -1, to a relative tolerance. The moments are taken against orthonormal
 * polynomials: plain powers grow so alike that high moments would seem to vanish when they do not.
 */
export function zerosAtNyquist(taps: readonly number[], tolerance: number): number {
  const highpass = modulate(taps);
  const limit = tolerance * Math.hypot(...taps);
  const basis: number[][] = [];
  let next = taps.map(() => 1);
  while (basis.length < taps.length - 1) {
    for (const earlier of basis) {
      const overlap = dot(next, earlier);
      next = next.map((value, n) => value - overlap * earlier[n]);
    }
    const norm = Math.hypot(...next);
    const unit = next.map((value) => value / norm);
    if (Math.abs(dot(unit, highpass)) > limit) break;
    basis.push(unit);
    next = unit.map((value, n) => value * (n - (taps.length - 1) / 2));
  }
  return basis.length;
}

/** Divides by (1 + z)^count, working from both ends to the largest coefficient so that rounding errors stay small. */
export function deflate(taps: readonly number[], count: number): number[] {
  let rest = [...taps];
  for (let k = 0; k < count; k++) {
    const sizes = rest.map(Math.abs);
    const peak = sizes.indexOf(Math.max(...sizes));
    const quotient = rest.slice(1);
    for (let n = 0; n < peak; n++) quotient[n] = rest[n] - (quotient[n - 1] ?? 0);
    for (let n = quotient.length - 1; n >= peak; n--) quotient[n] = rest[n + 1] - (quotient[n + 1] ?? 0);
    rest = quotient;
  }
  return rest;
}

/** Dividing out fewer zeros than this loses too few digits to matter. */
const SAFE_MOMENTS = 20;
const MAX_DEFLATION_ERROR = 1e-8;

/** Whether the quotient of `deflate` still gives back the taps. With 20 zeros or more, rounding swamps it. */
export function canDeflate(taps: readonly number[], count: number): boolean {
  if (count < SAFE_MOMENTS) return true;
  const restored = new Array<number[]>(count).fill([1, 1]).reduce(convolve, deflate(taps, count));
  return restored.every((tap, n) => Math.abs(tap - taps[n]) < MAX_DEFLATION_ERROR);
}

/**
 * The numerator of a WSS lowpass, as two factors in descending powers of x = cos(w): the imaginary and the real part of
 * exp(j pi / 8) times the product of 1 - j gamma x. The zeros on the unit circle are in the first. In powers of z, a
 * sharp design's would be lost to rounding.
 */
export function wssFactors({ poles }: WssBank): number[][] {
  const gammas = poles.map(([, beta]) => (2 * beta) / (1 - beta * beta));
  const product = gammas.map((gamma) => [1, gamma]).reduce(convolve, [1]);
  return [Math.sin, Math.cos].map((part) =>
    product.map((value, n) => value * part((Math.PI * (1 - 4 * (n % 4))) / 8)).reverse(),
  );
}

function wssMoments(bank: WssBank): number {
  const counted = 2 * zerosAtNyquist(wssFactors(bank)[0], 1e-12);
  // A ripple below rounding looks like further zeros. The design knows better, but is believed only downwards.
  const designed = bank.design?.moments;
  return typeof designed === 'number' && designed % 2 === 0 && designed >= 0 ? Math.min(counted, designed) : counted;
}

/** theta / 2 is the phase of a filter with the taps a[n] at the times below. Each odd moment it lacks adds two zeros. */
function hssMoments({ poles, delay }: HssBank): number {
  const a = fromRoots(poles);
  const times = a.map((_, n) => 2 * n + delay / 2 + 0.25 - poles.length);
  let flat = 0;
  for (; flat < poles.length; flat++) {
    const terms = a.map((value, n) => value * times[n] ** (2 * flat + 1));
    if (Math.abs(sum(terms)) > 1e-10 * sum(terms.map(Math.abs))) break;
  }
  return 2 * flat + 1;
}

export function allpassMoments(bank: WssBank | HssBank): number {
  return bank.kind === 'wss' ? wssMoments(bank) : hssMoments(bank);
}
