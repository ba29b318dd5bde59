import { checkChoice } from '../core/checks.js';
import { DualtreeError } from '../core/errors.js';
import type { Input } from '../core/input.js';
import { shapeOf } from '../core/input.js';
import { checkOptions } from '../core/options.js';
import { formatShape, sizeOf } from '../core/signal.js';
import { comparable, type PeakOptions, peakIn } from './quality.js';

export interface SsimOptions extends PeakOptions {
  /**
   * `gaussian`, the default, is the paper's: 11 wide with a deviation of 1.5. `uniform` is scikit-image's default:
   * 7 wide, with sample covariances.
   */
  window?: 'gaussian' | 'uniform';
}

export const GAUSSIAN_WIDTH = 11;

function weightsOf(window: SsimOptions['window']): number[] {
  const weights: number[] =
    window === 'uniform'
      ? new Array(7).fill(1)
      : Array.from({ length: GAUSSIAN_WIDTH }, (_, i) => Math.exp(-((i - 5) ** 2) / (2 * 1.5 ** 2)));
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}

/** In place, the weighted mean at every position where the whole window fits. */
function smooth(values: Float64Array, shape: readonly number[], weights: readonly number[]): Float64Array {
  let size = values.length;
  for (const [axis, length] of shape.entries()) {
    const stride = sizeOf(shape.slice(axis + 1));
    const kept = (length - weights.length + 1) * stride;
    let at = 0;
    for (let line = 0; line < size; line += length * stride) {
      for (let i = line; i < line + kept; i++) {
        let sum = 0;
        for (let k = 0; k < weights.length; k++) sum += weights[k] * values[i + k * stride];
        values[at++] = sum;
      }
    }
    size = at;
  }
  return values.subarray(0, size);
}

/**
 * The mean structural similarity (Wang, Bovik, Sheikh and Simoncelli), which is 1 for equal signals.
 *
 * @param clean - The picture, or a signal of any other number of axes, as it should be.
 * @param actual - The same as it is.
 * @param options - `peak` is the range of the values, by default 255, and `window` the kind of local mean.
 * @throws DualtreeError if the shapes differ, or an axis is shorter than the window.
 * @example
 * const [camera] = (await readSignals('samples/camera.png')).channels;
 * ssim(camera, camera); // => 1
 */
export function ssim(clean: Input, actual: Input, options: SsimOptions = {}): number {
  checkOptions(options, ['peak', 'window']);
  const peak = peakIn(options);
  const window = checkChoice('window', options.window ?? 'gaussian', ['gaussian', 'uniform']);
  const [x, y] = comparable(clean, actual);
  const shape = shapeOf(clean);
  const weights = weightsOf(window);
  if (Math.min(...shape) < weights.length)
    throw new DualtreeError(`SSIM needs ${weights.length} samples along every axis, not shape ${formatShape(shape)}.`);
  const meanOf = (value: (i: number) => number): Float64Array => {
    const values = new Float64Array(x.length);
    for (let i = 0; i < values.length; i++) values[i] = value(i);
    return smooth(values, shape, weights);
  };
  const meanX = meanOf((i) => x[i]);
  const meanY = meanOf((i) => y[i]);
  const squares = meanOf((i) => x[i] ** 2 + y[i] ** 2);
  const products = meanOf((i) => x[i] * y[i]);
  const count = weights.length ** shape.length;
  const correction = window === 'uniform' ? count / (count - 1) : 1;
  const [c1, c2] = [(0.01 * peak) ** 2, (0.03 * peak) ** 2];
  let total = 0;
  for (let i = 0; i < meanX.length; i++) {
    const product = meanX[i] * meanY[i];
    const square = meanX[i] ** 2 + meanY[i] ** 2;
    const structure = (2 * correction * (products[i] - product) + c2) / (correction * (squares[i] - square) + c2);
    total += ((2 * product + c1) / (square + c1)) * structure;
  }
  return total / meanX.length;
}
