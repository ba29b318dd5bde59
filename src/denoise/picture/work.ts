/** The steps before and after a picture's tiles, which are the same whether one thread does the tiles or many. */
import { DualtreeError } from '../../core/errors.js';
import { type Input, precisionFor, shapeOf } from '../../core/input.js';
import { checkOptions } from '../../core/options.js';
import { isList, sizeOf } from '../../core/signal.js';
import { BOUNDARIES } from '../../engine/boundaries.js';
import { estimateNoise } from '../estimate.js';
import type { Denoised } from '../findings.js';
import { squeeze } from '../input.js';
import { resolveMethod } from '../methods.js';
import { isNonlocal } from '../names.js';
import { DENOISE_OPTIONS, settingsFor, sigmasOf, strengthOf } from '../options.js';
import { shrinkChannels } from '../shrinkage.js';
import type { DenoiseOptions } from '../types.js';
import { checkPictureNoise, findNoise } from './noise/find.js';
import { sigmaAt } from './noise/model.js';
import { Pixels } from './pixels.js';
import { recipeFor } from './recipe.js';
import { shapeOfRegion, tilesOf } from './regions.js';
import type { Recipe, Tile } from './tile.js';

/** A picture whose noise is known, and whose tiles may be done in any order. */
export interface TiledWork {
  readonly recipe: Recipe;
  readonly tiles: number;
  /** The values in the largest tile. */
  readonly tileSize: number;
  /** A tile for `extractNoise`, with its planes in `storage`. */
  cut(index: number, storage: Float32Array): Tile;
  /** Takes a tile back from `extractNoise`. */
  finish(index: number, tile: Tile): void;
  /** Complete when every tile is finished. */
  readonly result: Denoised;
}

/** As shares of a picture's range: the finest noise that float32 can work on, and that float64 can tell from rounding. */
const FINEST_IN_FLOAT32 = 1e-6;
const FINEST_IN_FLOAT64 = 1e-13;

const TAKEN_FOR_WHITE =
  "This method takes the noise for white and even. Only two-pass and the nonlocal ones measure a camera's.";
const TOO_FINE =
  'The noise is too fine beside the range for float32, so two-pass took it for white and ran in float64.';

function inWholeBands(inputs: readonly Input[], options: DenoiseOptions, notes: string[]): Denoised {
  return { ...shrinkChannels(inputs, { ...options, noise: 'white' }), notes };
}

/** Measures the noise, and lays out the tiles. A method that needs whole bands has no tiles, and is done at once. */
export function startPicture(inputs: readonly Input[], options: DenoiseOptions): TiledWork | Denoised {
  checkOptions(options, DENOISE_OPTIONS);
  const shape = squeeze(shapeOf(inputs[0]));
  const byLevel = isList(options.sigma);
  const method = resolveMethod(options.method ?? (byLevel ? 'two-pass' : undefined), shape.length);
  checkPictureNoise(options);
  if (method !== 'two-pass' && !isNonlocal(method)) {
    const assumed = options.sigma === undefined && options.noise !== 'white';
    return inWholeBands(inputs, options, assumed ? [TAKEN_FOR_WHITE] : []);
  }
  if (byLevel && isNonlocal(method))
    throw new DualtreeError(`The ${method} method is for white noise. Give one sigma, or use two-pass.`);
  const settings = settingsFor({ ...options, precision: precisionFor(inputs[0], options.precision) }, shape);
  const strength = strengthOf(options);
  const given = options.sigma === undefined ? undefined : sigmasOf(options.sigma, settings.levels);

  const pixels = new Pixels(inputs, shape, settings.precision);
  const { range, origin } = pixels;
  const { model, notes, warnings } = findNoise(pixels, given, options);
  const sigmas = model.channels.map(
    (channel) => given ?? Array.from({ length: settings.levels }, (_, level) => range * sigmaAt(channel, level)),
  );
  const largest = Math.max(...sigmas.flat());
  if (settings.precision === 'float64' && largest < FINEST_IN_FLOAT32 * range) {
    const exact = given ? largest : Math.max(...inputs.map(estimateNoise));
    if (exact > FINEST_IN_FLOAT64 * range) return inWholeBands(inputs, { ...options, method: 'two-pass' }, [TOO_FINE]);
  }

  const regions = strength * largest > 0 ? tilesOf(shape, !BOUNDARIES[settings.boundary].local) : [];
  const shapes = regions.map(({ padded }) => shapeOfRegion(padded));
  const channels = pixels.results.map((data) => ({ data, shape: [...shapeOf(inputs[0])] }));
  const measured = given ? {} : { noiseModel: { model, range, origin } };
  return {
    recipe: recipeFor(model, method, strength, settings, shape),
    tiles: regions.length,
    tileSize: inputs.length * shapes.reduce((most, each) => Math.max(most, sizeOf(each)), 0),
    cut(index, storage) {
      const { padded } = regions[index];
      return { planes: pixels.cut(padded, storage), shape: shapes[index], origin: padded.map(([start]) => start) };
    },
    finish: (index, { planes }) => pixels.subtract(regions[index], planes),
    result: { channels, sigmas, method, settings, axes: 2, notes, warnings, ...measured },
  };
}
