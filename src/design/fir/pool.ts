import { asymmetry } from '../../filters/properties/asymmetry.js';
import { distance, normalize } from '../../numeric/linear.js';
import { Newton } from './newton.js';
import { type Quadrics, reduce, toTaps, toWeights } from './reduce.js';
import type { Spec } from './system.js';

export interface Solution {
  readonly h: Float64Array;
  readonly delay: number;
  readonly asymmetry: number;
}

const SAME_SOLUTION = 1e-9;
/** Rounding splits a multiple root into several, this far apart at most. */
const SAME_MULTIPLE = 1e-4;
/** Rounding should not decide between solutions that are equally asymmetric. */
const TIE = 1e-12;

/** With one moment, two equal taps an odd distance apart around A will do. Newton cannot reach such multiple roots. */
function twoTapSolutions({ taps, moments, delay }: Spec): Float64Array[] {
  const solutions: Float64Array[] = [];
  if (moments > 1 || delay % 1 !== 0.5) return solutions;
  for (let reach = 0.5; reach <= Math.min(delay, taps - 1 - delay); reach++) {
    solutions.push(Float64Array.from({ length: taps }, (_, n) => (Math.abs(n - delay) === reach ? Math.SQRT1_2 : 0)));
  }
  return solutions;
}

/** The distinct real solutions of one system that have been found so far, least asymmetric first. */
export class Pool {
  readonly solutions: (Solution & { readonly x: Float64Array })[] = [];
  readonly quadrics: Quadrics;
  private readonly newton: Newton;
  private readonly multiple: readonly Float64Array[];
  private readonly starts: Float64Array[] = [];
  private seed = 0x2545f491;

  constructor(readonly spec: Spec) {
    this.quadrics = reduce(spec);
    this.newton = new Newton(this.quadrics);
    this.multiple = twoTapSolutions(spec);
    for (const h of this.multiple) this.keep(toWeights(this.quadrics, h), h);
  }

  /** Runs Newton's method from the weights x, which it overwrites, and keeps a solution that is new. */
  add(x: Float64Array, simpleOnly = false): void {
    const root = this.newton.converge(normalize(x));
    if (!root || (simpleOnly && root !== 'simple')) return;
    const h = toTaps(this.quadrics, x);
    if (this.multiple.every((known) => distance(known, h) > SAME_MULTIPLE)) this.keep(x, h);
  }

  private keep(x: Float64Array, h: Float64Array): void {
    if (this.solutions.some((known) => distance(known.h, h) < SAME_SOLUTION)) return;
    const { delay } = this.spec;
    const solution = { x, h, delay, asymmetry: asymmetry(h, delay) };
    const rank = this.solutions.findIndex((known) => known.asymmetry > solution.asymmetry + TIE);
    this.solutions.splice(rank < 0 ? this.solutions.length : rank, 0, solution);
  }

  /** Starts from a filter of the same length that solves a neighbouring system. */
  addNear(h: Float64Array): void {
    const x = toWeights(this.quadrics, h);
    this.starts.push(x.slice());
    this.add(x);
  }

  /** Restarts at random distances, mostly from the best solutions, whose neighbours tend to be good too. */
  explore(work: number, restarts: number): void {
    const limit = this.newton.work + work;
    for (let i = 0; i < restarts && this.newton.work < limit; i++) {
      const fromSolution = this.solutions.length > 0 && (this.starts.length === 0 || this.random() < 0.7);
      const from = fromSolution ? this.pick(this.solutions).x : this.pick(this.starts);
      this.add(this.random() < 0.7 ? this.shakeEnds(from) : this.shakeAll(from));
    }
  }

  /** The weights fall off by up to 16 orders towards the end taps, so each is moved in proportion. */
  private shakeEnds(from: Float64Array): Float64Array {
    const x = from.slice();
    const first = Math.floor(x.length * this.random() ** 1.5);
    const gain = 10 * 0.03 ** this.random();
    for (let j = x.length - 1, envelope = 0; j >= first; j--) {
      envelope = Math.max(envelope, Math.abs(from[j]));
      x[j] += gain * envelope * (2 * this.random() - 1);
    }
    return x;
  }

  private shakeAll(from: Float64Array): Float64Array {
    const radius = 0.01 ** this.random();
    const decay = 1 - 0.7 * this.random();
    return from.map((weight, j) => weight + radius * decay ** j * (2 * this.random() - 1));
  }

  /** The chance of an item falls as one over its rank. */
  private pick<T>(items: readonly T[]): T {
    return items[Math.floor((items.length + 1) ** this.random()) - 1];
  }

  /** Xorshift, in [0, 1). */
  private random(): number {
    this.seed ^= this.seed << 13;
    this.seed ^= this.seed >>> 17;
    this.seed ^= this.seed << 5;
    return (this.seed >>> 0) / 2 ** 32;
  }
}
