/** The two ways to the real solutions for a given delay: all of them by homotopy, or the best that a search finds. */
import { grow } from './continuation.js';
import { findRoots } from './homotopy.js';
import { Pool, type Solution } from './pool.js';
import { type OnProgress, silent, stage } from './progress.js';
import { countQuadrics } from './reduce.js';
import { MAX_LISTED_TAPS } from './request.js';
import { meetsConstraints, type Spec } from './system.js';

export interface Found {
  /** Least asymmetric first. */
  readonly solutions: readonly Solution[];
  /** Whether these are all the real solutions. */
  readonly complete: boolean;
}

export interface Enumerated extends Found {
  readonly paths: number;
  readonly lostPaths: number;
}

/** What a search may spend. */
export interface Effort {
  /** Multiplications in Newton's method at the full length, roughly. 1e9 take about a second. */
  readonly work: number;
  /** How many shorter lengths lead up to the one wanted. */
  readonly stages: number;
  /** Systems of at most this many quadrics go to the homotopy, whose time more than doubles with each. */
  readonly quadrics: number;
}

export function enumerate(spec: Spec, onProgress: OnProgress = silent): Enumerated {
  const pool = new Pool(spec);
  const { real, stalled, paths, lost } = findRoots(pool.quadrics, onProgress);
  for (const x of real) pool.add(x);
  for (const x of stalled) pool.add(x, true);
  const solutions = pool.solutions.filter(({ h }) => meetsConstraints(h, spec));
  // Two checks on a run that lost nothing: each real end gave a solution, and the complex ends make conjugate pairs.
  const unpaired = pool.quadrics.hasZeroSumRoots ? 0 : (paths - real.length) % 2;
  const lostPaths = lost || Math.abs(real.length - solutions.length) || unpaired;
  return { solutions, complete: lostPaths === 0, paths, lostPaths };
}

export function solve(spec: Spec, effort: Effort, onProgress: OnProgress = silent): Found {
  const exhaustive = countQuadrics(spec) <= effort.quadrics;
  const listed = exhaustive ? enumerate(spec, stage(onProgress, 0, 0.8)) : { solutions: [], complete: false };
  if (listed.complete) return listed;
  const pool = new Pool(spec);
  for (const { h } of listed.solutions.slice(0, 16)) pool.addNear(h);
  grow(pool, effort.work, effort.stages, stage(onProgress, exhaustive ? 0.8 : 0, 1));
  return { solutions: pool.solutions.filter(({ h }) => meetsConstraints(h, spec)), complete: false };
}

/** For the filter that was asked for. Every system of up to 24 taps has at most 11 quadrics. */
export function thoroughSearch(taps: number): Effort {
  return { work: taps > MAX_LISTED_TAPS ? 8e8 : 3e7, stages: 10, quadrics: 11 };
}

/** Enough to size up a request that was not made. */
export const QUICK_SEARCH: Effort = { work: 3e7, stages: 4, quadrics: 8 };

/** The first few candidates that pass. */
export function firstWorking<T>(candidates: readonly T[], works: (candidate: T) => boolean): T[] {
  const working: T[] = [];
  for (const candidate of candidates) {
    if (works(candidate)) working.push(candidate);
    if (working.length === 3) break;
  }
  return working;
}
