/** The maximally flat designs have rational coefficients, so their roots can be had to the last bit. */
import type { Complex } from './complex.js';
import { minus, over } from './complex.js';
import { withConjugates } from './polynomial.js';
import { polynomialRoots } from './roots.js';

const FRACTION_BITS = 160n;

export function binomial(n: number, k: number): number {
  let value = 1;
  for (let i = 1; i <= k; i++) value = (value * (n - k + i)) / i;
  return value;
}

/** One Newton step, with the polynomial and its slope evaluated in long fixed point. */
function refine(coefficients: readonly bigint[], root: Complex): Complex {
  const [x, y] = root.map((part) => BigInt(Math.round(part * 2 ** Number(FRACTION_BITS))));
  const timesRoot = (re: bigint, im: bigint): bigint[] => [
    (re * x - im * y) >> FRACTION_BITS,
    (re * y + im * x) >> FRACTION_BITS,
  ];
  let value = [0n, 0n];
  let slope = [0n, 0n];
  for (const coefficient of coefficients) {
    slope = timesRoot(slope[0], slope[1]).map((part, i) => part + value[i]);
    value = timesRoot(value[0], value[1]);
    value[0] += coefficient << FRACTION_BITS;
  }
  return minus(root, over([Number(value[0]), Number(value[1])], [Number(slope[0]), Number(slope[1])]));
}

/** The simple roots of c[0] z^n + ... + c[n], rounded to float64, by ascending radius. */
export function integerRoots(coefficients: readonly bigint[]): Complex[] {
  const rough = polynomialRoots(coefficients.map(Number)).filter(([, im]) => im >= 0);
  return withConjugates(rough.map((root) => refine(coefficients, refine(coefficients, root))));
}
