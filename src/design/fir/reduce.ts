/**
 * Solves the linear equations of a design, which leaves quadrics in few unknowns, as Zhang and Morihara's (13) leaves
 * their (18). Both kinds of equation are nearly dependent: set up in float64 they cost the taps 8 digits at 36 taps
 * and most at 64. So this step alone runs in double-double. Its result is orthonormal, and comes to no harm when it is
 * rounded.
 */

import {
  addCorrelation,
  addMultiple,
  addProduct,
  type DoubleDoubles,
  extend,
  toDoubleDoubles,
  toFloat64,
} from '../../numeric/double-double.js';
import { addTo, dot, normalize } from '../../numeric/linear.js';
import type { Spec } from './system.js';

/** The equations x' Q x = 0 for `size - 1` forms Q. */
export interface Quadrics {
  /** The number of unknowns x, which matter only up to scale. */
  readonly size: number;
  /** Orthonormal filters that meet the linear equations. x holds their weights. */
  readonly basis: readonly Float64Array[];
  /** The symmetric matrices Q, one after another. */
  readonly forms: Float64Array;
  /** For K > 2L + 2 the forms also vanish at complex filters of zero sum, which are multiple roots. */
  readonly hasZeroSumRoots: boolean;
}

/**
 * Orthonormality makes the even moments about A vanish as well, up to this many. Stating them as linear equations
 * replaces as many quadratic ones, and each halves the number of complex solutions to go through.
 */
function evenMoments({ moments, flatness }: Spec): number {
  return Math.min(moments - 1, 2 * flatness);
}

export function countQuadrics(spec: Spec): number {
  return spec.taps / 2 - 1 - evenMoments(spec);
}

export function reduce(spec: Spec): Quadrics {
  const basis = gradedBasis(linearEquations(spec), spec);
  return {
    size: basis.length,
    basis: basis.map(toFloat64),
    forms: correlationForms(basis, spec.taps),
    hasZeroSumRoots: spec.moments > 2 * spec.flatness + 2,
  };
}

/** An orthonormal basis of the rows. Powers are nearly parallel, so each grows from the last one's new part. */
function linearEquations(spec: Spec): DoubleDoubles[] {
  const { taps, moments, flatness, delay } = spec;
  const timesOffset = (row: DoubleDoubles): DoubleDoubles => {
    const product = addMultiple(toDoubleDoubles(taps), -delay, row);
    for (let n = 0; n < taps; n++) addProduct(product, n, n, 0, row, n);
    return product;
  };
  const timesSquare = (row: DoubleDoubles): DoubleDoubles => timesOffset(timesOffset(row));
  const rows: DoubleDoubles[] = [];
  const addPowers = (first: DoubleDoubles, next: (row: DoubleDoubles) => DoubleDoubles, count: number): void => {
    const powers: DoubleDoubles[] = [];
    for (let k = 0; k < count; k++) if (!extend(powers, k === 0 ? first : next(powers[k - 1]))) break;
    for (const power of powers) extend(rows, power);
  };
  const ones = toDoubleDoubles(taps, () => 1);
  const signs = toDoubleDoubles(taps, (n) => (n % 2 ? -1 : 1));
  addPowers(signs, timesOffset, moments);
  addPowers(timesOffset(ones), timesSquare, flatness);
  addPowers(timesSquare(ones), timesSquare, evenMoments(spec));
  return rows;
}

/**
 * The filters at right angles to `rows`, each a tap longer than the one before. Many roots differ only in end taps
 * that are nearly zero. Here those taps have unknowns of their own, and so keep their digits.
 */
function gradedBasis(rows: readonly DoubleDoubles[], { taps, delay }: Spec): DoubleDoubles[] {
  const all = [...rows];
  const inward = Array.from({ length: taps }, (_, n) => n).sort((a, b) => Math.abs(b - delay) - Math.abs(a - delay));
  for (let i = 0; all.length < taps; i++) {
    const impulse = toDoubleDoubles(taps, (n) => (n === inward[i] ? 1 : 0));
    if (extend(all, impulse)) for (const n of inward.slice(0, i)) all[all.length - 1].fill(0, 2 * n, 2 * n + 2);
  }
  return all.slice(rows.length).reverse();
}

/** sum h[n] h[n + lag] as forms in x. The even moments stand in for the shortest lags. */
function correlationForms(basis: readonly DoubleDoubles[], taps: number): Float64Array {
  const size = basis.length;
  const pairs = basis.flatMap((_, i) => basis.slice(0, i + 1).map((_, j) => [i, j]));
  const triangles: DoubleDoubles[] = [];
  // From the longest lag down, since the long ones hold only the end taps' unknowns.
  for (let lag = taps - 2; lag > 0 && triangles.length < size - 1; lag -= 2) {
    const triangle = toDoubleDoubles(pairs.length);
    for (const [at, [i, j]] of pairs.entries()) {
      addCorrelation(triangle, at, basis[i], basis[j], lag);
      addCorrelation(triangle, at, basis[j], basis[i], lag);
    }
    extend(triangles, triangle);
  }
  const forms = new Float64Array((size - 1) * size * size);
  for (const [k, triangle] of triangles.reverse().entries()) {
    for (const [at, [i, j]] of pairs.entries()) {
      forms[(k * size + i) * size + j] = forms[(k * size + j) * size + i] = triangle[2 * at];
    }
  }
  return forms;
}

/** The filter with weights x, at unit energy and with a positive sum. For a solution, that sum is sqrt(2). */
export function toTaps({ basis }: Quadrics, x: Float64Array): Float64Array {
  const h = new Float64Array(basis[0].length);
  for (const [i, filter] of basis.entries()) addTo(h, x[i], filter);
  normalize(h);
  return h.reduce((sum, tap) => sum + tap) < 0 ? h.map((tap) => -tap) : h;
}

/** The unit weights of the filter nearest to h that meets the linear equations. */
export function toWeights({ basis }: Quadrics, h: Float64Array): Float64Array {
  return normalize(Float64Array.from(basis, (filter) => dot(filter, h)));
}
