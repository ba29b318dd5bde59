import { checkNumber } from '../core/checks.js';
import { DualtreeError, quote } from '../core/errors.js';
import { isList } from '../core/signal.js';
import { defaultLevels, resolveSettings, type Settings, TRANSFORM_OPTIONS } from '../transform/settings.js';
import { SIGNAL_OPTIONS } from './signal/types.js';
import type { DenoiseOptions } from './types.js';

/** The keys of `DenoiseOptions`. */
export const DENOISE_OPTIONS: readonly string[] = [
  'sigma',
  'method',
  'strength',
  'noise',
  'noiseModel',
  ...SIGNAL_OPTIONS,
  ...TRANSFORM_OPTIONS,
];

/** Whatever the length, since a stream cannot know it and must agree with the batch. */
const LEVELS_OF_ONE_AXIS = 8;

/** A list of sigmas settles the number of levels. */
export function settingsFor(options: DenoiseOptions, shape: readonly number[]): Settings {
  const listed = isList(options.sigma) && options.sigma.length;
  // By the longest axis: a thin strip has as much coarse noise as a square has.
  const levels = shape.length === 1 ? LEVELS_OF_ONE_AXIS : defaultLevels(shape.map(() => Math.max(...shape)));
  // Even for the SWT: its own default would join the two ends, and blur each into the other.
  return resolveSettings({ ...options, boundary: options.boundary ?? 'symmetric' }, listed || levels);
}

/** The factor on the noise's deviation. */
export function strengthOf({ strength = 1 }: Pick<DenoiseOptions, 'strength'>): number {
  return checkNumber('strength', strength, { min: 0 });
}

/** One for each level. */
export function sigmasOf(sigma: DenoiseOptions['sigma'], levels: number): number[] {
  const sigmas: unknown[] = isList(sigma) ? Array.from(sigma) : new Array(levels).fill(sigma);
  if (sigmas.length !== levels)
    throw new DualtreeError(`sigma must be one number, or one for each of the ${levels} levels, not ${sigmas.length}.`);
  return sigmas.map((value) => {
    if (typeof value === 'number' && Number.isFinite(value) && value >= 0) return value;
    throw new DualtreeError(`sigma, the noise's standard deviation, must be a number from 0 up, not ${quote(value)}.`);
  });
}
