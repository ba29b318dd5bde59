/** A CWT reduced to a picture as it is computed, so that a signal of any length takes little memory. */
import { checkInteger } from '../../core/checks.js';
import { DualtreeError, option } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import { finiteSignal, type Input } from '../../core/input.js';
import { checkOptions } from '../../core/options.js';
import type { Samples } from '../../core/signal.js';
import { Cascade, type Filter } from '../../engine/fourier/cascade.js';
import { lineLength } from './cwt.js';
import { MirroredFeed } from './extended.js';
import { coneOf, defaultBand, FREQUENCY_OPTIONS, resolveFrequencies, resolveSpan } from './frequencies.js';
import type { Scalogram, ScalogramOptions } from './types.js';
import { resolveWavelet, type Wavelet } from './wavelets.js';

/** The keys of `ScalogramOptions`. */
export const SCALOGRAM_OPTIONS: readonly string[] = /* @__PURE__ */ FREQUENCY_OPTIONS.concat('time', 'width');

const WIDTH = 1200;
const MAX_WIDTH = 16_384;
const MAX_PIXELS = 2 ** 24;

/** From this rate up, a signal is taken for sound, and is shown down to the lowest frequency that is heard. */
export const SOUND = { rate: 8000, lowest: 20 };

/** The last parts neighbouring semitones. Each is used from 75 times as many samples on. */
const TIME_BANDWIDTHS = [120, 250, 500, 1000, 2000];
const SAMPLES_PER_TIME_BANDWIDTH = 75;

/** The samples between two reports of progress. */
const STRETCH = 2 ** 16;

/** A long stretch has no room to show fine detail in time, so its wavelet gives that up for detail in frequency. */
function waveletFor(samples: number): string {
  return `morse${TIME_BANDWIDTHS.findLast((product) => product * SAMPLES_PER_TIME_BANDWIDTH <= samples) ?? ''}`;
}

function powerOfTwoBelow(value: number): number {
  return 2 ** Math.max(0, Math.floor(Math.log2(value)));
}

/** The periods between samples of a row's power that miss no click. A real row swings twice in a period. */
function powerSpacing({ width, real }: Wavelet): number {
  return real ? Math.min(width, 0.2) : 1.3 * width;
}

/** Takes a signal of known length block by block. */
export class ScalogramStream {
  private readonly result: Scalogram;
  private readonly feed: MirroredFeed;
  private position = 0;

  constructor(length: number, options: ScalogramOptions) {
    const { rate = 1 } = options;
    const span = resolveSpan(options, length);
    const shown = span[1] - span[0];
    const { wavelet: name = waveletFor(shown) } = options;
    const wavelet = resolveWavelet(name);
    const [low, high] = defaultBand(wavelet, shown);
    const floor = rate >= SOUND.rate ? SOUND.lowest / rate : 0;
    const frequencies = resolveFrequencies(options, wavelet, length, [Math.max(low, floor), high]);

    // A column is 8 to 15 grains wide, and each row is sampled at a power of two that divides a grain.
    const widest = Math.max(1, shown / checkInteger(option('width'), options.width ?? WIDTH, 1, MAX_WIDTH));
    const grain = powerOfTwoBelow(widest / 8);
    const hop = grain * Math.floor(widest / grain);
    const columns = Math.ceil(shown / hop);
    if (frequencies.length * columns > MAX_PIXELS)
      throw new DualtreeError(
        `${counted(frequencies.length, 'row')} of ${counted(columns, 'column')} are too many for a picture. Use fewer ${option('voices')}, or a narrower ${option('band')}.`,
      );
    const power = new Float64Array(frequencies.length * columns);
    const filters = Array.from(frequencies, (frequency, row): Filter => {
      const spacing = Math.min(grain, powerOfTwoBelow((powerSpacing(wavelet) * rate) / frequency));
      const [first, inColumn] = [Math.ceil(span[0] / spacing), hop / spacing];
      return {
        response: wavelet,
        frequency: frequency / rate,
        hop: spacing,
        from: span[0],
        to: span[0] + columns * hop,
        emit: (values, index) => addPower(power, row * columns, values, index - first, inColumn),
      };
    });
    this.feed = new MirroredFeed(new Cascade(filters), length);
    this.result = {
      wavelet: name,
      rate: options.rate,
      shape: [length],
      span,
      hop,
      frequencies,
      magnitudes: { data: power, shape: [frequencies.length, columns] },
      extremes: { data: new Float64Array(2 * columns).fill(Infinity).fill(-Infinity, columns), shape: [2, columns] },
      cone: coneOf(wavelet, frequencies, rate),
    };
  }

  /** The samples that bear on the result, from the first on. */
  get needed(): number {
    return this.feed.needed;
  }

  push(block: Samples): void {
    this.feed.push(block);
    const { span, hop, extremes } = this.result;
    const { data, shape } = extremes;
    const end = Math.min(block.length, span[1] - this.position);
    for (let i = Math.max(0, span[0] - this.position); i < end; ) {
      const column = Math.floor((this.position + i - span[0]) / hop);
      let [least, most] = [data[column], data[shape[1] + column]];
      for (const stop = Math.min(end, span[0] + (column + 1) * hop - this.position); i < stop; i++) {
        if (block[i] < least) least = block[i];
        if (block[i] > most) most = block[i];
      }
      [data[column], data[shape[1] + column]] = [least, most];
    }
    this.position += block.length;
  }

  finish(): Scalogram {
    this.feed.finish();
    const { data } = this.result.magnitudes;
    for (let i = 0; i < data.length; i++) data[i] = Math.sqrt(data[i]);
    return this.result;
  }
}

/** Adds complex numbers, the first of which has the `index`, to the mean squares of a row that starts at `row`. */
function addPower(power: Float64Array, row: number, values: Float64Array, index: number, inColumn: number): void {
  for (let i = 0, column = Math.floor(index / inColumn); i < values.length; column++) {
    let sum = 0;
    for (const end = Math.min(values.length, 2 * ((column + 1) * inColumn - index)); i < end; i += 2)
      sum += values[i] * values[i] + values[i + 1] * values[i + 1];
    power[row + column] += sum / inColumn;
  }
}

/**
 * The magnitude of a signal's CWT, at the size of a picture. Each column is a mean over its samples, so that unlike
 * with a `hop`, no click falls between two. The longer the stretch, the finer in frequency is the default wavelet.
 *
 * @param input The samples of one axis, all finite.
 * @param options The wavelet, the frequencies, the stretch of time and the width.
 * @throws DualtreeError If an option is wrong.
 * @example
 * const tone = Array.from({ length: 80_000 }, (_, n) => Math.cos((2 * Math.PI * 440 * n) / 8000));
 * const { magnitudes } = scalogram(tone, { rate: 8000, frequencies: [880, 440], width: 100 });
 * magnitudes.shape; // => [ 2, 105 ]
 * magnitudes.data[105 + 50].toFixed(6); // => '1.000000'
 */
export function scalogram(input: Input, options: ScalogramOptions = {}): Scalogram {
  checkOptions(options, SCALOGRAM_OPTIONS);
  const stream = new ScalogramStream(lineLength(input), options);
  const { data } = finiteSignal(input);
  for (let start = 0; start < stream.needed; start += STRETCH) {
    options.onProgress?.(start / stream.needed);
    stream.push(data.subarray(start, start + STRETCH));
  }
  const result = stream.finish();
  options.onProgress?.(1);
  return result;
}
