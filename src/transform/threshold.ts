/** Thresholding: each coefficient is scaled by a gain that depends on its magnitude, and keeps its sign or phase. */
import { checkChoice, checkNumber } from '../core/checks.js';
import { DualtreeError, option } from '../core/errors.js';
import { convertInto, dataOf, type Input, precisionFor, shapeOf } from '../core/input.js';
import { checkOptions } from '../core/options.js';
import { allocate, isList, type Samples, type Signal } from '../core/signal.js';
import { copyOf, type Gains, isComplex, mapBands, modulus, valueAt } from './coefficients.js';
import { TRANSFORMS } from './kinds.js';
import { checkPyramid } from './pyramid.js';
import type { Pyramid } from './types.js';

/** The gain for a coefficient of some magnitude. */
export type GainCurve = (magnitude: number, threshold: number) => number;

export type { GainCurve as Curve };

export const soft: GainCurve = (magnitude, threshold) => (magnitude > threshold ? 1 - threshold / magnitude : 0);
export const hard: GainCurve = (magnitude, threshold) => (magnitude > threshold ? 1 : 0);
/** Gao, "Wavelet Shrinkage Denoising Using the Non-Negative Garrote". */
export const garrote: GainCurve = (magnitude, threshold) =>
  magnitude > threshold ? 1 - (threshold / magnitude) ** 2 : 0;

/** Gao and Bruce, "WaveShrink with Firm Shrinkage": a straight line from 0 at the threshold to no change at `upper`. */
function firm(upper: number): GainCurve {
  return (magnitude, threshold) =>
    magnitude > threshold ? Math.min(1, (1 - threshold / magnitude) / (1 - threshold / upper)) : 0;
}

export type ThresholdMode = 'soft' | 'hard' | 'garrote' | 'firm';

/** One for all, or one for each level or band, in any form that `Gains` has. */
export type Thresholds = number | Gains;

export interface ThresholdOptions {
  /** The default is `soft`. */
  mode?: ThresholdMode;
  /** For `firm`: the magnitude from which nothing changes. The default is twice the threshold. */
  upper?: number;
}

function curveOf({ mode = 'soft', upper }: ThresholdOptions, value: number): GainCurve {
  const curves: Record<ThresholdMode, GainCurve | undefined> = { soft, hard, garrote, firm: undefined };
  const curve = curves[checkChoice('mode', mode, Object.keys(curves) as ThresholdMode[])];
  if (!curve) {
    const end = upper === undefined ? 2 * value : checkNumber('upper', upper, { min: value });
    return end > value ? firm(end) : hard;
  }
  if (upper === undefined) return curve;
  throw new DualtreeError(`${option('upper')} is for ${option('mode', 'firm')} only: choose that, or leave it out.`);
}

/** In place. A NaN stays one. */
function shrink(data: Samples, complex: boolean, value: unknown, name: string, options: ThresholdOptions): void {
  // An infinite threshold is a fair way to clear a band.
  const limit = value === Infinity ? value : checkNumber(name, value, { min: 0 });
  const curve = curveOf(options, limit);
  const parts = complex ? 2 : 1;
  for (let i = 0; i < data.length; i += parts) {
    const gain = curve(complex ? modulus(data[i], data[i + 1]) : Math.abs(data[i]), limit);
    // Adding zero turns -0 into 0.
    for (let k = i; k < i + parts; k++) data[k] = data[k] * gain + 0;
  }
}

function samplesOf(input: Input): Signal {
  const shape = [...shapeOf(input)];
  const given = dataOf(input);
  const data = allocate(given.length, precisionFor(input));
  convertInto(data, given);
  return { data, shape };
}

/**
 * A copy of a pyramid or a signal with its small values set to zero. Each value keeps its sign, and a complex one its
 * phase. A pyramid's lowpass is left as it is. A bare array is real.
 *
 * | mode | a magnitude x above the threshold t becomes |
 * |---|---|
 * | `soft` | x - t |
 * | `hard` | x |
 * | `garrote` | x - t² / x |
 * | `firm` | upper (x - t) / (upper - t), or x if that is less |
 *
 * @param input - A pyramid, one of its bands, or any array.
 * @param value - The threshold. For a pyramid also `[level]`, `[level][band]` or `(level, band) => threshold`.
 * @param options - The `mode`, and for `firm` its `upper` threshold.
 * @throws DualtreeError if a threshold is negative or no number, or an option is not valid.
 * @example
 * Array.from(threshold([4, -0.5, -2], 1).data); // => [ 3, 0, -1 ]
 * Array.from(threshold([4, -0.5, -2], 1, { mode: 'hard' }).data); // => [ 4, 0, -2 ]
 */
export function threshold(input: Pyramid, value: Thresholds, options?: ThresholdOptions): Pyramid;
export function threshold(input: Input, value: number, options?: ThresholdOptions): Signal;
export function threshold(input: Pyramid | Input, value: Thresholds, options: ThresholdOptions = {}): Pyramid | Signal {
  checkOptions(options, ['mode', 'upper'], { substitute: 'small values always become 0' });
  if (typeof input !== 'object' || input === null || !('highpasses' in input)) {
    const complex = isComplex(input);
    const result = complex || isEmpty(input) ? copyOf(input as Signal) : samplesOf(input);
    shrink(result.data, complex, value, 'The threshold', options);
    return result;
  }
  checkPyramid(input);
  const { complex } = TRANSFORMS[input.transform];
  const thresholdAt =
    typeof value === 'function' || isList(value) ? valueAt(input, value as Gains, 'thresholds') : () => value;
  return mapBands(input, copyOf(input.lowpass), (given, level, band) => {
    const result = copyOf(given);
    shrink(result.data, complex, thresholdAt(level, band), `The threshold of highpasses[${level}][${band}]`, options);
    return result;
  });
}

/** An allpass DWT has an empty highpass along an axis of one sample. */
function isEmpty(input: Input): boolean {
  const { data, shape } = (input ?? {}) as Partial<Signal>;
  return isList(data) && data.length === 0 && Array.isArray(shape) && shape.includes(0);
}
