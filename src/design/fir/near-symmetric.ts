/**
 * Selesnick, Odegard and Burrus, "Nearly symmetric orthogonal wavelets with non-integer DC group delay". A given delay
 * is the problem of their section 3, and a free one that of section 5. `system.ts` has the equations.
 */
import { checkInteger, checkNumber } from '../../core/checks.js';
import { DualtreeError } from '../../core/errors.js';
import type { OrthogonalFir } from '../../filters/bank.js';
import { solveFreeDelay } from './free-delay.js';
import type { Solution } from './pool.js';
import { type OnProgress, silent } from './progress.js';
import { checkParameters, checkTaps, MAX_LISTED_TAPS, MAX_TAPS, noSolution, toBank } from './request.js';
import { enumerate, firstWorking, QUICK_SEARCH, solve, thoroughSearch } from './solve.js';
import type { Spec } from './system.js';

export interface NearSymmetricOptions {
  /** An even length from 4: up to 32 with a free delay, up to 64 with a given one, and up to 24 for a list. */
  readonly taps: number;
  /** Vanishing moments. The default is a little over a quarter of the taps: 3 for 10 taps, 9 for 32. */
  readonly moments?: number;
  /** The group delay at DC, in samples from the first tap. Left out, it is free, which buys one more degree of flatness. */
  readonly delay?: number;
  readonly onProgress?: OnProgress;
}

export interface NearSymmetricList {
  /** Least asymmetric first. Empty if there is no real solution. */
  readonly solutions: OrthogonalFir[];
  /** True if every path was accounted for, so that no real solution is missing. */
  readonly complete: boolean;
  /** How many paths the homotopy followed: one for each complex solution. */
  readonly paths: number;
  /** How many of them are unaccounted for: stalled, run together or given up. */
  readonly lostPaths: number;
}

const OPTIONS = ['taps', 'moments', 'delay', 'onProgress'];
const MAX_FREE_TAPS = 32;

/**
 * The least asymmetric orthonormal lowpass found with the given length and vanishing moments, and as flat a group delay
 * at DC as they allow. Ten taps give the paper's Table 1, times sqrt(2).
 *
 * @param options The `taps`, and optionally the `moments` and the `delay`.
 * @throws DualtreeError if an option is out of range, or, with requests that do work, if there is no real solution.
 * @example
 * designNearSymmetric({ taps: 10 }).design.delay.toFixed(5); // => '3.75502'
 */
export function designNearSymmetric(options: NearSymmetricOptions): OrthogonalFir {
  checkParameters(options, OPTIONS);
  const { onProgress = silent } = options;
  const bank = options.delay === undefined ? withFreeDelay(options, onProgress) : withGivenDelay(options, onProgress);
  onProgress(1, 'done');
  return bank;
}

/**
 * Every real solution for a given delay, as in the paper's Figure 1. Look at `complete` before relying on the count.
 *
 * @param options Up to 24 `taps`, the `delay`, and optionally the `moments`.
 * @throws DualtreeError if an option is missing or out of range.
 * @example
 * listNearSymmetric({ taps: 10, moments: 3, delay: 3.75 }).solutions.length; // => 4
 */
export function listNearSymmetric(options: NearSymmetricOptions & { readonly delay: number }): NearSymmetricList {
  checkParameters(options, OPTIONS);
  const { onProgress = silent } = options;
  if (options.delay === undefined) throw new DualtreeError('Listing every solution needs a delay. Give one.');
  const spec = toSpec(options, checkTaps(options.taps, MAX_LISTED_TAPS, ' to list every solution'));
  const { solutions, ...account } = enumerate(spec, onProgress);
  onProgress(1, 'done');
  return { solutions: solutions.map((solution) => describe(solution, spec.moments, spec.flatness)), ...account };
}

/** About as many moments as degrees of flatness, which keeps both the asymmetry and the roughness low. */
function defaultMoments(taps: number): number {
  return Math.max(2, Math.round(0.27 * taps));
}

function describe(solution: Solution, moments: number, flatness: number): OrthogonalFir {
  return toBank('near-symmetric', solution, moments, flatness, { asymmetry: solution.asymmetry });
}

function toSpec({ moments: asked, delay }: NearSymmetricOptions, taps: number): Spec {
  const most = taps / 2 - 1;
  const wanted = asked === undefined ? Math.min(defaultMoments(taps), most) : asked;
  const moments = checkInteger(`With ${taps} taps and a given delay, moments`, wanted, 1, most);
  const flatness = taps / 2 - moments;
  return { taps, moments, flatness, delay: checkNumber(`With ${taps} taps, delay`, delay, { min: 0, max: taps - 1 }) };
}

function withGivenDelay(options: NearSymmetricOptions, onProgress: OnProgress): OrthogonalFir {
  const spec = toSpec(options, checkTaps(options.taps, MAX_TAPS));
  const { taps, moments, flatness, delay } = spec;
  const { solutions, complete } = solve(spec, thoroughSearch(taps), onProgress);
  if (solutions.length > 0) return describe(solutions[0], moments, flatness);

  // Solutions grow more plentiful with fewer moments and towards the centre.
  const centre = (taps - 1) / 2;
  const nearby = [0, 1, 2, 4, 8, 16]
    .flatMap((fewer) => [0, 0.25, 0.5, 1, 2, 4, 8, 16, 32].map((shift) => ({ fewer, shift })))
    .filter(({ fewer, shift }) => fewer < moments && fewer + shift > 0)
    .sort((a, b) => a.fewer + a.shift - b.fewer - b.shift)
    .map(({ fewer, shift }) => {
      const inward = Math.min(shift, Math.abs(centre - delay)) * Math.sign(centre - delay);
      const moved = shift === 0 ? delay : Math.round(4 * (delay + inward)) / 4;
      return { taps, moments: moments - fewer, flatness: flatness + fewer, delay: moved };
    });
  const name = (near: Spec): string => `moments ${near.moments}, delay ${near.delay}`;
  const distinct = [...new Map(nearby.map((near) => [name(near), near])).values()];
  const working = firstWorking(distinct, (near) => solve(near, QUICK_SEARCH).solutions.length > 0);
  throw noSolution(`${taps} taps, ${name(spec)}`, complete, working.map(name));
}

function withFreeDelay(options: NearSymmetricOptions, onProgress: OnProgress): OrthogonalFir {
  const taps = checkTaps(options.taps, MAX_FREE_TAPS, ` with a free delay (to ${MAX_TAPS} with a given one)`);
  // One moment would always give the Haar filter, which is exactly symmetric.
  const wanted = options.moments === undefined ? defaultMoments(taps) : options.moments;
  const moments = checkInteger(`With ${taps} taps and a free delay, moments`, wanted, 2, taps / 2);
  const solution = solveFreeDelay(taps, moments, taps > MAX_LISTED_TAPS ? 1e9 : 2e8, onProgress);
  if (solution) return describe(solution, moments, taps / 2 + 1 - moments);

  const nearby = [-1, 1, -2, 2, -3, 3]
    .map((change) => moments + change)
    .filter((near) => near >= 2 && near <= taps / 2);
  const working = firstWorking(nearby, (near) => solveFreeDelay(taps, near, QUICK_SEARCH.work) !== undefined);
  throw noSolution(
    `${taps} taps, moments ${moments} and a free delay`,
    false,
    working.map((near) => `moments ${near}`),
  );
}
