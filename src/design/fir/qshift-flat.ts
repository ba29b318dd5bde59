/**
 * Zhang and Morihara, "Design of Q-shift filters with flat group delay": the filter that meets their (7), (9) and (10).
 * They build (7) and (10) into the basis (13), which is ill-conditioned (6e5 at 14 taps), and in whose (11) and (12) the
 * product should run to L. `reduce.ts` spans the same filters with an orthonormal basis.
 */
import { checkInteger } from '../../core/checks.js';
import { DualtreeError } from '../../core/errors.js';
import type { OrthogonalFir } from '../../filters/bank.js';
import { meanAliasing } from './aliasing.js';
import type { Solution } from './pool.js';
import { type OnProgress, silent, stage } from './progress.js';
import { checkParameters, checkTaps, MAX_LISTED_TAPS, MAX_TAPS, noSolution, toBank } from './request.js';
import { type Effort, firstWorking, QUICK_SEARCH, solve, thoroughSearch } from './solve.js';
import type { Spec } from './system.js';

/** Give `taps` alone, or any two of `taps`, `moments` and `flatness`: taps = 2 (moments + flatness). */
export interface QshiftFlatOptions {
  /** An even length from 4 to 64. Given alone, it selects the moments and flatness that alias least. */
  readonly taps?: number;
  /** The paper's K: vanishing moments. */
  readonly moments?: number;
  /** The paper's L: the group delay departs from its DC value as the frequency to the power 2L. */
  readonly flatness?: number;
  readonly onProgress?: OnProgress;
}

const MAX_HALF = MAX_TAPS / 2;
/** A long filter has too many pairs to search each in full. This many go on from a short search. */
const FINALISTS = 3;

/**
 * An orthonormal lowpass for the dual tree's later levels, whose group delay is flat at a quarter of a sample before its
 * centre. Of the solutions found, it has the least error (22) in the half-sample delay between the trees.
 *
 * @param options `taps` alone, or two of `taps`, `moments` and `flatness`.
 * @throws DualtreeError if an option is out of range, or, with requests that do work, if there is no real solution.
 * @example
 * const filters = designQshiftFlat({ moments: 3, flatness: 4 });
 * filters.lowpass.length; // => 14
 * dtcwt([1, 2, 3, 4, 5, 6, 7, 8], { filters, levels: 2 }).highpasses.length; // => 2
 */
export function designQshiftFlat(options: QshiftFlatOptions): OrthogonalFir {
  checkParameters(options, ['taps', 'moments', 'flatness', 'onProgress']);
  const { taps, moments, flatness, onProgress = silent } = options;
  const { spec, solution } =
    taps !== undefined && moments === undefined && flatness === undefined
      ? leastAliasing(checkTaps(taps, MAX_TAPS), onProgress)
      : leastError(toSpec(options), onProgress);
  onProgress(1, 'done');
  return toBank('qshift-flat', solution, spec.moments, spec.flatness, { maxError: solution.asymmetry });
}

interface Candidate {
  readonly spec: Spec;
  readonly solution: Solution;
}

/** The delay of (6), at the least degree for K and L: N = 2 (K + L) - 1. */
function quarterShift(moments: number, flatness: number): Spec {
  const taps = 2 * (moments + flatness);
  return { taps, moments, flatness, delay: (taps - 1) / 2 - 1 / 4 };
}

function toSpec({ taps, moments, flatness }: QshiftFlatOptions): Spec {
  if (taps === undefined) {
    if (moments === undefined || flatness === undefined) {
      throw new DualtreeError('A flat Q-shift design needs taps, or both moments and flatness.');
    }
    const k = checkInteger('moments', moments, 1, MAX_HALF - 1);
    return quarterShift(
      k,
      checkInteger(`With ${k} moments and up to ${MAX_TAPS} taps, flatness`, flatness, 1, MAX_HALF - k),
    );
  }
  const half = checkTaps(taps, MAX_TAPS) / 2;
  const check = (name: string, value: unknown): number =>
    checkInteger(`With ${taps} taps, ${name}`, value, 1, half - 1);
  const k = moments === undefined ? half - check('flatness', flatness) : check('moments', moments);
  if (flatness !== undefined && k + check('flatness', flatness) !== half) {
    throw new DualtreeError(
      `taps must be 2 (moments + flatness), which is ${2 * (k + flatness)}, not ${taps}. Leave one of the three out.`,
    );
  }
  return quarterShift(k, half - k);
}

function leastError(spec: Spec, onProgress: OnProgress): Candidate {
  const { solutions, complete } = solve(spec, thoroughSearch(spec.taps), onProgress);
  if (solutions.length > 0) return { spec, solution: solutions[0] };

  const nearby = [1, 2, 3, 4].flatMap((far) =>
    [
      [-far, far],
      [far, -far],
      [-far, 0],
      [0, far],
      [far, 0],
      [0, -far],
    ]
      .map(([k, l]) => quarterShift(spec.moments + k, spec.flatness + l))
      .filter(({ moments, flatness, taps }) => moments >= 2 && flatness >= 1 && taps <= MAX_TAPS),
  );
  const name = ({ moments, flatness, taps }: Spec): string => `moments ${moments}, flatness ${flatness} (${taps} taps)`;
  const working = firstWorking(nearby, (near) => solve(near, QUICK_SEARCH).solutions.length > 0);
  throw noSolution(name(spec), complete, working.map(name));
}

/** Among each pair's least-error solutions, the one that aliases least. One moment is too rough, except at 4 taps. */
function leastAliasing(taps: number, onProgress: OnProgress): Candidate {
  const half = taps / 2;
  const fewest = Math.min(2, half - 1);
  let specs = Array.from({ length: half - fewest }, (_, i) => quarterShift(fewest + i, half - fewest - i));
  const screened = taps > MAX_LISTED_TAPS;
  if (screened) {
    const finalists = rankByAliasing(specs, QUICK_SEARCH, stage(onProgress, 0, 0.3)).slice(0, FINALISTS);
    specs = finalists.map(({ spec }) => spec);
  }
  const [best] = rankByAliasing(specs, thoroughSearch(taps), stage(onProgress, screened ? 0.3 : 0, 1));
  if (best) return best;
  throw noSolution(`${taps} taps`, false, []);
}

function rankByAliasing(specs: readonly Spec[], effort: Effort, onProgress: OnProgress): Candidate[] {
  return specs
    .flatMap((spec, i) => {
      const what = `trying moments ${spec.moments}, flatness ${spec.flatness}`;
      const [solution] = solve(spec, effort, (fraction) => onProgress((i + fraction) / specs.length, what)).solutions;
      return solution ? [{ spec, solution, aliasing: meanAliasing(solution.h) }] : [];
    })
    .sort((a, b) => a.aliasing - b.aliasing);
}
