import type { Input } from '../../core/input.js';
import type { Denoised } from '../findings.js';
import { shrinkChannels } from '../shrinkage.js';
import type { DenoiseOptions } from '../types.js';
import type { SignalKind } from './types.js';

/** One signal of one axis. */
export function denoiseSignal(input: Input, options: DenoiseOptions, kind: SignalKind = 'recording'): Denoised {
  return shrinkChannels(
    [input],
    kind === 'measurement' ? { ...options, method: options.method ?? 'two-pass' } : options,
  );
}
