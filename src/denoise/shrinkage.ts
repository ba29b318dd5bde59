import { checkChoice } from '../core/checks.js';
import type { Input } from '../core/input.js';
import { finiteCopy, precisionFor, shapeOf } from '../core/input.js';
import { checkOptions } from '../core/options.js';
import { fromOpponent, toOpponent } from './colour.js';
import { estimateNormalised } from './estimate.js';
import type { Denoised } from './findings.js';
import { MOST_SIGMA, normalise, restore, squeeze, unitOf } from './input.js';
import { resolveMethod, rulesOf } from './methods.js';
import { DENOISE_OPTIONS, settingsFor, sigmasOf, strengthOf } from './options.js';
import { createShrinker } from './shrinker.js';
import type { DenoiseOptions } from './types.js';

/** Shrinks whole bands in the input's precision, under even noise: one channel, or red, green and blue together. */
export function shrinkChannels(inputs: readonly Input[], options: DenoiseOptions): Denoised {
  checkOptions(options, DENOISE_OPTIONS);
  const shape = squeeze(shapeOf(inputs[0]));
  const settings = settingsFor({ ...options, precision: precisionFor(inputs[0], options.precision) }, shape);
  const method = resolveMethod(options.method, shape.length);
  const given = options.sigma === undefined ? undefined : sigmasOf(options.sigma, settings.levels);
  const strength = strengthOf(options);
  if (!given) checkChoice('For this input, noise', options.noise ?? 'white', ['white']);

  const channels = inputs.map((input) => finiteCopy(input, settings.precision));
  // A user's rule may hold thresholds in the input's units.
  const unit = typeof method === 'function' ? 1 : unitOf(channels);
  // Kingsbury's highpass filters let a millionth of a constant through, which matters beside a large offset.
  const offsets = channels.map((data) => data[0]);
  for (const [c, data] of channels.entries()) normalise(data, offsets[c], unit);
  if (channels.length === 3) toOpponent(channels);
  const sigmas = channels.map((data) => given ?? sigmasOf(unit * estimateNormalised({ data, shape }), settings.levels));
  const scaled = sigmas.map((each) => each.map((sigma) => Math.min((strength * sigma) / unit, MOST_SIGMA)));

  const shrink = createShrinker(settings, shape);
  for (const [c, data] of channels.entries()) {
    shrink(data, scaled[c], rulesOf(method, settings, shape));
    options.onProgress?.((c + 1) / channels.length);
  }

  if (channels.length === 3) fromOpponent(channels);
  for (const [c, data] of channels.entries()) restore(data, offsets[c], unit);
  return {
    channels: channels.map((data) => ({ data, shape: [...shapeOf(inputs[0])] })),
    sigmas,
    method,
    settings,
    axes: shape.length,
    notes: [],
    warnings: [],
  };
}
