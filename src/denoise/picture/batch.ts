import type { Input } from '../../core/input.js';
import type { Denoised } from '../findings.js';
import { shrinkChannels } from '../shrinkage.js';
import type { DenoiseOptions } from '../types.js';

/** One grey picture, or the red, green and blue of one. */
export function denoisePicture(inputs: readonly Input[], options: DenoiseOptions): Denoised {
  return shrinkChannels(inputs, options);
}
