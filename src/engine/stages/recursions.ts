/**
 * The allpass banks as cascades of causal and anticausal recursions. On a block of a long line, each starts from a
 * zero state, far enough outside the block for that state to have died away. On a whole line, each starts at an end
 * from its exact state. Equations are those of Zhang and Yoshikawa, "Design of symmetric orthonormal wavelet filters
 * using a single complex allpass filter", and of Zhang and Ge, "Hilbert transform pairs of orthonormal symmetric
 * wavelet bases using allpass filters".
 */
import type { HssBank, WssBank } from '../../filters/bank.js';
import { type Extension, roundUp } from '../extension.js';
import type { Kernels } from '../machine.js';
import type { Constants } from './constants.js';
import { type Start, type Sweep, WholeLine, zeroStart } from './whole-line.js';

export interface CascadeSetup {
  /** How much of a recursion's starting state may be left where its block begins. */
  readonly tolerance: number;
  readonly constants: Constants;
  /** Bytes from one sample of the signal to the next. */
  readonly stride: number;
  /** The line, if the cascade will only ever run on the whole of it. */
  readonly line: Extension | undefined;
}

/** A kernel reads this many rows past those that it writes. */
const READ_AHEAD = 2;

/** The samples after which a pole of this radius has settled to within `tolerance`. */
function settlingLength(radius: number, tolerance: number): number {
  return radius === 0 ? 0 : Math.ceil(Math.log((tolerance * (1 - radius)) / 4) / Math.log(radius));
}

interface Reach {
  /** How far a section's response reaches. */
  settling: number;
  /** How far outside the block it starts, and how far outside it the sections after it need its output. */
  outer: number;
  inner: number;
}

/** The slowest section goes first, so that each later one covers less. Reaches are even, to keep rows' parity. */
function withReaches<T extends { radius: number }>(sections: T[], { tolerance, line }: CascadeSetup): (T & Reach)[] {
  let inner = 0;
  return sections
    .toSorted((a, b) => a.radius - b.radius)
    .map((section) => {
      const length = settlingLength(section.radius, tolerance);
      const outer = line ? READ_AHEAD : roundUp(Math.max(length, inner) + READ_AHEAD, 2);
      const result = { ...section, settling: length + 2 * READ_AHEAD, outer, inner };
      if (!line) inner = outer;
      return result;
    })
    .reverse();
}

/** Two by two; a last one alone is paired with a pole at zero. */
function inPairs(poles: number[]): { p: number; q: number; radius: number }[] {
  const sorted = poles.toSorted((a, b) => Math.abs(b) - Math.abs(a));
  return sorted.flatMap((p, i) => (i % 2 ? [] : [{ p, q: sorted[i + 1] ?? 0, radius: Math.abs(p) }]));
}

/** One way of a section: its weights' address, and its start. */
interface Leg {
  readonly weights: number;
  readonly start: Start;
}

/**
 * The whole-sample symmetric bank: Zhang and Yoshikawa's (2), with the allpass factored as in their (7), and the gain
 * of Zhang and Ge's (6). In place, it leaves the lowpass at even rows and the highpass at odd ones. The inverse negates
 * every pole. ../kernels/allpass.ts derives the sweeps.
 */
export class WssCascade {
  readonly reach: number;
  private readonly stride: number;
  private readonly whole: WholeLine | undefined;
  /** Those of the analysis, then those of the inverse. */
  private readonly sections: (Reach & { forwards: Leg; backwards: Leg })[][];

  constructor(bank: WssBank, setup: CascadeSetup) {
    const { constants, stride, line } = setup;
    const whole = line && new WholeLine(line, stride, READ_AHEAD, constants);
    const zero = zeroStart(constants);
    const pairs = withReaches(inPairs(bank.poles.map(([, beta]) => beta)), setup);
    this.sections = [-1, 1].map((sign) =>
      pairs.map(({ p, q, settling, outer, inner }) => {
        const sweeps = (step: number): Sweep[] =>
          [p, q].map((beta) => ({ step, taps: [sign * beta, sign * beta], alternates: true }));
        // The kernel's second sweep trails its first by a row. Going forwards it starts at an even row.
        const leg = (row: number, step: number, earlier: Sweep[]): Leg => {
          const both = [...earlier, ...sweeps(step)];
          const state = [
            { row, sweeps: both.slice(0, -1) },
            { row: row - step, sweeps: both },
          ] as const;
          const weights = constants.addWeights(step * sign * p, step * sign * q);
          return { weights, start: whole ? whole.start(state, settling) : zero };
        };
        const last = roundUp(line?.length ?? 0, 2) - 1;
        return { settling, outer, inner, forwards: leg(-outer, 1, []), backwards: leg(last, -1, sweeps(1)) };
      }),
    );
    this.reach = pairs[0].outer;
    this.stride = stride;
    this.whole = whole;
  }

  /** `count` is even. */
  run(kernels: Kernels, row: number, count: number, inverse: boolean): void {
    const { stride, whole } = this;
    const sections = this.sections[inverse ? 1 : 0];
    for (let i = 0; i < sections.length; i++) {
      const { outer, inner, forwards, backwards } = sections[i];
      if (i > 0) whole?.extend(kernels, row);
      // Both states are sums of the section's input, which the first sweep overwrites.
      const first = forwards.start(kernels, row);
      const last = backwards.start(kernels, row);
      const end = whole ? count : count + outer;
      kernels.sweepWss(row - outer * stride, stride, count + 2 * outer - READ_AHEAD, forwards.weights, first);
      kernels.sweepWss(row + (end - 1) * stride, -stride, end + inner, backwards.weights, last);
    }
  }
}

/** A(z) as second-order sections, each of which runs forwards (1) or backwards (-1). */
function secondOrderSections({ poles }: HssBank): { b1: number; b2: number; radius: number; direction: number }[] {
  return [1, -1].flatMap((direction) => {
    // A pole outside the unit circle is its reciprocal, run backwards.
    const stable = poles
      .filter(([re, im]) => Math.hypot(re, im) < 1 === direction > 0)
      .map(([re, im]) => (direction > 0 ? [re, im] : [re / (re * re + im * im), im / (re * re + im * im)]));
    const reals = inPairs(stable.filter(([, im]) => im === 0).map(([re]) => re));
    const conjugates = stable.filter(([, im]) => im > 0);
    return [
      ...reals.map(({ p, q, radius }) => ({ b1: -p - q, b2: p * q, radius, direction })),
      ...conjugates.map(([re, im]) => ({ b1: -2 * re, b2: re * re + im * im, radius: Math.hypot(re, im), direction })),
    ];
  });
}

/**
 * The half-sample symmetric bank, Zhang and Ge's (13): two branches at the low rate, A(z) and A(1/z) of their (14),
 * whose sum and difference are the bands. One branch takes the signal's even rows and the other its odd ones, in place.
 */
export class HssCascade {
  /** In samples of the signal, and in samples of a band. */
  readonly splitReach: number;
  readonly mergeReach: number;
  private readonly stride: number;
  private readonly whole: WholeLine | undefined;
  /** Those of the analysis, then those of the inverse. A direction is that of the even rows; the odd go the other way. */
  private readonly sections: (Reach & { direction: number; weights: number; even: Start; odd: Start })[][];
  /** The branches start at samples 1 + lead and -lead. */
  private readonly lead: number;
  /** For an odd delay the highpass changes sign, which gives it the sign of x[2m + 1] - x[2m] in every design. */
  private readonly flips: boolean;

  constructor(bank: HssBank, setup: CascadeSetup) {
    const { constants, stride, line } = setup;
    const factors = withReaches(secondOrderSections(bank), setup);
    // Running in place advances a branch by one sample for each causal pole, and delays it for each other.
    const advance = bank.poles.reduce((sum, [re, im]) => sum + (Math.hypot(re, im) < 1 ? 1 : -1), 0);
    this.lead = bank.delay - 2 * advance;
    this.flips = bank.delay % 2 !== 0;
    this.splitReach = 2 * factors[0].outer + Math.abs(this.lead);
    this.mergeReach = factors[0].outer + Math.ceil(Math.abs(this.lead) / 2);
    const whole = line && new WholeLine(line, stride, this.splitReach, constants);
    const zero = zeroStart(constants);
    // The analysis runs A(z) on the rows of the first branch's parity.
    const sense = this.lead % 2 === 0 ? -1 : 1;
    this.sections = [sense, -sense].map((sign) =>
      factors.map(({ b1, b2, settling, outer, inner, ...factor }) => {
        const direction = sign * factor.direction;
        const start = (parity: number, step: number): Start => {
          const sweeps = [{ step, taps: [-b1, b1, -b2, b2], alternates: false }];
          const behind = parity + (step > 0 ? -2 : roundUp(line?.length ?? 0, 2));
          const state = [
            { row: behind, sweeps },
            { row: behind - step, sweeps },
          ] as const;
          return whole ? whole.start(state, 2 * settling) : zero;
        };
        const weights = constants.addWeights(b1, b2);
        const [even, odd] = [start(0, 2 * direction), start(1, -2 * direction)];
        return { settling, outer, inner, direction, weights, even, odd };
      }),
    );
    this.stride = stride;
    this.whole = whole;
  }

  /** Makes `count` samples of each band; `low` and `high` have twice the stride of `signal`, which is spoilt. */
  split(kernels: Kernels, signal: number, low: number, high: number, count: number): void {
    const { stride, lead, flips } = this;
    const u = signal + (1 + lead) * stride;
    const t = signal - lead * stride;
    if (lead % 2 === 0) this.run(kernels, signal, t, u, count, false);
    else this.run(kernels, signal, u, t, count, false);
    this.whole?.extend(kernels, signal);
    kernels.mixRows(low, high, 2 * stride, flips ? t : u, flips ? u : t, 2 * stride, count);
  }

  merge(kernels: Kernels, signal: number, low: number, high: number, count: number): void {
    const { stride, lead, flips } = this;
    const margin = 2 * this.mergeReach * stride;
    const u = signal + (1 + lead) * stride - margin;
    const t = signal - lead * stride - margin;
    const rows = count + 2 * this.mergeReach;
    kernels.mixRows(flips ? t : u, flips ? u : t, 2 * stride, low - margin, high - margin, 2 * stride, rows);
    this.run(kernels, signal, signal, signal + stride, count, true);
  }

  /** Sweeps `count` samples of each branch: on a block from the rows given, and on a whole line from its first. */
  private run(kernels: Kernels, signal: number, evens: number, odds: number, count: number, inverse: boolean): void {
    const { whole } = this;
    const sections = this.sections[inverse ? 1 : 0];
    for (let i = 0; i < sections.length; i++) {
      const { outer, inner, direction, weights, even, odd } = sections[i];
      if (i > 0) whole?.extend(kernels, signal);
      // A mirror carries each branch into the other, so both states come before either sweep.
      const evenState = even(kernels, signal);
      const oddState = odd(kernels, signal);
      const warmUp = whole ? 0 : outer;
      for (let parity = 0; parity < 2; parity++) {
        const row = whole ? signal + parity * this.stride : parity ? odds : evens;
        const step = (parity ? -2 : 2) * direction * this.stride;
        const first = step > 0 ? row - warmUp * step : row - (count + warmUp - 1) * step;
        kernels.sweepHss(first, step, warmUp + count + inner, weights, parity ? oddState : evenState);
      }
    }
  }
}
