/** How near a result is to the clean signal. */
import { checkNumber } from '../core/checks.js';
import { DualtreeError } from '../core/errors.js';
import type { Input } from '../core/input.js';
import { finiteSignal, shapeOf } from '../core/input.js';
import { checkOptions } from '../core/options.js';
import type { Samples } from '../core/signal.js';
import { formatShape, sameShape, sizeOf } from '../core/signal.js';
import { normOf } from '../numeric/norms.js';

export interface PeakOptions {
  /** The range of the values. The default is 255. */
  peak?: number;
}

export function comparable(clean: Input, actual: Input): [Samples, Samples] {
  const [a, b] = [finiteSignal(clean), finiteSignal(actual)];
  if (sameShape(a.shape, b.shape)) return [a.data, b.data];
  throw new DualtreeError(
    `The two signals must have one shape, not ${formatShape(a.shape)} and ${formatShape(b.shape)}.`,
  );
}

export function peakIn(options: PeakOptions): number {
  checkOptions(options, ['peak']);
  return checkNumber('peak', options.peak ?? 255, { above: 0 });
}

/** The root of the sum of squared differences. */
export function errorNorm(clean: Input, actual: Input): number {
  const [x, y] = comparable(clean, actual);
  const errors = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) errors[i] = x[i] - y[i];
  return normOf(errors);
}

function decibels(norm: number, error: number): number {
  return error === 0 ? Infinity : 20 * Math.log10(norm / error);
}

/**
 * The signal-to-noise ratio in dB. It is infinite where the two are equal.
 *
 * @param clean - The signal as it should be.
 * @param actual - The signal as it is.
 * @throws DualtreeError if the shapes differ or a value is not finite.
 * @example
 * snr([10, 0], [10, 1]); // => 20
 */
export function snr(clean: Input, actual: Input): number {
  return decibels(normOf(finiteSignal(clean).data), errorNorm(clean, actual));
}

/**
 * The peak signal-to-noise ratio in dB. It is infinite where the two are equal.
 *
 * @param clean - The picture as it should be.
 * @param actual - The picture as it is.
 * @param options - `peak` is the range of the values, by default 255.
 * @throws DualtreeError if the shapes differ or a value is not finite.
 * @example
 * psnr([[0, 0], [0, 0]], [[1, 1], [1, 1]], { peak: 100 }); // => 40
 */
export function psnr(clean: Input, actual: Input, options: PeakOptions = {}): number {
  return decibels(peakIn(options) * Math.sqrt(sizeOf(shapeOf(clean))), errorNorm(clean, actual));
}
