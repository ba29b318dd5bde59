import type { DenoiseMethod } from './types.js';

/** On its own, so that the command line's help can list the methods without loading them. */
export const METHODS: readonly DenoiseMethod[] = [
  'hard',
  'soft',
  'bayes',
  'bayes-hard',
  'bivariate',
  'wiener',
  'two-pass',
  'spectral',
  'nonlocal',
  'nonlocal-best',
];

/** The best for a number of axes. */
export function defaultMethod(axes: number): DenoiseMethod {
  return axes === 1 ? 'spectral' : axes === 2 ? 'nonlocal' : 'two-pass';
}

export function suits(method: DenoiseMethod, axes: number): boolean {
  return method === 'spectral' ? axes === 1 : axes === 2 || !isNonlocal(method);
}

/** Whether a method estimates the patches of a picture from others that look alike. */
export function isNonlocal(method: unknown): method is 'nonlocal' | 'nonlocal-best' {
  return method === 'nonlocal' || method === 'nonlocal-best';
}

/** The others set a threshold from the whole signal, or are for images. */
export function streams(method: DenoiseMethod): boolean {
  return ['spectral', 'wiener', 'bivariate', 'two-pass'].includes(method);
}
