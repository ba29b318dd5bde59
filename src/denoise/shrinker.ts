import type { Samples, Signal } from '../core/signal.js';
import { createPlan } from '../transform/plan.js';
import type { Settings } from '../transform/settings.js';
import type { Pyramid } from '../transform/types.js';
import { bandNoises } from './noise-gain.js';
import { applyRule, type Rule } from './rules/rule.js';

/** Runs passes over one whole channel, in place. `sigmas` has the noise of each level. */
export type Shrinker = (data: Samples, sigmas: readonly number[], rules: readonly Rule[]) => void;

function levelsWithLowpass({ highpasses, lowpass }: Pyramid): Signal[][] {
  return [...highpasses, [lowpass]];
}

/** Two pyramids serve every channel and pass. */
export function createShrinker(settings: Settings, shape: readonly number[]): Shrinker {
  const plan = createPlan({ ...settings, shape });
  const [noisy, shrunk] = [plan.createPyramid(), plan.createPyramid()];
  const [from, to] = [levelsWithLowpass(noisy), levelsWithLowpass(shrunk)];
  return (data, sigmas, rules) => {
    if (Math.max(...sigmas) === 0) return;
    const signal = { data, shape };
    const noises = bandNoises(settings, shape, sigmas);
    plan.forward(signal, noisy);
    for (const rule of rules) {
      if (rule.guide === 'pilot') plan.forward(signal, shrunk);
      for (const [level, bands] of from.entries()) {
        for (const [index, band] of bands.entries()) {
          const out = to[level][index];
          const guide = rule.guide === 'pilot' ? out : noisy.highpasses[level + 1]?.[index];
          applyRule(rule, { ...band, level, index, noise: noises[level][index], guide }, settings.levels, out.data);
        }
      }
      plan.inverse(shrunk, signal);
    }
  };
}
