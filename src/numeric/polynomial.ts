/** The little polynomial and complex arithmetic that banks need. A polynomial is the array of its coefficients. */
import type { Complex } from './complex.js';

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function largestMagnitude(values: readonly number[]): number {
  return values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}

export function convolve(a: readonly number[], b: readonly number[]): number[] {
  const product = new Array<number>(a.length + b.length - 1).fill(0);
  for (let i = 0; i < a.length; i++) for (let j = 0; j < b.length; j++) product[i + j] += a[i] * b[j];
  return product;
}

export function modulus([re, im]: Complex): number {
  return Math.hypot(re, im);
}

/** The real polynomial, the product of (1 - root / z), whose roots come in conjugate pairs. */
export function fromRoots(roots: readonly Complex[]): number[] {
  return roots
    .filter(([, im]) => im >= 0)
    .map(([re, im]) => (im === 0 ? [1, -re] : [1, -2 * re, re * re + im * im]))
    .reduce(convolve, [1]);
}

/** The given real roots and upper halves of pairs, with their conjugates: by ascending radius, lower half first. */
export function withConjugates(roots: readonly Complex[]): Complex[] {
  return [...roots]
    .sort((p, q) => modulus(p) - modulus(q))
    .flatMap(([re, im]): Complex[] => (im === 0 ? [[re, 0]] : [-im, im].map((part) => [re, part])));
}
