/**
 * An equiripple WSS bank by way of its zeros x[i] on the axis x = cos(w). With R(x) the product of
 * (x[i] - x) / (x[i] + x), the error is tan(theta / 2) = R / (sqrt(2) + R). A product keeps its relative accuracy
 * however small the ripple is, which Hanna's cosine sums (6) and (7) cannot. The conditions are still his: flatness (9)
 * fixes K/2 zeros at 1, and the others give the equal ripples (21).
 */
import { Matrix, solve } from 'ml-matrix';
import { largestMagnitude, sum } from '../../numeric/polynomial.js';
import { bisect } from '../../numeric/search.js';

export interface WssEquirippleOptions {
  /** The order N of the complex allpass: even, 2 to 32. */
  readonly order: number;
  /** The vanishing moments: even, 0 to N. Each pair given up buys a sharper response. */
  readonly moments: number;
  /** The passband edge as a fraction of pi, 0.01 to 0.49. The stopband starts at 1 - passband. */
  readonly passband: number;
}

export interface Ripples {
  /** The zeros that are not fixed at 1, ascending. */
  readonly zeros: readonly number[];
  /** The delta of Hanna's (23): the peak of |tan(theta / 2)| in the passband. */
  readonly ripple: number;
}

const MAX_STEPS = 40;
/** Convergence is quadratic: the step taken from a residual this small leaves only rounding. */
const TOLERANCE = 1e-8;

/** The free zeros, and those that the vanishing moments fix at 1. */
export const allZeros = (free: readonly number[], moments: number): number[] => [
  ...free,
  ...new Array<number>(moments / 2).fill(1),
];

const logR = (zeros: readonly number[], x: number): number =>
  sum(zeros.map((zero) => Math.log(Math.abs(zero - x) / (zero + x))));

/** Hanna's extremal frequencies (22), as cosines: the passband edge, then the peak of |R| after each free zero. */
function extremals(free: readonly number[], { moments, passband }: WssEquirippleOptions): number[] {
  const zeros = allZeros(free, moments);
  const slope = (x: number): number => sum(zeros.map((zero) => zero / ((x - zero) * (x + zero))));
  const peaks = free.map((zero, i) => (i + 1 < zeros.length ? bisect(slope, zero, zeros[i + 1]) : 1));
  return [Math.cos(passband * Math.PI), ...peaks];
}

/** A start for `levelRipples`: Chebyshev's nodes over the passband. */
export function chebyshevStart(options: WssEquirippleOptions): Ripples {
  const { order, moments, passband } = options;
  const edge = Math.cos(passband * Math.PI);
  const zeros = Array.from(
    { length: (order - moments) / 2 },
    (_, i) => edge + (1 - edge) * Math.sin((Math.PI * (i + 0.5)) / order) ** 2,
  );
  const peaks = extremals(zeros, options).map((x) => logR(allZeros(zeros, moments), x));
  return { zeros, ripple: Math.min(0.3, Math.exp(sum(peaks) / peaks.length) / Math.SQRT2) };
}

/** Newton's iteration on the free zeros and log(delta), until every peak of the error has the height delta. */
export function levelRipples(start: Ripples, options: WssEquirippleOptions): Ripples {
  let current = start;
  for (let iteration = 0; iteration < MAX_STEPS; iteration++) {
    const { zeros, ripple } = current;
    const points = extremals(zeros, options);
    const margin = (r: number): number => 1 - (-1) ** r * ripple;
    const residuals = points.map(
      (x, r) => logR(allZeros(zeros, options.moments), x) - Math.log((Math.SQRT2 * ripple) / margin(r)),
    );
    const jacobian = points.map((x, r) => [
      ...zeros.map((zero) => (2 * x) / ((zero - x) * (zero + x))),
      -1 / margin(r),
    ]);
    const step = solve(new Matrix(jacobian), Matrix.columnVector(residuals)).to1DArray();
    const feasible = (next: Ripples): boolean =>
      next.ripple < 1 && next.zeros.every((zero, i) => zero < 1 && zero > (next.zeros[i - 1] ?? points[0]));
    for (let size = 1; size > 1e-9; size /= 2) {
      const next = {
        zeros: zeros.map((zero, i) => zero - size * step[i]),
        ripple: ripple * Math.exp(-size * step[zeros.length]),
      };
      if (!feasible(next)) continue;
      current = next;
      break;
    }
    if (largestMagnitude(residuals) < TOLERANCE) return current;
  }
  throw new Error(`The equiripple design ${JSON.stringify(options)} did not converge.`);
}

/** The beta of the poles j * beta, descending. At pole k, where x = j cot(psi), the phase of R is known. */
export function polesFromZeros(zeros: readonly number[]): number[] {
  return zeros.map((_, k) => {
    const excess = (psi: number): number =>
      sum(zeros.map((zero) => Math.atan2(Math.cos(psi), zero * Math.sin(psi)))) - (k + 5 / 8) * Math.PI;
    return Math.tan(bisect(excess, -Math.PI / 2, Math.PI / 2) / 2);
  });
}
