/** Hanna's equiripple design: the eigenproblem P a = delta Q a, his (33), inside a Remez exchange. */
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { largestMagnitude, sum } from '../../numeric/polynomial.js';
import { bisect, maximum } from '../../numeric/search.js';
import type { Ripples, WssEquirippleOptions } from './equiripple-zeros.js';
import { tanHalfEta } from './wss-maxflat.js';

const MAX_EXCHANGES = 12;
/** The exchange converges quadratically, so a peak this close to delta leaves only rounding after one more. */
const LEVEL_TOLERANCE = 1e-6;

/** Where float64 is enough for the eigenproblem. Beyond, the ripple drowns in the rounding of the cosine sums. */
export function hannaApplies({ order, passband }: WssEquirippleOptions): boolean {
  return order <= 16 && passband >= 0.3 && passband <= 0.45;
}

/** (35) and (36): the eigenvector of P^-1 Q's largest positive eigenvalue, with a[0] = 1, and that eigenvalue's inverse. */
function leastRipple(p: number[][], q: number[][]): { a: number[]; ripple: number } {
  const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    solve(new Matrix(p), new Matrix(q)),
  );
  const real = realEigenvalues.map((value, i) => (imaginaryEigenvalues[i] === 0 ? value : 0));
  const largest = Math.max(...real);
  const vector = eigenvectorMatrix.getColumn(real.indexOf(largest));
  return { a: vector.map((value) => value / vector[0]), ripple: 1 / largest };
}

/** The design, with the first half a[0..N/2] of its coefficients. It needs fewer moments than the order. */
export function hannaRemez({ order, moments, passband }: WssEquirippleOptions): Ripples & { a: number[] } {
  const half = order / 2;
  const free = half - moments / 2;
  const cot = 1 / tanHalfEta(order);
  const diagonal = (even: number, odd: number): number[] =>
    Array.from({ length: half + 1 }, (_, i) => (i % 2 === 0 ? even : odd) / (i === half ? 2 : 1));
  // D is (12) to (14), and T (25) to (27). (26) prints (-1)^i for even i, where (-1)^l belongs. By his Table 1, our
  // choice of eta has l = 0.
  const [d, t] = [diagonal(1, cot), diagonal(cot, -1)];
  const cosines = (weights: number[], omega: number): number[] =>
    weights.map((weight, i) => weight * Math.cos((half - i) * omega));
  // V D of (10) and (11), each row scaled to keep its powers small.
  const flatness = Array.from({ length: moments / 2 }, (_, r) =>
    d.map((weight, i) => weight * (1 - i / half) ** (2 * r)),
  );

  const edge = passband * Math.PI;
  let extremals = Array.from({ length: free + 1 }, (_, r) => edge * Math.cos((Math.PI * r) / order));
  for (let exchange = 1, level = false; ; exchange++) {
    // P and Q of (34), with the rows C of (31) and the signs S of (32).
    const { a, ripple } = leastRipple(
      [...flatness, ...extremals.map((omega) => cosines(d, omega))],
      [
        ...flatness.map((row) => row.map(() => 0)),
        ...extremals.map((omega, r) => cosines(t, omega).map((x) => (-1) ** r * x)),
      ],
    );
    const response = (weights: number[], omega: number): number => sum(cosines(weights, omega).map((x, i) => x * a[i]));
    /** The error (23), tan(theta / 2), signed so that it is positive at extremal frequency r. */
    const error =
      (r: number) =>
      (omega: number): number =>
        ((-1) ** r * response(d, omega)) / response(t, omega);
    const crossings = extremals.slice(1).map((omega, r) => bisect(error(r + 1), omega, extremals[r]));
    if (level || exchange === MAX_EXCHANGES) return { a, ripple, zeros: crossings.map(Math.cos) };
    const peaks = crossings.map((omega, r) => maximum(error(r + 1), crossings[r + 1] ?? 0, omega, 64));
    level = largestMagnitude(peaks.map(({ value }) => value / ripple - 1)) < LEVEL_TOLERANCE;
    extremals = [edge, ...peaks.map(({ at }) => at)];
  }
}
