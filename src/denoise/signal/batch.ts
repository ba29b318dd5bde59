import type { Input } from '../../core/input.js';
import type { Denoised } from '../findings.js';
import { shrinkChannels } from '../shrinkage.js';
import type { DenoiseOptions } from '../types.js';

/** One signal of one axis. */
export function denoiseSignal(input: Input, options: DenoiseOptions): Denoised {
  return shrinkChannels([input], options);
}
