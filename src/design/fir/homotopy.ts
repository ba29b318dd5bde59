/** Every root of a system of quadrics: d of them have at most 2^d isolated roots, and one path leads to each. */
import { inner, norm } from '../../numeric/linear.js';
import type { OnProgress } from './progress.js';
import type { Quadrics } from './reduce.js';
import { type PathEnd, square, Tracker } from './tracker.js';

export interface Roots {
  /** The simple real roots. */
  readonly real: Float64Array[];
  /** Nearly real points at which paths stalled. */
  readonly stalled: Float64Array[];
  readonly paths: number;
  /** Paths that stalled, or that ended where another did. With none, no real root is missing. */
  readonly lost: number;
}

/** Paths in doubt are followed again with shorter steps. */
const TOLERANCES = [0.5, 0.05, 0.005];
/** Ends closer than this are one root, and an end this close to a real point is real. */
const SAME_RAY = 1e-8;

/**
 * Multiple roots can hold up every path, so the work has limits: in all, and on paths that stall. The largest system,
 * of 2048 paths, usually takes 400,000 solves.
 */
const MAX_SOLVES = 500_000;
const MAX_WASTED = 150_000;

export function findRoots(quadrics: Quadrics, onProgress: OnProgress): Roots {
  const tracker = new Tracker(quadrics);
  const paths = 2 ** (quadrics.size - 1);
  const ends: PathEnd[] = [];
  let wasted = 0;
  let doubtful = Array.from({ length: paths }, (_, path) => path);
  for (const [round, tolerance] of TOLERANCES.entries()) {
    for (const path of doubtful) {
      const spent = tracker.solves;
      if (spent > MAX_SOLVES || wasted > MAX_WASTED) break;
      const { x, kind } = tracker.follow(path, tolerance);
      if (kind === 'lost') wasted += tracker.solves - spent;
      ends[path] = { x: turnToReal(x), kind };
      if (round === 0 && path % 32 === 0) onProgress(path / paths, `following ${paths} paths`);
    }
    doubtful = findDoubtful(ends);
  }
  const nearlyReal = (wanted: PathEnd['kind'], tolerance: number): Float64Array[] =>
    ends
      .filter(({ x, kind }) => kind === wanted && norm(x.filter((_, j) => j % 2 === 1)) < tolerance)
      .map(({ x }) => x.filter((_, j) => j % 2 === 0));
  const lost = doubtful.length + paths - ends.length;
  return { real: nearlyReal('root', SAME_RAY), stalled: nearlyReal('lost', 0.01), paths, lost };
}

/** The multiple of x by a phase that has the least imaginary part. */
function turnToReal(x: Float64Array): Float64Array {
  const [re, im] = square(x);
  const angle = Math.atan2(im, re) / 2;
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  return x.map((value, j) => cos * value + sin * (j % 2 ? -x[j - 1] : x[j + 1]));
}

/** The paths that were lost or share their end. Sorting by |x_0| leaves few pairs to compare. */
function findDoubtful(ends: readonly PathEnd[]): number[] {
  const doubtful = new Set(ends.flatMap(({ kind }, path) => (kind === 'lost' ? [path] : [])));
  const sorted = ends.map(({ x }, path) => ({ x, path, key: Math.hypot(x[0], x[1]) })).sort((a, b) => a.key - b.key);
  for (const [i, a] of sorted.entries()) {
    for (let j = i + 1; j < sorted.length && sorted[j].key - a.key < SAME_RAY; j++) {
      if (angleBetween(a.x, sorted[j].x) < SAME_RAY) doubtful.add(a.path).add(sorted[j].path);
    }
  }
  return [...doubtful];
}

/** The size of the part of b at right angles to a, for complex unit vectors. */
function angleBetween(a: Float64Array, b: Float64Array): number {
  const [re, im] = inner(a, b);
  return norm(b.map((value, j) => value - re * a[j] - im * (j % 2 ? a[j - 1] : -a[j + 1])));
}
