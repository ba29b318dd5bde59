import { DualtreeError, quote } from '../core/errors.js';
import type { Input } from '../core/input.js';
import { precisionFor, shapeOf } from '../core/input.js';
import { checkOptions } from '../core/options.js';
import type { Signal } from '../core/signal.js';
import { precisionOf } from '../core/signal.js';
import { createPlan } from './plan.js';
import { checkPyramid } from './pyramid.js';
import { TRANSFORM_OPTIONS } from './settings.js';
import type { Plan, PlanOptions, Pyramid, Transform, TransformOptions } from './types.js';

/** The plan for an input's shape and element type. */
export function planFor(input: Input, options: Omit<PlanOptions, 'shape'>): Plan {
  checkOptions(options, TRANSFORM_OPTIONS);
  return createPlan({ ...options, shape: shapeOf(input), precision: precisionFor(input, options.precision) });
}

/** The plan that made a pyramid. */
export function planOf(pyramid: Pyramid): Plan {
  checkPyramid(pyramid);
  const { transform, shape, filters, first, boundary, padding, highpasses, lowpass } = pyramid;
  const precision = precisionOf(lowpass.data);
  return createPlan({ transform, shape, filters, first, boundary, padding, precision, levels: highpasses.length });
}

function forward(transform: Transform, input: Input, options: TransformOptions): Pyramid {
  checkOptions(options, TRANSFORM_OPTIONS);
  return planFor(input, { ...options, transform }).forward(input);
}

function inverse(transform: Transform, pyramid: Pyramid): Signal {
  const plan = planOf(pyramid);
  if (plan.transform === transform) return plan.inverse(pyramid);
  throw new DualtreeError(`This pyramid comes from ${quote(plan.transform)}: invert it with i${plan.transform}.`);
}

/**
 * The dual-tree complex wavelet transform of a signal of one to three axes: 1, 6 or 28 complex bands a level.
 *
 * @example
 * const pyramid = dtcwt([1, 2, 3, 4, 5, 6, 7, 8], { levels: 2 });
 * pyramid.highpasses[0][0].shape; // [4]
 */
export function dtcwt(input: Input, options: TransformOptions = {}): Pyramid {
  return forward('dtcwt', input, options);
}

/** The signal that a dual-tree pyramid stands for, in its own shape. */
export function idtcwt(pyramid: Pyramid): Signal {
  return inverse('dtcwt', pyramid);
}

/**
 * The single-tree wavelet transform of a signal of one to three axes: 1, 3 or 7 real bands a level.
 *
 * @example
 * dwt([1, 1, 2, 2], { filters: 'haar', levels: 1 }).lowpass.data; // [1.414, 2.828]
 */
export function dwt(input: Input, options: TransformOptions = {}): Pyramid {
  return forward('dwt', input, options);
}

/** The signal that a DWT pyramid stands for, in its own shape. */
export function idwt(pyramid: Pyramid): Signal {
  return inverse('dwt', pyramid);
}
