import type { BiorthogonalFir } from '../filters/bank.js';
import { convolve, sum } from '../numeric/polynomial.js';

/** The taps of p[0] + p[1] Z + ..., scaled to sum to 1. Whole numbers keep all but the last division exact. */
function substitute(polynomial: readonly number[], kernel: readonly number[]): number[] {
  const gain = sum(kernel);
  let taps = [polynomial[polynomial.length - 1]];
  for (let n = polynomial.length - 2, scale = gain; n >= 0; n--, scale *= gain) {
    taps = convolve(taps, kernel);
    taps[(taps.length - 1) / 2] += polynomial[n] * scale;
  }
  const total = sum(taps);
  return taps.map((tap) => tap / total);
}

/**
 * A level-1 pair by transformation of variables: P = (7 + 5Z - 2Z^2) / 10 and Q = (50 + 41Z - 15Z^2 - 6Z^3) / 70
 * reconstruct for any Z that is a sum of odd harmonics with Z(0) = 1.
 *
 * @param harmonics Whole-number weights of cos w, cos 3w, ... in Z. [19, -3] gives Kingsbury's `near_sym_b`.
 */
export function designFirstLevel(harmonics: readonly number[]): BiorthogonalFir {
  const half = harmonics.flatMap((weight) => [0, weight]);
  const kernel = [...half.slice(1).reverse(), ...half];
  return {
    kind: 'biorthogonal-fir',
    design: { method: 'transformed-variables', harmonics: harmonics.join(' ') },
    analysis: substitute([7, 5, -2], kernel),
    synthesis: substitute([50, 41, -15, -6], kernel),
  };
}
