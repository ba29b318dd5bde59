/** The coefficients of `cwt` for a stretch of a signal that comes in blocks. */
import { checkInteger } from '../../core/checks.js';
import { DualtreeError, option } from '../../core/errors.js';
import type { Samples } from '../../core/signal.js';
import { Cascade, type Filter } from '../../engine/fourier/cascade.js';
import { allocateRows, MAX_BYTES, MAX_HOP } from './cwt.js';
import { MirroredFeed } from './extended.js';
import { coneOf, defaultBand, resolveFrequencies, resolveSpan } from './frequencies.js';
import type { Cwt, CwtOptions, ScalogramOptions } from './types.js';
import { resolveWavelet } from './wavelets.js';

export interface CwtExcerpt extends Pick<Cwt, 'wavelet' | 'hop' | 'frequencies' | 'coefficients' | 'cone'> {
  /** The sample of the first column. */
  start: number;
}

export class CwtStream {
  private readonly result: CwtExcerpt;
  private readonly feed: MirroredFeed;

  /** `channels` is the number of streams that share the memory. */
  constructor(length: number, options: ScalogramOptions & Pick<CwtOptions, 'hop' | 'precision'>, channels = 1) {
    const { wavelet: name = 'morse', rate = 1, precision = 'float64' } = options;
    const wavelet = resolveWavelet(name);
    const [from, to] = resolveSpan(options, length);
    const frequencies = resolveFrequencies(options, wavelet, length, defaultBand(wavelet, to - from));
    const hop = checkInteger(option('hop'), options.hop ?? 1, 1, MAX_HOP);
    const first = Math.ceil(from / hop);
    const columns = Math.ceil(to / hop) - first;
    if (columns === 0)
      throw new DualtreeError(`${option('hop', hop)} leaves no column within ${option('time')}. Use a smaller one.`);
    const data = allocateRows(frequencies.length, to - first * hop, hop, precision, MAX_BYTES, channels);
    const filters = Array.from(
      frequencies,
      (frequency, row): Filter => ({
        response: wavelet,
        frequency: frequency / rate,
        hop,
        from,
        to,
        emit: (values, column) => data.set(values, 2 * (row * columns + column - first)),
      }),
    );
    this.feed = new MirroredFeed(new Cascade(filters, wavelet.imaginary), length);
    const coefficients = { data, shape: [frequencies.length, columns] };
    this.result = {
      wavelet: name,
      hop,
      start: first * hop,
      frequencies,
      coefficients,
      cone: coneOf(wavelet, frequencies, rate),
    };
  }

  /** The samples that bear on the result, from the first on. */
  get needed(): number {
    return this.feed.needed;
  }

  push(block: Samples): void {
    this.feed.push(block);
  }

  finish(): CwtExcerpt {
    this.feed.finish();
    return this.result;
  }
}
