import { DualtreeError, quote } from '../core/errors.js';
import { type Input, shapeOf } from '../core/input.js';
import { checkOptions } from '../core/options.js';
import { formatShape, type Signal, sameShape } from '../core/signal.js';
import type { Denoised } from './findings.js';
import { squeeze } from './input.js';
import { DENOISE_OPTIONS } from './options.js';
import { denoisePicture } from './picture/batch.js';
import { shrinkChannels } from './shrinkage.js';
import { denoiseSignal } from './signal/batch.js';
import type { DenoiseOptions } from './types.js';

/** Denoises one channel, or red, green and blue together. */
export function denoiseChannels(inputs: readonly Input[], options: DenoiseOptions): Denoised {
  checkOptions(options, DENOISE_OPTIONS);
  const axes = squeeze(shapeOf(inputs[0])).length;
  if (axes === 1 && inputs.length === 1) return denoiseSignal(inputs[0], options);
  return (axes === 2 ? denoisePicture : shrinkChannels)(inputs, options);
}

/**
 * Removes noise from a signal of one to three axes. The result has the input's shape and units.
 *
 * @example
 * const { data } = denoise({ data: pixels, shape: [512, 512] }, { sigma: 25 });
 */
export function denoise(input: Input, options: DenoiseOptions = {}): Signal {
  return denoiseChannels([input], options).channels[0];
}

/** Denoises the red, green and blue of one picture together, which does much better than each on its own. */
export function denoiseRgb(channels: readonly Input[], options: DenoiseOptions = {}): Signal[] {
  if (!Array.isArray(channels) || channels.length !== 3) {
    const found = Array.isArray(channels) ? channels.length : quote(channels);
    throw new DualtreeError(
      `denoiseRgb takes an array of 3 channels (red, green and blue, without alpha), not ${found}.`,
    );
  }
  const shapes = channels.map(shapeOf);
  if (!shapes.every((shape) => sameShape(shape, shapes[0])))
    throw new DualtreeError(`The channels must have one shape, not ${shapes.map(formatShape).join(', ')}.`);
  return denoiseChannels(channels, options).channels;
}
