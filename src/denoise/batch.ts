/** Denoising what is whole in memory: arrays, colour planes, canvas pixels, and what a file held. */
import { checkInteger } from '../core/checks.js';
import { DualtreeError, option, quote } from '../core/errors.js';
import { dataOf, finiteCopy, firstNonFinite, type Input, precisionFor, shapeOf } from '../core/input.js';
import { checkOptions } from '../core/options.js';
import {
  formatShape,
  isList,
  type Precision,
  precisionOf,
  type Samples,
  type Signal,
  sameShape,
} from '../core/signal.js';
import type { AudioSource, Channel, Signals } from '../formats/types.js';
import type { Denoised } from './findings.js';
import { DENOISE_OPTIONS } from './options.js';
import { type DenoiseSummary, summaryOf } from './summary.js';
import { arrayTasks, channelTasks, runTasks, type TaskList, tasksOf } from './tasks.js';
import type { DenoiseOptions } from './types.js';

/** Pictures of more pixels than this are worked in float32, which halves the memory and is ample for 16 bits. */
export const LARGE_IMAGE = 2 ** 23;

/** The caller's own array where that will do, since every denoiser makes its own copy. */
function channelOf(input: Input, precision: Precision | undefined, name: string): Channel {
  const shape = shapeOf(input);
  const data = dataOf(input);
  const usable = precisionOf(data) && firstNonFinite(data) < 0;
  return {
    name,
    shape,
    data: usable ? (data as Samples) : finiteCopy({ data, shape }, precisionFor(input, precision)),
  };
}

function run(list: TaskList, options: DenoiseOptions): Signal[] {
  return list.assemble(runTasks(list, options).map(({ channels }) => channels));
}

/**
 * Removes noise from a signal, a picture or a volume. An array of a few long rows or columns is taken as that many
 * signals, and one of height x width x 3 or 4 as a colour picture; `axes` settles it.
 *
 * @param input - Samples in any form that `dtcwt` takes. For canvas pixels, use `denoiseImage`.
 * @param options - With none, the noise is measured. `strength` asks for more or less, and `sigma` states white noise.
 * @returns A new signal of the input's shape and units.
 * @throws DualtreeError if a value is not finite, or the method does not suit the number of axes.
 * @example
 * const clean = Float64Array.from({ length: 4096 }, (_, i) => Math.sin(i / 50));
 * const { data } = denoise(addNoise(clean, 0.1), { sigma: 0.1 });
 * snr(clean, data) > 30; // => true
 */
export function denoise(input: Input, options: DenoiseOptions = {}): Signal {
  checkOptions(options, DENOISE_OPTIONS);
  return run(arrayTasks(channelOf(input, options.precision, 'array'), options), options)[0];
}

/**
 * Denoises the red, green and blue of one picture together, which does much better than each on its own.
 *
 * @param channels - Three inputs of one shape.
 * @param options - As for `denoise`.
 * @throws DualtreeError if there are not three channels of one shape.
 * @example
 * const { channels } = await readSignals('samples/chelsea.png');
 * denoiseRgb(channels, { method: 'two-pass' })[0].shape; // => [ 300, 451 ]
 */
export function denoiseRgb(channels: readonly Input[], options: DenoiseOptions = {}): Signal[] {
  checkOptions(options, DENOISE_OPTIONS);
  if (!Array.isArray(channels) || channels.length !== 3) {
    const found = Array.isArray(channels) ? channels.length : quote(channels);
    throw new DualtreeError(
      `denoiseRgb takes an array of 3 channels (red, green and blue, without alpha), not ${found}.`,
    );
  }
  const shapes = channels.map(shapeOf);
  if (!shapes.every((shape) => sameShape(shape, shapes[0])))
    throw new DualtreeError(`The channels must have one shape, not ${shapes.map(formatShape).join(', ')}.`);
  const planes = channels.map((input) => channelOf(input, options.precision, ''));
  return run(tasksOf(planes, { kind: 'image', format: '', depth: 32 }, options), options);
}

/** Interleaved pixels, as a canvas's `ImageData` holds them: grey or RGB, each with alpha or without. */
export interface ImagePixels {
  data: Uint8ClampedArray | Uint8Array | Uint16Array | Float32Array | Float64Array | number[];
  width: number;
  height: number;
}

function channelsOfPixels(image: ImagePixels): number {
  if (!isList(image?.data)) throw new DualtreeError(`denoiseImage takes { data, width, height }, not ${quote(image)}.`);
  const [width, height] = (['width', 'height'] as const).map((side) => checkInteger(side, image[side], 1, 2 ** 28));
  const count = image.data.length / (width * height);
  if ([1, 2, 3, 4].includes(count)) return count;
  throw new DualtreeError(
    `${width} x ${height} pixels need 1 to 4 values each, and the data has ${image.data.length} in all.`,
  );
}

/**
 * Denoises canvas pixels. The colours are denoised together, and alpha is kept.
 *
 * @param image - An `ImageData`, or `{ data, width, height }` with 1 to 4 values for each pixel.
 * @param options - As for `denoise`.
 * @returns New pixels of the same form and element type: an `ImageData` for an `ImageData`. Integers are rounded and
 * clamped.
 * @throws DualtreeError if the data does not fit the width and height.
 * @example
 * const image = { data: new Uint8ClampedArray(4 * 32 * 32).fill(200), width: 32, height: 32 };
 * denoiseImage(image, { sigma: 10 }).data[0]; // => 200
 */
export function denoiseImage<Image extends ImagePixels>(image: Image, options: DenoiseOptions = {}): Image {
  checkOptions(options, DENOISE_OPTIONS);
  const count = channelsOfPixels(image);
  const { data: given, width, height } = image;
  const bits = ArrayBuffer.isView(given) && !precisionOf(given) ? 8 * given.BYTES_PER_ELEMENT : undefined;
  const precision = options.precision ?? (bits && width * height > LARGE_IMAGE ? 'float32' : undefined);
  const planes = Array.from({ length: count }, (_, c): Channel => {
    const view = { data: given, shape: [height, width], stride: [width * count, count], offset: c };
    return { name: '', data: finiteCopy(view, precisionFor(view, precision)), shape: view.shape };
  });
  const denoised = run(channelTasks(planes, { colour: count >= 3, alpha: count % 2 === 0 ? count - 1 : -1 }), options);
  // A Buffer's own slice would share its memory.
  const data = (given as number[]).map((value) => value);
  const stored = bits ? (value: number): number => Math.max(0, Math.min(2 ** bits - 1, Math.round(value))) : Number;
  for (const [c, plane] of denoised.entries())
    for (let i = 0; i < plane.data.length; i++) data[i * count + c] = stored(plane.data[i]);
  const { ImageData: Canvas } = globalThis as unknown as { ImageData?: new (...parts: unknown[]) => Image };
  if (Canvas && image instanceof Canvas)
    return new Canvas(data, width, height, { colorSpace: (image as { colorSpace?: string }).colorSpace });
  return { ...image, data, width, height };
}

export interface DenoisedSignals extends Signals, DenoiseSummary {}

/** With more samples than this, time and memory count for more than the last of 24 bits. */
const LONG_AUDIO = 2 ** 23;

/** Float32 takes about half the time and memory. It is ample for 16 bits, and for what a lossy decoder gives. */
export function precisionForAudio({ format, encoding, depth }: AudioSource, samples: number): Precision {
  const fits = depth <= (encoding === 'float' ? 32 : 24);
  const lossy = encoding === 'float' && format !== 'wav';
  return depth <= 16 || (fits && (lossy || samples > LONG_AUDIO)) ? 'float32' : 'float64';
}

/** The options that a file's channels are denoised with. */
export function optionsForSignals<Options extends DenoiseOptions>(
  { channels, source }: Signals,
  options: Options,
): Options {
  const { length } = channels[0].data;
  const isSingle =
    source.kind === 'audio'
      ? precisionForAudio(source, channels.length * length) === 'float32'
      : source.kind === 'image' && source.depth <= 16 && length > LARGE_IMAGE;
  if (Array.isArray(options.noise) && source.kind === 'image')
    throw new DualtreeError(
      `${option('noise')} with seconds is for audio and other signals in time. Use ${option('strength')} or ${option('sigma')}.`,
    );
  return {
    ...options,
    rate: options.rate ?? source.rate,
    ...(isSingle && { precision: options.precision ?? 'float32' }),
  };
}

/** Pixels keep their stored values and audio does not, which is easily forgotten. */
export function unitWarnings({ kind }: Signals['source'], { sigma }: DenoiseOptions): string[] {
  if (kind !== 'audio' || typeof sigma !== 'number' || sigma < 1) return [];
  return [`audio has full scale 1, so ${option('sigma', sigma)} removes nearly everything. Try 0.01.`];
}

function unusedWarnings(results: readonly Denoised[], options: DenoiseOptions): string[] {
  if (results.some(({ axes = 1 }) => axes === 1)) return [];
  return (['mains', 'spikes', 'varying', 'speech'] as const)
    .filter((name) => options[name] && options[name] !== 'keep')
    .map((name) => `${option(name)} is for signals of one axis, and was not used.`);
}

export function assembleSignals(
  { channels, source }: Signals,
  list: TaskList,
  results: readonly Denoised[],
  options: DenoiseOptions,
): DenoisedSignals {
  const summary = summaryOf(
    list.tasks.map((task) => task.channels[0].name),
    results,
    options,
  );
  summary.notes.unshift(...list.notes);
  summary.warnings.push(...unitWarnings(source, options), ...unusedWarnings(results, options));
  const denoised = list.assemble(results.map((result) => result.channels));
  return {
    channels: denoised.map(({ data, shape }, c) => ({ name: channels[c].name, data, shape })),
    source,
    ...summary,
  };
}

/**
 * Denoises what a file holds, as `denoiseFile` and the command do: colours together, other channels one by one, and
 * alpha not at all. It also tells what it found.
 *
 * @param signals - From `decodeSignals` or `readSignals`.
 * @param options - As for `denoise`. The rate is the source's.
 * @returns Channels and a source for `encodeSignals`, with the method, the noise, and notes and warnings for the user.
 * @throws DualtreeError if the method does not suit the channels.
 * @example
 * const { method, noise } = denoiseSignals(await readSignals('samples/speech.wav'), { sigma: 0.01 });
 * [method, noise[0].name]; // => [ 'spectral', 'mono' ]
 */
export function denoiseSignals(signals: Signals, options: DenoiseOptions = {}): DenoisedSignals {
  checkOptions(options, DENOISE_OPTIONS);
  if (!signals?.source || !signals.channels?.length)
    throw new DualtreeError(
      `Expected { channels, source } as decodeSignals gives them, not ${quote(signals)}. For bare samples, use denoise.`,
    );
  const chosen = optionsForSignals(signals, options);
  const list = tasksOf(signals.channels, signals.source, chosen);
  return assembleSignals(signals, list, runTasks(list, chosen), chosen);
}
