/** Order statistics and running filters, on which the noise estimates rest. */
import type { Samples } from '../../core/signal.js';
import { ROW } from '../../engine/simd-module.js';
import { Arena, type Simd } from './simd.js';

/** The median of |x| for a standard normal x. */
export const NORMAL_MEDIAN = 0.6744897501960817;

export function rankOf(share: number, count: number): number {
  return Math.floor(share * (count - 1));
}

export function quantile(values: ArrayLike<number>, share: number): number {
  return Float64Array.from(values).sort()[rankOf(share, values.length)];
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

/** The least value within `radius` of each, or with a `sign` of -1 the greatest. */
function runningLeast(values: Float64Array, radius: number, sign: number): Float64Array {
  const out = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) {
    let least = Infinity;
    const end = Math.min(values.length, i + radius + 1);
    for (let j = Math.max(0, i - radius); j < end; j++) if (sign * values[j] < least) least = sign * values[j];
    out[i] = sign * least;
  }
  return out;
}

/** A running minimum and then maximum: it cuts off peaks narrower than the span, and keeps steps and slopes. */
export function withoutPeaks(values: Float64Array, radius: number): Float64Array {
  return runningLeast(runningLeast(values, radius, 1), radius, -1);
}

/** A matrix with each column sorted. It lies in the kernels' memory, so read it before their next call. */
export class SortedColumns {
  readonly count: number;
  private readonly width: number;
  private readonly lanes: number;
  private readonly panels: Samples;

  /** Each row is first multiplied by its weight. */
  constructor(simd: Simd, rows: readonly ArrayLike<number>[], weights: ArrayLike<number> = rows.map(() => 1)) {
    const { lanes, size } = simd;
    const arena = new Arena(simd);
    const [count, width] = [rows.length, rows[0].length];
    const padded = Math.ceil(width / lanes) * lanes;
    // A spare row between rows keeps a column out of one cache set.
    const pitch = padded * size + ROW;
    const matrix = arena.take((count * pitch) / size);
    const sorted = arena.take(count * padded);
    for (const [i, row] of rows.entries()) simd.samples.set(row, (matrix + i * pitch) / size);
    simd.kernels.sortColumns(sorted, matrix, pitch, padded * size, count, arena.put(weights));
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
    const rank = rankOf(share, this.count);
    for (let column = 0; column < values.length; column++) values[column] = this.at(column, rank);
    return values;
  }

  /** The share of a column that is less than `limit`. */
  shareBelow(column: number, limit: number): number {
    let [low, high] = [0, this.count];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.at(column, middle) < limit) low = middle + 1;
      else high = middle;
    }
    return low / this.count;
  }
}
