/** Newton's method on the real quadrics. This is Zhang and Morihara's iteration (19) to (21), in a better basis. */
import { addTo, norm, normalize, solveReal } from '../../numeric/linear.js';
import type { Quadrics } from './reduce.js';

/** Longer steps wander off. */
export const MAX_STEP = 0.3;
const MAX_ITERATIONS = 150;
/** A start is given up after this many iterations in which its least residual has not halved. */
const PATIENCE = 16;

export class Newton {
  /** Multiplications so far. Searches are limited by this and not by the clock, so that they repeat exactly. */
  work = 0;
  private readonly matrix: Float64Array;
  private readonly step: Float64Array;

  constructor(private readonly quadrics: Quadrics) {
    this.matrix = new Float64Array(quadrics.size * (quadrics.size + 1));
    this.step = new Float64Array(quadrics.size);
  }

  /**
   * Moves the unit vector x to a root. At a `simple` one the steps shrink to nothing. In a `cluster` they stall first,
   * though the equations hold as well as float64 can tell.
   */
  converge(x: Float64Array): 'simple' | 'cluster' | undefined {
    let last = Infinity;
    let least = Infinity;
    for (let i = 0, deadline = PATIENCE; i < Math.min(deadline, MAX_ITERATIONS); i++) {
      const error = this.linearize(x);
      // The start itself sets no record: a padded filter has a tiny residual without being near a root.
      if (i > 0 && error < least / 2) [least, deadline] = [error, i + PATIENCE];
      solveReal(this.matrix, x.length, this.step);
      const length = norm(this.step);
      if (error < 1e-15 && !(length < 0.9 * last)) return length < 1e-10 ? 'simple' : 'cluster';
      if (!Number.isFinite(length)) return undefined;
      addTo(x, Math.min(1, MAX_STEP / length), this.step);
      normalize(x);
      if (length < 1e-14) return 'simple';
      last = length;
    }
    return undefined;
  }

  /** Fills in half the Jacobian and half the residuals, with a last row that keeps the step at right angles to x. */
  private linearize(x: Float64Array): number {
    const { size, forms } = this.quadrics;
    const { matrix } = this;
    let error = 0;
    let row = 0;
    for (let i = 1, at = 0; i < size; i++, row += size + 1) {
      let value = 0;
      for (let j = 0; j < size; j++) {
        let sum = 0;
        for (let k = 0; k < size; k++) sum += forms[at++] * x[k];
        matrix[row + j] = sum;
        value += sum * x[j];
      }
      matrix[row + size] = -0.5 * value;
      error = Math.max(error, Math.abs(value));
    }
    matrix.set(x, row);
    matrix[row + size] = 0;
    this.work += (size + 3) ** 3;
    return error;
  }
}
