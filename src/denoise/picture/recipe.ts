/** From what the noise is, to what is done about it. */
import type { Settings } from '../../transform/settings.js';
import { isNonlocal } from '../names.js';
import { bandNoises } from '../noise-gain.js';
import { type NoiseModel, variancesAt } from './noise/model.js';
import { brightnessRounds, colourEstimation, type NonlocalMethod } from './rounds.js';
import type { ChannelVariances, Recipe } from './tile.js';

/** Beside a picture of range 1, more noise than this leaves nothing to keep, and might overflow float32. */
const MOST_VARIANCE = 1e12;
/**
 * A camera that has smoothed its noise leaves specks and blotches, which flat areas do not show. So every level of
 * correlated noise counts as at least this many times the brightness's typical variance, by channel.
 */
const LEAST_VARIANCES = [1, 2, 2];

/** `gains` is each band's variance under white noise of variance 1, by level. */
function variancesToRemove({ channels }: NoiseModel, c: number, strength: number, gains: number[][]): ChannelVariances {
  const { typical, correlation } = channels[c];
  const working = (variances: readonly number[]): number[] =>
    variances.map((variance, knot) => {
      const least = correlation > 0 ? LEAST_VARIANCES[c] * correlation * channels[0].typical[knot] : 0;
      return Math.min(MOST_VARIANCE, (strength * Math.sqrt(Math.max(variance, least))) ** 2);
    });
  return {
    bands: gains.map((bands, level) =>
      bands.map((gain) => working(variancesAt(channels[c], level)).map((variance) => gain * variance)),
    ),
    pixels: working(typical),
  };
}

export function recipeFor(
  model: NoiseModel,
  method: 'two-pass' | NonlocalMethod,
  strength: number,
  settings: Settings,
  shape: readonly number[],
): Recipe {
  const gains = bandNoises(settings, shape, new Array(settings.levels).fill(1))
    .slice(0, settings.levels)
    .map((bands) => bands.map(({ variance }) => variance));
  const [brightness, ...colours] = model.channels;
  return {
    settings,
    knots: model.knots,
    variances: model.channels.map((_, c) => variancesToRemove(model, c, strength, gains)),
    rounds: isNonlocal(method) ? brightnessRounds(method, brightness) : [],
    colours: colours.map(colourEstimation),
  };
}
