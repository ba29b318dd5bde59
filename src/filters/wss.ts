/** A WSS bank is fixed by the numbers beta of its poles j * beta. */
import { convolve, sum } from '../numeric/polynomial.js';

/**
 * The a[0..N] of Zhang and Yoshikawa's (8), by expanding their (7): the real (even n) and imaginary (odd n) parts
 * of the coefficients of the product of 1 + j (beta - 1/beta) / z + 1/z^2. Putting z = j w makes that product real, up
 * to a sign for each power.
 */
export function wssCoefficients(betas: readonly number[]): number[] {
  const product = betas.map((beta) => [1, beta - 1 / beta, -1]).reduce(convolve, [1]);
  const order = product.length - 1;
  // a is symmetric; mirroring its first half keeps it so through rounding.
  return product.map((_, i) => Math.min(i, order - i)).map((n) => (n % 4 < 2 ? product[n] : -product[n]));
}

/** The allpass phase theta, their (9). By (12) the lowpass is sqrt(2) cos(theta), and the highpass sqrt(2) sin(theta). */
export function wssPhase(betas: readonly number[], omega: number): number {
  const x = Math.cos(omega);
  return Math.PI / 4 + 2 * sum(betas.map((beta) => Math.atan((2 * beta * x) / (1 - beta * beta))));
}
