/** Each method as a list of passes. */
import { checkChoice } from '../core/checks.js';
import { DualtreeError } from '../core/errors.js';
import { sizeOf } from '../core/signal.js';
import { BOUNDARIES } from '../engine/boundaries.js';
import { type FirBank, firFilters } from '../filters/fir-filters.js';
import { TRANSFORMS } from '../transform/kinds.js';
import { isFirDwt, type Settings } from '../transform/settings.js';
import { hard, soft } from '../transform/threshold.js';
import { defaultMethod, METHODS, suits } from './names.js';
import { customRule } from './rules/custom.js';
import { bivariateRule, type Lattice, pilotRule, wienerRule } from './rules/local.js';
import type { Rule } from './rules/rule.js';
import { bayes, thresholdRule, universal } from './rules/thresholds.js';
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
  const { complex, decimates } = TRANSFORMS[transform];
  if (!decimates) return 1;
  return level < levels ? 2 ** (level + 1) : 2 ** (complex ? levels - 1 : levels);
}

export function latticeOf(settings: Settings): Lattice {
  const { transform, filters, boundary } = settings;
  if (!TRANSFORMS[transform].decimates)
    return { parentShift: 0, parentOf: (index) => index, neighbourStep: (level) => 2 ** (level + 1) };
  // An expansive DWT adds coefficients before the start of every level.
  const grows = isFirDwt(settings) && BOUNDARIES[boundary].expansive;
  const parentShift = grows ? firFilters(filters as FirBank).analysis[0].length / 2 - 1 : 0;
  return { parentShift, parentOf: (index) => (index + parentShift) >> 1, neighbourStep: () => 1 };
}

/** The passes of a method that works band by band. */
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
      return [wienerRule(shape.length, latticeOf(settings))];
    case 'bivariate':
      return [bivariateRule(shape.length, latticeOf(settings))];
    case 'two-pass':
      return [bivariateRule(shape.length, latticeOf(settings)), pilotRule()];
    default:
      throw new Error(`The ${method} method has kernels of its own, and no rules.`);
  }
}
