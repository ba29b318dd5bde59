import { checkInteger } from '../core/checks.js';
import type { Complex, OrthogonalFir } from '../filters/bank.js';
import { minus, plus, reciprocal, squareRoot, times } from '../numeric/complex.js';
import { binomial, integerRoots } from '../numeric/integer-roots.js';
import { fromRoots, modulus, sum } from '../numeric/polynomial.js';

/** The solution inside the unit circle of y = (2 - z - 1/z) / 4. Inverting the outer one avoids a cancellation. */
function innerZero(y: Complex): Complex {
  const centre = minus([1, 0], times([2, 0], y));
  const offset = times([2, 0], squareRoot(times(y, minus(y, [1, 0]))));
  const [p, q] = [plus(centre, offset), minus(centre, offset)];
  return reciprocal(modulus(p) > modulus(q) ? p : q);
}

/** The product of short polynomials, times a power of two. In float64 its cancellations would cost a digit or two. */
function exactProduct(factors: readonly number[][]): number[] {
  let product = [1n];
  for (const factor of factors) {
    const next = new Array<bigint>(product.length + factor.length - 1).fill(0n);
    for (const [i, a] of product.entries())
      for (const [j, b] of factor.entries()) next[i + j] += a * BigInt(Math.round(b * 2 ** 64));
    product = next;
  }
  return product.map((tap) => Number(tap >> BigInt(64 * (factors.length - 1))));
}

/**
 * Daubechies' minimum-phase filter of 2 * moments taps, the spectral factor of
 * |H|^2 = 2 (1 - y)^K sum_(k < K) C(K - 1 + k, k) y^k with y = sin^2(w / 2).
 */
export function designDaubechies(options: { readonly moments: number }): OrthogonalFir {
  const moments = checkInteger('moments', options.moments, 1, 10);
  const remainder = Array.from({ length: moments }, (_, k) => BigInt(binomial(moments - 1 + k, k))).reverse();
  const zeros = integerRoots(remainder).map(innerZero);
  const factors = [
    ...zeros.filter(([, im]) => im >= 0).map((zero) => fromRoots([zero])),
    ...Array(moments).fill([1, 1]),
  ];
  const taps = exactProduct(factors);
  const scale = Math.SQRT2 / sum(taps);
  return { kind: 'orthogonal-fir', design: { method: 'daubechies', moments }, lowpass: taps.map((tap) => tap * scale) };
}
