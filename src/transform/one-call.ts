import { DualtreeError, quote } from '../core/errors.js';
import type { Input } from '../core/input.js';
import { precisionFor, shapeOf } from '../core/input.js';
import { checkOptions } from '../core/options.js';
import type { Signal } from '../core/signal.js';
import { precisionOf } from '../core/signal.js';
import { DECIMATED } from './loops/decimated.js';
import type { Scheme } from './loops/loop.js';
import { createPlan, planWith } from './plan.js';
import { checkPyramid } from './pyramid.js';
import { TRANSFORM_OPTIONS } from './settings.js';
import type { ForwardOptions, Plan, PlanOptions, Pyramid, Transform } from './types.js';
import { UNDECIMATED } from './undecimated/loop.js';

function optionsFor(input: Input, options: Omit<PlanOptions, 'shape'>): PlanOptions {
  checkOptions(options, TRANSFORM_OPTIONS);
  return { ...options, shape: shapeOf(input), precision: precisionFor(input, options.precision) };
}

function optionsOf(pyramid: Pyramid): PlanOptions {
  checkPyramid(pyramid);
  const { transform, shape, axes, filters, first, boundary, padding, highpasses, lowpass } = pyramid;
  const precision = precisionOf(lowpass.data);
  const levels = highpasses.length;
  const keepLowpasses = pyramid.lowpasses !== undefined;
  return { transform, shape, axes, filters, first, boundary, padding, precision, levels, keepLowpasses };
}

/** The plan for an input's shape and element type. */
export function planFor(input: Input, options: Omit<PlanOptions, 'shape'>): Plan {
  return createPlan(optionsFor(input, options));
}

/** The plan that made a pyramid. */
export function planOf(pyramid: Pyramid): Plan {
  return createPlan(optionsOf(pyramid));
}

function forward(transform: Transform, scheme: Scheme, input: Input, options: ForwardOptions): Pyramid {
  return planWith(scheme, { ...optionsFor(input, options), transform }).forward(input);
}

function inverse(transform: Transform, scheme: Scheme, pyramid: Pyramid): Signal {
  const options = optionsOf(pyramid);
  if (pyramid.transform === transform) return planWith(scheme, options).inverse(pyramid);
  throw new DualtreeError(`This pyramid comes from ${quote(pyramid.transform)}: invert it with i${pyramid.transform}.`);
}

/**
 * The dual-tree complex wavelet transform along one to three axes: 1, 6 or 28 complex bands a level.
 *
 * @param input - An array, arrays within arrays, or `{ data, shape }`. It is not changed.
 * @param options - Such as `levels`, `filters`, `boundary` and `axes`.
 * @throws DualtreeError if the input or an option is not valid, or the bank does not suit the transform.
 * @example
 * const pyramid = dtcwt([1, 2, 3, 4, 5, 6, 7, 8], { levels: 2 });
 * pyramid.highpasses[0][0].shape; // => [ 4 ]
 */
export function dtcwt(input: Input, options: ForwardOptions = {}): Pyramid {
  return forward('dtcwt', DECIMATED, input, options);
}

/**
 * The signal that a dual-tree pyramid stands for, in its own shape.
 *
 * @param pyramid - As `dtcwt` returns it, with any edits to its coefficients. It is not changed.
 * @throws DualtreeError if it comes from another transform, or a band has the wrong size.
 * @example
 * const { data } = idtcwt(dtcwt([3, 1, 4, 1, 5]));
 * Array.from(data, Math.round); // => [ 3, 1, 4, 1, 5 ]
 */
export function idtcwt(pyramid: Pyramid): Signal {
  return inverse('dtcwt', DECIMATED, pyramid);
}

/**
 * The single-tree wavelet transform along one to three axes: 1, 3 or 7 real bands a level.
 *
 * @param input - An array, arrays within arrays, or `{ data, shape }`. It is not changed.
 * @param options - Such as `levels`, `filters`, `boundary` and `axes`.
 * @throws DualtreeError if the input or an option is not valid, or the bank does not suit the transform.
 * @example
 * const { lowpass } = dwt([[1, 2], [3, 4]], { filters: 'haar', levels: 1 });
 * lowpass.data[0].toFixed(3); // => '5.000'
 */
export function dwt(input: Input, options: ForwardOptions = {}): Pyramid {
  return forward('dwt', DECIMATED, input, options);
}

/**
 * The signal that a DWT pyramid stands for, in its own shape.
 *
 * @param pyramid - As `dwt` returns it, with any edits to its coefficients. It is not changed.
 * @throws DualtreeError if it comes from another transform, or a band has the wrong size.
 * @example
 * const { data } = idwt(dwt([3, 1, 4, 1, 5], { filters: 'db2' }));
 * Array.from(data, Math.round); // => [ 3, 1, 4, 1, 5 ]
 */
export function idwt(pyramid: Pyramid): Signal {
  return inverse('dwt', DECIMATED, pyramid);
}

/**
 * The undecimated (stationary) wavelet transform along one to three axes of any length. Its bands are the DWT's, but
 * have a coefficient for every sample, so that they move with the signal. Under its default boundary, `periodic`, it
 * is PyWavelets' with `norm=True, trim_approx=True`.
 *
 * @param input - An array, arrays within arrays, or `{ data, shape }`. It is not changed.
 * @param options - Such as `levels`, `filters`, `boundary` and `axes`.
 * @throws DualtreeError if the input or an option is not valid, or the bank does not suit the transform.
 * @example
 * const { lowpass } = swt([2, 4, 8, 2], { filters: 'haar', levels: 1 });
 * Array.from(lowpass.data, Math.round); // => [ 3, 6, 5, 2 ]
 */
export function swt(input: Input, options: ForwardOptions = {}): Pyramid {
  checkOptions(options, TRANSFORM_OPTIONS, {
    norm: 'the scaling is always that of norm=True',
    trim_approx: 'only the last lowpass is kept, unless keepLowpasses is true',
    start_level: 'the levels always start at the finest',
  });
  return forward('swt', UNDECIMATED, input, options);
}

/**
 * The signal that an SWT pyramid stands for, in its own shape.
 *
 * @param pyramid - As `swt` returns it, with any edits to its coefficients. It is not changed.
 * @throws DualtreeError if it comes from another transform, or a band has the wrong size.
 * @example
 * const { data } = iswt(swt([3, 1, 4, 1, 5], { filters: 'db2', levels: 2 }));
 * Array.from(data, Math.round); // => [ 3, 1, 4, 1, 5 ]
 */
export function iswt(pyramid: Pyramid): Signal {
  return inverse('swt', UNDECIMATED, pyramid);
}
