import { checkNumber } from '../../core/checks.js';
import type { Input } from '../../core/input.js';
import { finiteSignal } from '../../core/input.js';
import { checkOptions } from '../../core/options.js';
import type { Signal } from '../../core/signal.js';
import { planFor } from '../../transform/one-call.js';
import { TRANSFORM_OPTIONS } from '../../transform/settings.js';
import type { Plan, Transform, TransformOptions } from '../../transform/types.js';
import { Comparison, type Deviation, deviationOf, type Watcher } from './comparison.js';
import { defaultTolerance, defectOf } from './tolerance.js';

export interface ReconstructionOptions extends TransformOptions {
  /** The default is `dtcwt`. */
  transform?: Transform;
  /**
   * The largest error that passes, relative to the largest input value. The default is 1e-12 in float64 and 1e-5 or a
   * little more in float32. For `qshift_32` it allows for the precision of the published taps.
   */
  tolerance?: number;
}

export interface Reconstruction extends Deviation {
  /** The error in an impulse that one level of the bank would leave in exact arithmetic. */
  bankDefect: number;
}

export function roundTrip(plan: Plan, signal: Signal, watch?: Watcher): Comparison {
  const pyramid = plan.forward(signal);
  return new Comparison(watch).add(signal.data, plan.inverse(pyramid).data).representPyramid(pyramid);
}

/**
 * Transforms a signal, inverts it, and measures what was lost.
 *
 * @param input - Samples in any form that `dtcwt` takes.
 * @param options - The transform's options, and a `tolerance`.
 * @throws DualtreeError if the input holds NaN or an infinity.
 * @example
 * checkReconstruction([1, 2, 3, 4, 5], { filters: 'hilbert4' }).passed; // => true
 */
export function checkReconstruction(input: Input, options: ReconstructionOptions = {}): Reconstruction {
  checkOptions(options, ['tolerance', ...TRANSFORM_OPTIONS]);
  const signal = finiteSignal(input);
  const plan = planFor(signal, options);
  const tolerance = checkNumber('tolerance', options.tolerance ?? defaultTolerance(plan, signal.shape.length), {
    min: 0,
  });
  return { ...deviationOf([roundTrip(plan, signal)], signal.shape, tolerance), bankDefect: defectOf(plan) };
}
