import { convolve, largestMagnitude, sum } from '../../numeric/polynomial.js';
import { deflate } from './moments.js';

const MAX_ITERATIONS = 2000;
/** Keeps a filter of a thousand taps to about a second. */
const MAX_WORK = 3e8;

/** Filters an even sequence, given from its centre on, by a centred kernel, and keeps every other sample. */
function transfer(kernel: Float64Array, half: readonly number[]): number[] {
  const reach = half.length - 1;
  return half.map((_, i) => {
    let total = 0;
    for (let j = 2 * i - reach; j <= reach; j++) total += kernel[reach + 2 * i - j] * half[Math.abs(j)];
    return total;
  });
}

/**
 * The Sobolev exponent K - log4(rho) of the scaling function, after Eirola and Villemoes. With K zeros at z = -1
 * divided out, rho is the spectral radius of "filter by the autocorrelation, then keep every other sample". That
 * operator is positive, so the power method finds rho.
 */
export function sobolevExponent(taps: readonly number[], moments: number): number {
  const rest = deflate(taps, moments);
  const gain = sum(rest);
  const kernel = Float64Array.from(convolve(rest, [...rest].reverse()), (value) => (2 * value) / (gain * gain));
  const limit = Math.min(MAX_ITERATIONS, MAX_WORK / rest.length ** 2);
  let vector = rest.map((_, n): number => (n === 0 ? 1 : 0));
  let radius = 0;
  for (let iteration = 0, settled = 0; iteration < limit && settled < 3; iteration++) {
    const next = transfer(kernel, vector);
    const growth = largestMagnitude(next);
    settled = Math.abs(growth - radius) <= 1e-11 * growth ? settled + 1 : 0;
    vector = next.map((value) => value / growth);
    radius = growth;
  }
  return moments - Math.log2(radius) / 2;
}
