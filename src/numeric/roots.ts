import type { Complex } from './complex.js';
import { minus, over, polar, reciprocal, times } from './complex.js';
import { modulus, withConjugates } from './polynomial.js';

const MAX_SWEEPS = 300;

/** p'(z) / p(z), or nothing once p(z) is lost in its own rounding error. */
function logDerivative(coefficients: readonly number[], z: Complex): Complex | undefined {
  const degree = coefficients.length - 1;
  // Outside the unit circle the reversed polynomial is evaluated at 1/z, so that high powers do not overflow.
  const outside = modulus(z) > 1;
  const w = outside ? reciprocal(z) : z;
  const [x, y] = w;
  const radius = modulus(w);
  let [re, im, slopeRe, slopeIm, bound] = [0, 0, 0, 0, 0];
  for (let n = 0; n <= degree; n++) {
    const coefficient = coefficients[outside ? degree - n : n];
    const nextSlopeRe = slopeRe * x - slopeIm * y + re;
    const nextRe = re * x - im * y + coefficient;
    slopeIm = slopeRe * y + slopeIm * x + im;
    slopeRe = nextSlopeRe;
    im = re * y + im * x;
    re = nextRe;
    bound = bound * radius + Math.abs(coefficient);
  }
  if (Math.hypot(re, im) <= 2 * Number.EPSILON * bound) return undefined;
  const ratio = over([slopeRe / bound, slopeIm / bound], [re / bound, im / bound]);
  return outside ? times(w, minus([degree, 0], times(w, ratio))) : ratio;
}

/** The sum of 1 / (roots[k] - other), which keeps two estimates from settling on one root. */
function repulsion(roots: readonly Complex[], k: number): Complex {
  let [re, im] = [0, 0];
  for (let j = 0; j < roots.length; j++) {
    if (j === k) continue;
    const x = roots[k][0] - roots[j][0];
    const y = roots[k][1] - roots[j][1];
    re += x / (x * x + y * y);
    im -= y / (x * x + y * y);
  }
  return [re, im];
}

/** Rounding leaves a real root slightly complex. A root is real if it is nearer its mirror image than any other is. */
function symmetrise(roots: readonly Complex[]): Complex[] {
  const left = [...roots].sort((p, q) => Math.abs(p[1]) - Math.abs(q[1]));
  const upper: Complex[] = [];
  for (let root = left.pop(); root; root = left.pop()) {
    const [re, im] = root;
    const distances = left.map((other) => Math.hypot(other[0] - re, other[1] + im));
    const nearest = Math.min(...distances);
    const paired = nearest < Math.abs(im);
    if (paired) left.splice(distances.indexOf(nearest), 1);
    upper.push([re, paired ? Math.abs(im) : 0]);
  }
  return withConjugates(upper);
}

/**
 * The roots of c[0] z^n + ... + c[n], whose first and last coefficients are not zero, by ascending radius. Aberth's
 * iteration, unlike the eigenvalues of an unbalanced companion matrix, copes with roots of very different sizes.
 */
export function polynomialRoots(coefficients: readonly number[]): Complex[] {
  const degree = coefficients.length - 1;
  const radius = Math.abs(coefficients[degree] / coefficients[0]) ** (1 / degree);
  const roots = Array.from({ length: degree }, (_, k) => polar(1.1 * radius, (2 * Math.PI * k) / degree + 0.4));
  let moving = roots.map((_, k) => k);
  for (let sweep = 0; sweep < MAX_SWEEPS && moving.length > 0; sweep++) {
    moving = moving.filter((k) => {
      const pull = logDerivative(coefficients, roots[k]);
      if (!pull) return false;
      const step = reciprocal(minus(pull, repulsion(roots, k)));
      if (!Number.isFinite(modulus(step))) return false;
      roots[k] = minus(roots[k], step);
      return modulus(step) > Number.EPSILON * modulus(roots[k]);
    });
  }
  return symmetrise(roots);
}
