/** Order statistics and running filters, on which the noise estimates rest. */

import type { Samples } from '../../core/signal.js';
import { roundUp } from '../../engine/extension.js';
import { ROW } from '../../engine/simd-module.js';
import { Arena, type Simd } from './simd.js';

/** The median of |x| for a standard normal x. */
export const NORMAL_MEDIAN = 0.6744897501960817;

export function rankOf(share: number, count: number): number {
  return Math.floor(share * (count - 1));
}

export function quantile(values: ArrayLike<number>, share: number): number {
  return new Float64Array(values).sort()[rankOf(share, values.length)];
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** Exact for a constant, and safe at any amplitude. */
export function meanOf(values: ArrayLike<number>): number {
  const weight = 1 / values.length;
  const first = values[0];
  let mean = 0;
  for (let i = 0; i < values.length; i++) mean += (values[i] - first) * weight;
  return first + mean;
}

/** The standard deviation, safe at any amplitude. */
export function deviationOf(values: ArrayLike<number>): number {
  const mean = meanOf(values);
  let peak = 0;
  for (let i = 0; i < values.length; i++) peak = Math.max(peak, Math.abs(values[i] - mean));
  let sum = 0;
  for (let i = 0; i < values.length && peak > 0; i++) sum += ((values[i] - mean) / peak) ** 2;
  return peak * Math.sqrt(sum / values.length);
}

/** Minus the least value within `radius` of each. Each pass doubles the span that an entry is the least of. */
function minusRunningLeast(values: Float64Array, radius: number): Float64Array {
  const least = new Float64Array(values.length + 2 * radius).fill(Infinity);
  least.set(values, radius);
  for (let span = 1; span <= 2 * radius; span *= 2) {
    const step = Math.min(span, 2 * radius + 1 - span);
    for (let i = 0; i + step < least.length; i++) least[i] = Math.min(least[i], least[i + step]);
  }
  for (let i = 0; i < values.length; i++) least[i] = -least[i];
  return least.subarray(0, values.length);
}

/** A running minimum and then maximum: it cuts off peaks narrower than the span, and keeps steps and slopes. */
export function withoutPeaks(values: Float64Array, radius: number): Float64Array {
  return minusRunningLeast(minusRunningLeast(values, radius), radius);
}

/** Rows of `width` values, one after the other. */
export interface Matrix {
  readonly values: Float64Array;
  readonly width: number;
}

/** A matrix with each column sorted. It lies in the kernels' memory, so read it before their next call. */
export class SortedColumns {
  readonly count: number;
  private readonly width: number;
  private readonly lanes: number;
  private readonly panels: Samples;

  /** Each row is first multiplied by its weight. */
  constructor(simd: Simd, rows: Matrix | readonly Samples[], weights?: ArrayLike<number>) {
    const { lanes, size } = simd;
    const arena = new Arena(simd);
    const joined = 'width' in rows;
    const width = joined ? rows.width : rows[0].length;
    const count = joined ? rows.values.length / width : rows.length;
    const padded = roundUp(width, lanes);
    // A spare row between rows keeps a column out of one cache set.
    const pitch = joined ? width * size : padded * size + ROW;
    const matrix = arena.take((count * pitch) / size);
    const sorted = arena.take(count * padded);
    if (joined) simd.samples.set(rows.values, matrix / size);
    else for (let i = 0; i < count; i++) simd.samples.set(rows[i], (matrix + i * pitch) / size);
    const factors = arena.put(weights ?? new simd.Samples(count).fill(1));
    simd.kernels.sortColumns(sorted, matrix, pitch, padded * size, count, factors);
    [this.count, this.width, this.lanes] = [count, width, lanes];
    this.panels = arena.view(sorted, count * padded);
  }

  at(column: number, rank: number): number {
    const lane = column % this.lanes;
    return this.panels[(column - lane) * this.count + rank * this.lanes + lane];
  }

  quantile(column: number, share: number): number {
    return this.at(column, rankOf(share, this.count));
  }

  /** That quantile of every column. */
  quantiles(share: number): Float64Array {
    const values = new Float64Array(this.width);
    const { panels, lanes, count } = this;
    const row = rankOf(share, count) * lanes;
    for (let first = 0; first < values.length; first += lanes)
      for (let lane = 0; lane < lanes && first + lane < values.length; lane++)
        values[first + lane] = panels[first * count + row + lane];
    return values;
  }

  /** The share of a column that is less than `limit`. */
  shareBelow(column: number, limit: number): number {
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.at(column, middle) < limit) low = middle + 1;
      else high = middle;
    }
    return low / this.count;
  }
}
