import { option } from '../../core/errors.js';
import { finiteCopy, type Input, precisionFor, shapeOf } from '../../core/input.js';
import type { OnProgress } from '../../core/options.js';
import type { Samples } from '../../core/signal.js';
import type { Denoised } from '../findings.js';
import { normalise, restore, unitOf } from '../input.js';
import { shrinkChannels } from '../shrinkage.js';
import type { DenoiseOptions } from '../types.js';
import { type Shrinkage, SignalDenoiser } from './denoiser.js';
import { isPulsed } from './noise/details.js';
import { type Recipe, recipeOf } from './recipe.js';
import { shrinkVarying } from './rules/varying.js';
import { shrinkSpectrally } from './spectral/steps.js';
import { spikeRemover } from './spikes.js';
import { deviationOf } from './statistics.js';
import { afterOpening, NO_DELAY, pointwise, type Step } from './step.js';
import type { SignalKind } from './types.js';

/** To take less than this share of a measurement's deviation is to take nearly nothing. */
const NEARLY_NOTHING = 0.003;

/** Changes the whole signal in place, once it is all there. */
function atTheEnd(change: (samples: Samples) => void): Step {
  return afterOpening(Infinity, NO_DELAY, () => pointwise(change));
}

/** By a plan, which takes every transform, boundary and method. */
function wholeShrinkage({ settings, method, strength }: Recipe, onProgress?: OnProgress): Shrinkage {
  return {
    delay: NO_DELAY,
    spectral: (removal) =>
      atTheEnd((data) => {
        const unit = unitOf([data]);
        normalise(data, 0, unit);
        shrinkSpectrally(data, settings, { ...removal, strength: removal.strength / unit }, onProgress);
        restore(data, 0, unit);
      }),
    rules: (sigmas) =>
      atTheEnd((data) => {
        const sigma = sigmas.map((each) => Math.min(each, Number.MAX_VALUE));
        data.set(shrinkChannels([data], { ...settings, method, sigma }).channels[0].data);
      }),
    varying: (found) => atTheEnd((data) => found(shrinkVarying(data, method, settings, strength))),
  };
}

/** What to try, if a measurement came back nearly as it was, or with spikes that outweigh what was removed. */
function adviceFor({ kind, noise, strength, spikes, settings }: Recipe, noisy: Samples, denoised: Samples): string[] {
  if (kind !== 'measurement' || noise.from !== 'blind' || strength < 1) return [];
  const changeTo = (result: Samples): number => deviationOf(result.map((value, i) => noisy[i] - value));
  const removed = changeTo(denoised);
  if (removed < NEARLY_NOTHING * deviationOf(noisy))
    return [
      `Nearly nothing was removed. If there is noise, give its size as ${option('sigma')} or a stretch of it as ${option('noise')}, ` +
        `or try ${option('strength', 2)}, ${option('spikes', 'remove')} or ${option('varying')}.`,
    ];
  // A spike reaches the finest level, where a heartbeat or a narrow peak hardly shows.
  if (
    spikes ||
    !isPulsed(noisy, { deepest: 1 }) ||
    changeTo(spikeRemover(settings.precision, []).push(noisy, true)) <= removed
  )
    return [];
  return [`Spikes were kept, and outweigh what was removed. If they are noise, give ${option('spikes', 'remove')}.`];
}

/** One signal of one axis. */
export function denoiseSignal(input: Input, options: DenoiseOptions, kind: SignalKind = 'recording'): Denoised {
  const precision = precisionFor(input, options.precision);
  const recipe = recipeOf({ ...options, precision }, kind);
  const noisy = finiteCopy(input, precision);
  const denoiser = new SignalDenoiser(recipe, wholeShrinkage(recipe, options.onProgress));
  const data = denoiser.push(noisy.slice(), true);
  const { findings } = denoiser;
  options.onProgress?.(1);
  return {
    ...findings,
    warnings: [...findings.warnings, ...adviceFor(recipe, noisy, data)],
    channels: [{ data, shape: [...shapeOf(input)] }],
  };
}
