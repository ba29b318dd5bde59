/** Morlet's inversion formula: the rows of a CWT, weighted by the share of an octave that each stands for, add up. */
import type { Samples } from '../../core/signal.js';
import type { Wavelet } from './wavelets.js';

/** The points and the lowest frequency of the integral over a wavelet's band. */
const INTEGRAL = { points: 1024, from: 2 ** -12 };

/** The central difference of order 8. */
const DIFFERENCE: readonly number[] = [4 / 5, -1 / 5, 4 / 105, -1 / 280];

/** For each frequency, the mean distance to its neighbours on a logarithmic axis. */
function spacings(frequencies: ArrayLike<number>): number[] {
  const order = Array.from(frequencies, (_, row) => row).sort((a, b) => frequencies[a] - frequencies[b]);
  const result: number[] = [];
  for (const [rank, row] of order.entries()) {
    const [lower, upper] = [Math.max(0, rank - 1), Math.min(order.length - 1, rank + 1)];
    result[row] =
      upper > lower ? Math.log(frequencies[order[upper]] / frequencies[order[lower]]) / (upper - lower) : Infinity;
  }
  return result;
}

function derivative(values: Float64Array): Float64Array {
  const last = values.length - 1;
  return values.map((_, n) =>
    DIFFERENCE.reduce(
      (sum, tap, k) => sum + tap * (values[Math.min(n + k + 1, last)] - values[Math.max(n - k - 1, 0)]),
      0,
    ),
  );
}

/** Adds up rows, in any order and in any parts, to the share of the signal that they hold. */
export class RowSum {
  private readonly sum: Float64Array;
  private readonly weights: number[];
  /** The rows of an odd real wavelet are a quarter of a period out of phase, which a derivative puts right. */
  private readonly odd: boolean;
  /** 0 to add the real parts, and 1 for the imaginary ones. */
  private readonly part: number;

  /** @param frequencies In cycles per sample. */
  constructor({ gain, support, real, imaginary }: Wavelet, frequencies: ArrayLike<number>, length: number) {
    this.sum = new Float64Array(length);
    this.odd = real && imaginary;
    this.part = Number(imaginary && !real);
    const response = (u: number): number => (this.odd ? -u * gain(u) : (gain(u) + gain(-u)) / 2);
    const from = Math.max(support[0], INTEGRAL.from);
    const step = Math.log(support[1] / from) / INTEGRAL.points;
    let integral = 0;
    for (let i = 0.5; i < INTEGRAL.points; i++) integral += response(from * Math.exp(i * step)) * step;
    // A row far from its neighbours stands for no more than its own band.
    const widest = Math.abs(integral / response(1));
    this.weights = spacings(frequencies).map(
      (spacing, row) => Math.min(spacing, widest) / integral / (this.odd ? 2 * Math.PI * frequencies[row] : 1),
    );
  }

  /** @param values Interleaved complex numbers, from `column` on. */
  add(row: number, values: Samples, column: number): void {
    const { sum } = this;
    const weight = this.weights[row];
    const end = values.length;
    let [i, n] = [this.part, column];
    // Four at a time, since a turn of a loop costs more than its work.
    for (; i + 6 < end; i += 8, n += 4) {
      sum[n] += weight * values[i];
      sum[n + 1] += weight * values[i + 2];
      sum[n + 2] += weight * values[i + 4];
      sum[n + 3] += weight * values[i + 6];
    }
    for (; i < end; i += 2, n++) sum[n] += weight * values[i];
  }

  total(): Float64Array {
    return this.odd ? derivative(this.sum) : this.sum;
  }
}
