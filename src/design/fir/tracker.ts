/**
 * Follows one root of  x' Q_i x + exp(-u) gamma (x_i^2 - x_0^2) = 0  as u runs from far below zero, where the roots
 * are (1, +-1, .., +-1), to infinity, where they solve the design. Long filters have roots in tight clusters that part
 * only at weights near 1e-12, which is why the steps are taken in the logarithm u. Vectors are interleaved complex.
 */
import { addTo, inner, norm, normalize, solveComplex } from '../../numeric/linear.js';
import type { Quadrics } from './reduce.js';

export interface PathEnd {
  readonly x: Float64Array;
  /** `root`: a simple root. `complex`: still on its way, to a point far from any real one. `lost`: neither. */
  readonly kind: 'root' | 'complex' | 'lost';
}

/** Any angle will do but for finitely many, at which two paths would meet. */
const GAMMA_RE = Math.cos(2.1);
const GAMMA_IM = Math.sin(2.1);
const FIRST_U = -4;
/** Multiple roots cannot be reached. By this u, a path to one shows whether it could be real. */
const VERDICT_U = 20;
const LAST_U = 80;
const MAX_STEPS = 1000;

/** x' x, without conjugation. For a unit vector its modulus is 1 if x is real up to a phase, and less otherwise. */
export function square(x: Float64Array): [number, number] {
  let re = 0;
  let im = 0;
  for (let j = 0; j < x.length; j += 2) {
    re += x[j] * x[j] - x[j + 1] * x[j + 1];
    im += 2 * x[j] * x[j + 1];
  }
  return [re, im];
}

/** Scales a point of a path, and its slope, into the plane that touches the unit sphere at `at`. */
function rescale(x: Float64Array, slope: Float64Array, at: Float64Array): void {
  const length = norm(at);
  const [re, im] = inner(at, x);
  const [driftRe, driftIm] = inner(at, slope);
  const inverseRe = re / (re * re + im * im);
  const inverseIm = -im / (re * re + im * im);
  const rateRe = driftRe * inverseRe - driftIm * inverseIm;
  const rateIm = driftRe * inverseIm + driftIm * inverseRe;
  for (let j = 0; j < x.length; j += 2) {
    const xRe = x[j];
    const xIm = x[j + 1];
    const slopeRe = slope[j] - (rateRe * xRe - rateIm * xIm);
    const slopeIm = slope[j + 1] - (rateRe * xIm + rateIm * xRe);
    x[j] = length * (inverseRe * xRe - inverseIm * xIm);
    x[j + 1] = length * (inverseRe * xIm + inverseIm * xRe);
    slope[j] = length * (inverseRe * slopeRe - inverseIm * slopeIm);
    slope[j + 1] = length * (inverseRe * slopeIm + inverseIm * slopeRe);
  }
}

/** Q_i x into row i of `matrix`. Three entries at a time share their loads of x and keep six sums in flight. */
function multiply(forms: Float64Array, size: number, x: Float64Array, matrix: Float64Array): void {
  for (let i = 0; i < size - 1; i++) {
    for (let j = 0; j < size; j += 3) {
      const first = (i * size + j) * size;
      const second = j + 1 < size ? first + size : first;
      const third = j + 2 < size ? second + size : first;
      let re0 = 0;
      let im0 = 0;
      let re1 = 0;
      let im1 = 0;
      let re2 = 0;
      let im2 = 0;
      for (let k = 0; k < size; k++) {
        const re = x[2 * k];
        const im = x[2 * k + 1];
        const a = forms[first + k];
        const b = forms[second + k];
        const c = forms[third + k];
        re0 += a * re;
        im0 += a * im;
        re1 += b * re;
        im1 += b * im;
        re2 += c * re;
        im2 += c * im;
      }
      // Up to two entries too many land on the right-hand sides, which are filled in later.
      const at = i * (2 * size + 4) + 2 * j;
      matrix[at] = re0;
      matrix[at + 1] = im0;
      matrix[at + 2] = re1;
      matrix[at + 3] = im1;
      matrix[at + 4] = re2;
      matrix[at + 5] = im2;
    }
  }
}

export class Tracker {
  /** Linear solves so far. */
  solves = 0;
  private readonly size: number;
  private readonly forms: Float64Array;
  private readonly verdictU: number;
  private readonly matrix: Float64Array;
  private readonly correction: Float64Array;
  /** dx/du at the point last corrected. */
  private readonly slope: Float64Array;
  /** How much of the last correction may be rounding. */
  private noise = 0;

  constructor({ size, forms, hasZeroSumRoots }: Quadrics) {
    this.verdictU = hasZeroSumRoots ? VERDICT_U : Infinity;
    this.size = size;
    this.forms = forms;
    this.matrix = new Float64Array(size * (2 * size + 4));
    this.correction = new Float64Array(2 * size);
    this.slope = new Float64Array(2 * size);
  }

  /** The bits of `path` give the signs at the start. `tolerance` is the error allowed, as a share of each step. */
  follow(path: number, tolerance: number): PathEnd {
    const x = new Float64Array(2 * this.size);
    for (let j = 0; j < this.size; j++) x[2 * j] = ((2 * path) >> j) & 1 ? -1 : 1;
    normalize(x);
    for (let i = 0; i < 4; i++) this.correct(x, FIRST_U);
    const slope = this.slope.slice();
    const before = x.slice();
    const slopeBefore = slope.slice();
    const next = x.slice();
    let u = FIRST_U;
    let step = 0.3;
    let lastStep = 0;

    for (let count = 0; count < MAX_STEPS && u < LAST_U && step > 1e-7; count++) {
      const target = u < this.verdictU ? Math.min(u + step, this.verdictU) : u + step;
      const taken = target - u;
      // The cubic through the last two points and their slopes costs no solve, where Runge-Kutta costs four.
      const s = lastStep && taken / lastStep;
      const pull = s * s * (3 + 2 * s);
      const push = taken * (1 + s) * (1 + s);
      const pushBefore = taken * s * (1 + s);
      for (let j = 0; j < x.length; j++) {
        next[j] = x[j] + pull * (before[j] - x[j]) + push * slope[j] + pushBefore * slopeBefore[j];
      }
      const speed = norm(slope);
      const error = this.settle(next, target, taken * speed) / tolerance;
      if (!(error <= 1)) {
        step = taken / 2;
        continue;
      }
      before.set(x);
      slopeBefore.set(slope);
      x.set(next);
      slope.set(this.slope);
      rescale(x, slope, x);
      rescale(before, slopeBefore, x);
      u = target;
      lastStep = taken;
      step = Math.min(Math.max(taken, step / 2) * Math.min(2, Math.cbrt(0.2 / error)), 2);

      // Close to a simple root the path is a straight line in exp(-u), so the slope is the way that is left.
      if (u > 0 && Math.abs(Math.log(norm(slope) / speed) / taken + 1) < 0.1) {
        next.set(x);
        addTo(next, 1, slope);
        if (this.settle(next, Infinity, norm(slope)) <= tolerance && this.converge(next)) {
          return { x: normalize(next), kind: 'root' };
        }
      }
      if (u === this.verdictU && Math.hypot(...square(x)) < 0.25) return { x, kind: 'complex' };
    }
    return { x, kind: 'lost' };
  }

  /** Corrects a prediction twice. The result is small if it was near the path and Newton's method contracts there. */
  private settle(x: Float64Array, u: number, stride: number): number {
    const first = this.correct(x, u);
    const second = this.correct(x, u);
    return Math.max((first - this.noise) / stride, (second - this.noise) / first, 0);
  }

  private converge(x: Float64Array): boolean {
    for (let i = 0; i < 5; i++) if (this.correct(x, Infinity) < this.noise) return true;
    return false;
  }

  /** One Newton step on x, at right angles to x. Returns its size, and leaves dx/du in `slope`. */
  private correct(x: Float64Array, u: number): number {
    const { size, forms, matrix, correction } = this;
    const length = 2 * size;
    const weight = Math.exp(-u);
    const weightRe = weight * GAMMA_RE;
    const weightIm = weight * GAMMA_IM;
    const firstRe = weightRe * x[0] - weightIm * x[1];
    const firstIm = weightRe * x[1] + weightIm * x[0];
    this.solves++;
    multiply(forms, size, x, matrix);
    let row = 0;
    for (let i = 2; i < length; i += 2, row += length + 4) {
      let valueRe = 0;
      let valueIm = 0;
      for (let j = 0; j < length; j += 2) {
        const re = matrix[row + j];
        const im = matrix[row + j + 1];
        valueRe += re * x[j] - im * x[j + 1];
        valueIm += re * x[j + 1] + im * x[j];
      }
      const ownRe = weightRe * x[i] - weightIm * x[i + 1];
      const ownIm = weightRe * x[i + 1] + weightIm * x[i];
      matrix[row] -= firstRe;
      matrix[row + 1] -= firstIm;
      matrix[row + i] += ownRe;
      matrix[row + i + 1] += ownIm;
      const startRe = ownRe * x[i] - ownIm * x[i + 1] - (firstRe * x[0] - firstIm * x[1]);
      const startIm = ownRe * x[i + 1] + ownIm * x[i] - (firstRe * x[1] + firstIm * x[0]);
      // The rows hold half the Jacobian, so the right-hand sides are halved too.
      matrix[row + length] = -0.5 * (valueRe + startRe);
      matrix[row + length + 1] = -0.5 * (valueIm + startIm);
      matrix[row + length + 2] = 0.5 * startRe;
      matrix[row + length + 3] = 0.5 * startIm;
    }
    for (let j = 0; j < length; j += 2) {
      matrix[row + j] = x[j];
      matrix[row + j + 1] = -x[j + 1];
    }
    for (let j = length; j < length + 4; j++) matrix[row + j] = 0;
    this.noise = Math.min(1e-7, 1e-15 / solveComplex(matrix, size, correction, this.slope));
    addTo(x, 1, correction);
    return norm(correction);
  }
}
