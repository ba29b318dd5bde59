import type { Input } from '../core/input.js';
import { checkOptions } from '../core/options.js';
import type { Signal } from '../core/signal.js';
import { resolveBank } from '../filters/resolve.js';
import { defaultTransformFor } from '../filters/uses.js';
import { planFor } from './one-call.js';
import { TRANSFORM_OPTIONS } from './settings.js';
import type { Transform, TransformOptions } from './types.js';

export interface MraOptions extends TransformOptions {
  /** The default is `dtcwt`, or `dwt` if `filters` is a single-tree bank. */
  transform?: Transform;
}

/** Signals of the input's shape, which add up to it. */
export interface Multiresolution {
  /** What is coarser than the last level. */
  lowpass: Signal;
  /** What each level holds, finest first. */
  highpasses: Signal[];
}

/**
 * The multiresolution analysis: a signal as a sum of one part for each octave, and the smooth rest. Each part is the
 * inverse transform of one level alone.
 *
 * @param input - An array, arrays within arrays, or `{ data, shape }`. It is not changed.
 * @param options - The `transform`, and the options of `dtcwt`.
 * @throws DualtreeError if the input or an option is not valid, or the bank does not suit the transform.
 * @example
 * const { lowpass, highpasses } = mra([1, 3, 9, 5], { filters: 'haar', levels: 1 });
 * Array.from(lowpass.data, Math.round); // => [ 2, 2, 7, 7 ]
 * Array.from(highpasses[0].data, Math.round); // => [ -1, 1, 2, -2 ]
 */
export function mra(input: Input, options: MraOptions = {}): Multiresolution {
  checkOptions(options, TRANSFORM_OPTIONS);
  const { filters, transform = filters === undefined ? undefined : defaultTransformFor(resolveBank(filters)) } =
    options;
  const plan = planFor(input, { ...options, transform });
  const { lowpass, highpasses } = plan.forward(input);
  const zeros = plan.createPyramid();
  return {
    lowpass: plan.inverse({ ...zeros, lowpass }),
    highpasses: highpasses.map((bands, level) =>
      plan.inverse({ ...zeros, highpasses: zeros.highpasses.with(level, bands) }),
    ),
  };
}
