/**
 * With the delay A as one more unknown, one more odd moment can vanish. The solutions for a given A trace out curves as
 * A moves, and the free-delay solutions lie on them. So sweep A, and let Newton's method run along from each point.
 * For 10 taps this finds the real root of Selesnick's (14), without his Groebner basis.
 */
import { asymmetry } from '../../filters/properties/asymmetry.js';
import { addTo, norm, solveReal } from '../../numeric/linear.js';
import { grow } from './continuation.js';
import { MAX_STEP } from './newton.js';
import { Pool, type Solution } from './pool.js';
import { silent } from './progress.js';
import { chebyshev, meetsConstraints, type Spec } from './system.js';

const SPACING = 1 / 8;
/** How many solutions at one delay are released, and carried on to the next. */
const BEAM = 24;

/** The least asymmetric solution found, turned so that its delay is below the centre. */
export function solveFreeDelay(taps: number, moments: number, work: number, onProgress = silent): Solution | undefined {
  const centre = (taps - 1) / 2;
  const flatness = taps / 2 - moments;
  const points = Math.ceil(centre / SPACING);
  let best: Solution | undefined;
  let previous: readonly Solution[] = [];
  for (let i = 0; i < points; i++) {
    onProgress(i / points, 'sweeping the delay');
    // Whole and half-sample delays have multiple roots, so the grid lies between them.
    const pool = new Pool({ taps, moments, flatness, delay: centre - (i + 0.5) * SPACING });
    for (const { h } of previous) pool.addNear(h);
    grow(pool, work / (8 + i), i === 0 ? 4 : 0, silent);
    previous = pool.solutions.slice(0, BEAM);
    for (const start of previous) {
      if (best && start.asymmetry > 2 * best.asymmetry + 0.3) break;
      const solution = release(start, { ...pool.spec, flatness: flatness + 1 });
      if (solution && (!best || solution.asymmetry < best.asymmetry)) best = solution;
    }
  }
  if (!best || best.delay <= centre) return best;
  return { ...best, h: best.h.toReversed(), delay: taps - 1 - best.delay };
}

/** Newton's method on the taps and the delay together. */
function release(start: Solution, spec: Spec): Solution | undefined {
  const { taps } = spec;
  const unknowns = Float64Array.of(...start.h, start.delay);
  const matrix = new Float64Array((taps + 1) * (taps + 2));
  const step = new Float64Array(taps + 1);
  let last = Infinity;
  for (let i = 0; i < 30; i++) {
    linearize(unknowns, spec, matrix);
    solveReal(matrix, taps + 1, step);
    const length = norm(step);
    if (!Number.isFinite(length)) return undefined;
    if (length < 1e-7 && length >= last / 2) break;
    addTo(unknowns, Math.min(1, MAX_STEP / length), step);
    last = length;
  }
  const h = unknowns.slice(0, taps);
  const delay = unknowns[taps];
  return last < 1e-6 && meetsConstraints(h, { ...spec, delay })
    ? { h, delay, asymmetry: asymmetry(h, delay) }
    : undefined;
}

/** The rows [Jacobian | -residual] of the whole system, at the taps followed by the delay. */
function linearize(unknowns: Float64Array, { taps, moments, flatness }: Spec, matrix: Float64Array): void {
  const width = taps + 2;
  const delay = unknowns[taps];
  const centre = (taps - 1) / 2;
  const reach = Math.max(delay, taps - 1 - delay);
  matrix.fill(0);
  matrix[taps + 1] = Math.SQRT2;
  for (let n = 0; n < taps; n++) {
    const tap = unknowns[n];
    let row = 0;
    const put = (derivative: number, term: number): void => {
      matrix[row + n] = derivative;
      matrix[row + taps + 1] -= term;
      row += width;
    };
    put(1, tap);
    const sign = n % 2 ? -1 : 1;
    const aboutCentre = chebyshev((n - centre) / centre, moments);
    for (let k = 0; k < moments; k++) put(sign * aboutCentre[k], sign * aboutCentre[k] * tap);
    const aboutDelay = chebyshev((n - delay) / reach, 2 * flatness);
    // The derivative of T_k, for odd k, is k (T_0 + 2 T_2 + .. + 2 T_(k-1)).
    for (let k = 1, evens = -1; k < 2 * flatness; k += 2) {
      evens += 2 * aboutDelay[k - 1];
      matrix[row + taps] -= (tap * k * evens) / reach;
      put(aboutDelay[k], aboutDelay[k] * tap);
    }
    for (let lag = 2; lag < taps; lag += 2) {
      const later = n + lag < taps ? unknowns[n + lag] : 0;
      put(later + (n >= lag ? unknowns[n - lag] : 0), later * tap);
    }
  }
}
