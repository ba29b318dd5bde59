/**
 * Exact starting states, for a line that lies whole in one lane. What a recursion holds after warming up is a weighted
 * sum of the samples that it passed. The boundary says which stored sample each of those is, so the weights fold onto
 * the line once, and a short sum then takes the place of the warm-up.
 */
import { type Extension, roundUp } from '../extension.js';
import type { Kernels } from '../machine.js';
import { ROW } from '../simd-module.js';
import type { Constants } from './constants.js';

/** A sweep in place: v[n] += taps[0] v[n - step] + taps[1] v[n + step] + taps[2] v[n - 2 step] + ... */
export interface Sweep {
  /** Rows from one sample to the next. It is negative for a sweep that runs backwards. */
  readonly step: number;
  readonly taps: readonly number[];
  /** Whether the taps change their sign at odd rows. */
  readonly alternates: boolean;
}

/** The value that some sweeps leave at a row. */
export interface Swept {
  readonly row: number;
  readonly sweeps: readonly Sweep[];
}

/** Leaves a recursion's state, two rows, for the line that starts at `row`, and returns its address. */
export type Start = (kernels: Kernels, row: number) => number;

/** The start of a recursion that warms up. */
export function zeroStart(constants: Constants): Start {
  const state = constants.addRows(2);
  return () => state;
}

/** The weight of each row within `reach` of a value's own, found by running the sweeps transposed. */
function weightsOf({ row, sweeps }: Swept, reach: number): Float64Array {
  const weights = new Float64Array(2 * reach + 1);
  weights[reach] = 1;
  for (const { step, taps, alternates } of sweeps.toReversed()) {
    const last = reach - Math.abs(step) * (taps.length / 2);
    for (let k = last; k >= -last; k--) {
      const offset = Math.sign(step) * k;
      const weight = (alternates && (row + offset) & 1 ? -1 : 1) * weights[reach + offset];
      for (let i = 0; i < taps.length; i++)
        weights[reach + offset + (i & 1 ? step : -step) * ((i >> 1) + 1)] += taps[i] * weight;
    }
  }
  return weights;
}

/** A line of rows `stride` bytes apart. A section of an allpass cascade leaves it with the boundary that it had. */
export class WholeLine {
  /** The line's length, made even. */
  private readonly count: number;
  private readonly before: number;
  private readonly after: number;

  constructor(
    private readonly line: Extension,
    private readonly stride: number,
    /** The rows that sweeps read beyond each end. */
    private readonly margin: number,
    private readonly constants: Constants,
  ) {
    this.count = roundUp(line.length, 2);
    const table = (first: number): number =>
      constants.addTable(Array.from({ length: margin }, (_, i) => 1 + line.source(first + i)));
    this.before = table(-margin);
    this.after = table(this.count);
  }

  /** The start whose state is these two values, which weigh no rows beyond `reach`. */
  start(values: readonly [Swept, Swept], reach: number): Start {
    const { line, stride, constants } = this;
    const folded = new Map<number, number[]>();
    for (const [which, value] of values.entries())
      for (const [i, weight] of weightsOf(value, reach).entries()) {
        if (weight === 0) continue;
        const source = line.source(value.row + i - reach);
        const pair = folded.get(source) ?? [0, 0];
        pair[which] += weight;
        folded.set(source, pair);
      }
    const state = constants.addRows(2);
    const taps = constants.address;
    for (const [source, pair] of folded) {
      constants.addOffset(source * stride);
      constants.addWeights(...pair);
    }
    const end = constants.address;
    return (kernels, row) => {
      kernels.filterPair(row, 0, state, state + ROW, 0, 1, taps, end);
      return state;
    };
  }

  /** Fills the margins anew, after a section has changed the line. */
  extend(kernels: Kernels, row: number): void {
    const { stride, margin } = this;
    kernels.extendRows(row - margin * stride, stride, row, stride, margin, this.before);
    kernels.extendRows(row + this.count * stride, stride, row, stride, margin, this.after);
  }
}
