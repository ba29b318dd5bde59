import { DualtreeError, option } from '../core/errors.js';
import type { Input } from '../core/input.js';
import { dataOf, finiteCopy, precisionFor, shapeOf } from '../core/input.js';
import { checkOptions } from '../core/options.js';
import type { Samples, Signal } from '../core/signal.js';
import { formatShape, MAX_AXES, sameShape, sizeOf, toTriple } from '../core/signal.js';
import { energyOf } from '../numeric/norms.js';
import { createPlan } from '../transform/plan.js';
import { TRANSFORM_OPTIONS } from '../transform/settings.js';
import { normalise, squeeze, unitOf } from './input.js';
import { bandNoises } from './noise-gain.js';
import { settingsFor } from './options.js';
import type { DenoiseOptions } from './types.js';

/** The median of |x| for a standard normal x. */
const NORMAL_MEDIAN = 0.6744897501960817;
/** The side of a tile of 64 coefficients, by the number of axes. */
const TILE_SIDE = [64, 8, 4];
const FEWEST_TILES = 16;
/** A level with fewer coefficients than this says too little, and takes the figure of the level before. */
const FEWEST_COEFFICIENTS = 8;

/** The tile that each coefficient of a band lies in. */
function tilesOf(shape: readonly number[]): Int32Array {
  const side = TILE_SIDE[shape.length - 1];
  const [planes, rows, columns] = toTriple(shape, 1);
  const tiles = new Int32Array(sizeOf(shape));
  for (let plane = 0, at = 0; plane < planes; plane++) {
    for (let row = 0; row < rows; row++) {
      const first =
        (Math.floor(plane / side) * Math.ceil(rows / side) + Math.floor(row / side)) * Math.ceil(columns / side);
      for (let column = 0; column < columns; column++) tiles[at++] = first + Math.floor(column / side);
    }
  }
  return tiles;
}

/**
 * The magnitudes in the finest diagonal band that best show the noise. Tiles with exact zeros are digital silence or
 * saturation, and are left out. Of the rest, the half with the least detail in the other bands is kept: the noise
 * there is independent of this band's, so the choice brings no bias.
 */
function noiseSample(bands: readonly Signal[], zero: number): Samples {
  const { data, shape } = bands[bands.length - 1];
  const sizes = data.map(Math.abs);
  const tileOf = tilesOf(shape);
  const [counts, zeros, detail] = [0, 1, 2].map(() => new Float64Array(tileOf[tileOf.length - 1] + 1));
  for (let i = 0; i < sizes.length; i++) {
    counts[tileOf[i]]++;
    if (sizes[i] <= zero) zeros[tileOf[i]]++;
  }
  for (const band of bands.slice(0, -1)) for (let i = 0; i < sizes.length; i++) detail[tileOf[i]] += band.data[i] ** 2;
  const live = [...counts.keys()].filter((tile) => zeros[tile] <= counts[tile] / 8);
  if (live.length < FEWEST_TILES) return sizes;
  live.sort((a, b) => detail[a] / counts[a] - detail[b] / counts[b]);
  const kept = new Uint8Array(counts.length);
  for (const tile of bands.length > 1 ? live.slice(0, live.length / 2) : live) kept[tile] = 1;
  let count = 0;
  for (let i = 0; i < sizes.length; i++) if (kept[tileOf[i]]) sizes[count++] = sizes[i];
  return sizes.subarray(0, count);
}

/** Without the last sample of each odd axis. The transform would repeat it, and a repeated sample shows no noise. */
function evenPart(signal: Signal): Signal {
  const shape = signal.shape.map((length) => Math.max(1, length - (length % 2)));
  if (sameShape(shape, signal.shape)) return signal;
  const stride = shape.map((_, axis) => sizeOf(signal.shape.slice(axis + 1)));
  return { data: dataOf({ data: signal.data, shape, stride }) as Samples, shape };
}

/** For values that are finite, and no larger than a few units. */
export function estimateNormalised(whole: Signal): number {
  const signal = evenPart(whole);
  const precision = precisionFor(signal);
  const plan = createPlan({
    transform: 'dwt',
    filters: 'db4',
    boundary: 'periodic',
    levels: 1,
    shape: signal.shape,
    precision,
  });
  const sizes = noiseSample(plan.forward(signal).highpasses[0], precision === 'float32' ? 1e-6 : 1e-14).sort();
  return (sizes[(sizes.length - 1) >> 1] + sizes[sizes.length >> 1]) / 2 / NORMAL_MEDIAN;
}

function prepare(input: Input): { signal: Signal; unit: number } {
  const shape = squeeze(shapeOf(input));
  if (shape.length > MAX_AXES)
    throw new DualtreeError(`Noise is estimated in 1 to ${MAX_AXES} axes, not ${formatShape(shape)}. Give one item.`);
  const data = finiteCopy(input, precisionFor(input));
  const unit = unitOf([data]);
  normalise(data, data[0], unit);
  return { signal: { data, shape }, unit };
}

/**
 * The standard deviation of the white noise in a signal of one to three axes, from the median magnitude of its finest
 * detail. Edges, clicks and silence hardly move it.
 *
 * @param input - One channel.
 * @throws DualtreeError if the input is empty, has over three axes, or holds NaN or infinity.
 * @example
 * estimateNoise(addNoise(new Float64Array(20000), 0.5)).toFixed(1); // => '0.5'
 */
export function estimateNoise(input: Input): number {
  const { signal, unit } = prepare(input);
  return unit * estimateNormalised(signal);
}

/**
 * The `sigma` for coloured noise, from a stretch that holds nothing else: for each level, the deviation of the white
 * noise that would be as strong there. Give the transform's options as you give them to `denoise`.
 *
 * @param quiet - Noise alone, in one channel.
 * @param options - The transform's options, but for `axes`.
 * @throws DualtreeError if the stretch is too short or not finite, or an option is not valid.
 * @example
 * const noise = addNoise(new Float64Array(20000), 0.5);
 * estimateNoiseByLevel(noise, { levels: 2 }).map((sigma) => sigma.toFixed(1)); // => [ '0.5', '0.5' ]
 */
export function estimateNoiseByLevel(
  quiet: Input,
  options: Omit<DenoiseOptions, 'sigma' | 'method' | 'axes'> = {},
): number[] {
  checkOptions(options, TRANSFORM_OPTIONS);
  if ('axes' in options && options.axes !== undefined)
    throw new DualtreeError(
      `estimateNoiseByLevel measures along every axis: leave out ${option('axes')}, and give it one item.`,
    );
  const { signal, unit } = prepare(quiet);
  const { shape } = signal;
  const settings = settingsFor(options, shape);
  const noises = bandNoises(settings, shape, new Array(settings.levels).fill(1));
  const sigmas: number[] = [];
  for (const [level, bands] of createPlan({ ...settings, shape })
    .forward(signal)
    .highpasses.entries()) {
    let [found, expected] = [0, 0];
    for (const [band, { data }] of bands.entries()) {
      found += energyOf(data);
      expected += data.length * noises[level][band].variance;
    }
    const enough = sizeOf(shape) / 2 ** ((level + 1) * shape.length) >= FEWEST_COEFFICIENTS;
    if (!enough && level === 0)
      throw new DualtreeError(`A stretch of ${formatShape(shape)} samples is too short to measure. Give a longer one.`);
    sigmas.push(enough ? unit * Math.sqrt(found / expected) : sigmas[level - 1]);
  }
  return sigmas;
}
