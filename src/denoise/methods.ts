/** Each method as a list of passes. */
import { checkChoice } from '../core/checks.js';
import { DualtreeError } from '../core/errors.js';
import { sizeOf } from '../core/signal.js';
import { BOUNDARIES } from '../engine/boundaries.js';
import type { Settings } from '../transform/settings.js';
import { defaultMethod, METHODS, suits } from './names.js';
import { customRule } from './rules/custom.js';
import { bivariateRule, pilotRule, wienerRule } from './rules/local.js';
import type { Rule } from './rules/rule.js';
import { spectralRule } from './rules/spectral.js';
import { bayes, hard, soft, thresholdRule, universal } from './rules/thresholds.js';
import type { DenoiseMethod, ShrinkageRule } from './types.js';

export type Method = DenoiseMethod | ShrinkageRule;

export function resolveMethod(method: Method | undefined, axes: number): Method {
  if (typeof method === 'function') return method;
  const name = checkChoice('method', method ?? defaultMethod(axes), METHODS);
  if (suits(name, axes)) return name;
  const needs = name === 'spectral' ? 'signals of one axis' : 'images';
  throw new DualtreeError(`The ${name} method is for ${needs}. For this input, use ${defaultMethod(axes)}.`);
}

/** The samples of the signal between two coefficients of a level. The lowpass is the level after the last. */
export function spacingOf({ transform, levels }: Settings, level: number): number {
  return level < levels ? 2 ** (level + 1) : 2 ** (transform === 'dtcwt' ? levels - 1 : levels);
}

/** A FIR DWT with symmetric ends adds coefficients before the start of every level. */
function parentShift({ transform, filters, boundary }: Settings): number {
  const grows = transform === 'dwt' && filters.kind === 'orthogonal-fir' && BOUNDARIES[boundary].expansive;
  return grows ? filters.lowpass.length / 2 - 1 : 0;
}

/** The rules keep tables for one noise level, so make them anew for each channel. */
export function rulesOf(method: Method, settings: Settings, shape: readonly number[]): Rule[] {
  if (typeof method === 'function') return [customRule(method)];
  switch (method) {
    case 'hard':
      return [thresholdRule(hard, universal(sizeOf(shape)))];
    case 'soft':
      return [thresholdRule(soft, universal(sizeOf(shape)))];
    case 'bayes':
      return [thresholdRule(soft, bayes)];
    case 'bayes-hard':
      // BayesShrink is derived for the soft curve. The hard one, which takes nothing off what it keeps, needs twice that.
      return [thresholdRule(hard, (band) => 2 * bayes(band))];
    case 'wiener':
      return [wienerRule(shape.length)];
    case 'bivariate':
      return [bivariateRule(shape.length, parentShift(settings))];
    case 'spectral':
      return [spectralRule(settings.levels, (level) => spacingOf(settings, level))];
    case 'two-pass':
    case 'nonlocal':
      return [bivariateRule(shape.length, parentShift(settings)), pilotRule()];
  }
}
