import { checkChoice, checkInteger, checkNumber } from '../../core/checks.js';
import { DualtreeError, option, quote } from '../../core/errors.js';
import { counted, rounded } from '../../core/format.js';
import { convertInto, finiteSignal, type Input, precisionFor, shapeOf } from '../../core/input.js';
import { checkOptions } from '../../core/options.js';
import {
  allocate,
  formatShape,
  isList,
  type Precision,
  precisionOf,
  type Samples,
  type Signal,
  samplesType,
  sizeOf,
} from '../../core/signal.js';
import { type Boundary, resolveBoundary } from '../../engine/boundaries.js';
import { Cascade, type Filter } from '../../engine/fourier/cascade.js';
import { smoothLowpass } from '../../engine/fourier/response.js';
import { runCascade } from './extended.js';
import { coneOf, FREQUENCY_OPTIONS, resolveFrequencies } from './frequencies.js';
import { RowSum } from './synthesis.js';
import type { Cwt, CwtOptions } from './types.js';
import { resolveWavelet } from './wavelets.js';

/** As much as every browser and Node give one array. */
export const MAX_BYTES = 2 ** 31;
export const MAX_HOP = 2 ** 40;

/** The length of a signal of one axis. */
export function lineLength(input: Input): number {
  const shape = shapeOf(input);
  if (shape.length === 1) return shape[0];
  throw new DualtreeError(
    `The CWT takes a signal of one axis, not one of shape ${formatShape(shape)}. Give it one row or channel at a time.`,
  );
}

function formatBytes(bytes: number): string {
  return bytes >= 1e9 ? `${rounded(bytes / 1e9, 3)} GB` : `${rounded(bytes / 1e6, 3)} MB`;
}

/** The array of one channel's result, or an error with the hop that would fit. */
export function allocateRows(
  rows: number,
  length: number,
  hop: number,
  precision: Precision,
  maxBytes: number,
  channels = 1,
): Samples {
  const columns = Math.ceil(length / hop);
  const columnBytes = 2 * rows * channels * samplesType(precision).BYTES_PER_ELEMENT;
  const refusal = (room: number, cause?: unknown): DualtreeError => {
    const fitting = Math.ceil(length / Math.max(1, Math.floor(room / columnBytes)));
    return new DualtreeError(
      `${counted(rows * channels, 'row')} of ${counted(columns, 'coefficient')} need ${formatBytes(columns * columnBytes)} of memory, ` +
        `which is too much. Use ${option('hop', fitting)} or more, or fewer frequencies.`,
      { cause },
    );
  };
  if (columns * columnBytes > maxBytes) throw refusal(maxBytes);
  try {
    return allocate(2 * rows * columns, precision);
  } catch (cause) {
    throw refusal(Math.min(MAX_BYTES, columns * columnBytes) / 2, cause);
  }
}

function checkOut({ data }: Signal, shape: readonly number[], precision: Precision): Samples {
  if (precisionOf(data) === precision && data.length === 2 * sizeOf(shape)) return data;
  throw new DualtreeError(
    `out must be the coefficients of an earlier result, of shape ${formatShape(shape)} and in ${precision}.`,
  );
}

/** Splits what the rows leave of a signal at the middle of their band, where next to nothing is left. */
function remainders(
  signal: Samples,
  held: Float64Array,
  frequencies: Float64Array,
  boundary: Boundary,
  precision: Precision,
): Pick<Cwt, 'below' | 'above'> {
  const { length } = signal;
  const rest = held;
  for (let n = 0; n < length; n++) rest[n] = signal[n] - held[n];
  const [below, above] = [allocate(length, precision), allocate(length, precision)];
  const sorted = frequencies.toSorted();
  const lowpass: Filter = {
    response: smoothLowpass(0.5),
    frequency: Math.sqrt(sorted[0] * sorted[sorted.length - 1]),
    hop: 1,
    from: 0,
    to: length,
    emit(values, column) {
      for (let i = 0, n = column; i < values.length; i += 2, n++) {
        below[n] = values[i];
        above[n] = rest[n] - below[n];
      }
    },
  };
  runCascade(new Cascade([lowpass]), rest, boundary);
  return { below: { data: below, shape: [length] }, above: { data: above, shape: [length] } };
}

/**
 * The continuous wavelet transform of a signal of one axis. A unit cosine has the magnitude 1 at its frequency.
 *
 * @param input The samples, all finite.
 * @param options The wavelet, the frequencies, and which columns to keep.
 * @throws DualtreeError If an option is wrong, or the result would be too large: the message gives a `hop` that fits.
 * @example
 * const tone = Array.from({ length: 1000 }, (_, n) => Math.cos((2 * Math.PI * 50 * n) / 1000));
 * const { coefficients } = cwt(tone, { rate: 1000, frequencies: [50, 100] });
 * coefficients.shape; // => [ 2, 1000 ]
 * Math.hypot(coefficients.data[2 * 500], coefficients.data[2 * 500 + 1]).toFixed(6); // => '1.000000'
 */
export function cwt(input: Input, options: CwtOptions = {}): Cwt {
  checkOptions(options, [...FREQUENCY_OPTIONS, 'hop', 'boundary', 'precision', 'maxBytes', 'out'], {
    scales: 'give frequencies, as docs/scalograms.md shows',
    sampling_period: 'give its reciprocal as rate',
  });
  const length = lineLength(input);
  const { wavelet: name = 'morse', rate = 1, out, onProgress } = options;
  const wavelet = resolveWavelet(name);
  const frequencies = resolveFrequencies(options, wavelet, length);
  const hop = checkInteger(option('hop'), options.hop ?? 1, 1, MAX_HOP);
  const boundary = resolveBoundary(options.boundary ?? 'symmetric', true);
  const precision = checkChoice('precision', precisionFor(input, options.precision), ['float64', 'float32']);
  const maxBytes = checkNumber('maxBytes', options.maxBytes ?? MAX_BYTES, { above: 0 });
  const columns = Math.ceil(length / hop);
  const shape = [frequencies.length, columns];
  const data = out ? checkOut(out, shape, precision) : allocateRows(shape[0], length, hop, precision, maxBytes);
  const signal = finiteSignal(input).data;
  if (signal.buffer === data.buffer) throw new DualtreeError('The input shares its memory with out: copy it first.');

  const perSample = frequencies.map((frequency) => frequency / rate);
  const sum = hop === 1 ? new RowSum(wavelet, perSample, length) : undefined;
  const filters = Array.from(
    perSample,
    (frequency, row): Filter => ({
      response: wavelet,
      frequency,
      hop,
      from: 0,
      to: length,
      emit(values, column) {
        data.set(values, 2 * (row * columns + column));
        sum?.add(row, values, column);
      },
    }),
  );
  runCascade(new Cascade(filters, wavelet.imaginary), signal, boundary, onProgress);
  const rest = sum && remainders(signal, sum.total(), perSample, boundary, precision);
  onProgress?.(1);
  return {
    wavelet: name,
    rate,
    hop,
    boundary,
    shape: [length],
    frequencies,
    coefficients: { data, shape },
    cone: coneOf(wavelet, frequencies, rate),
    ...rest,
  };
}

function partOf(name: string, part: Signal | undefined, count: number): Samples {
  const data: unknown = part?.data;
  if (!isList(data) || data.length !== count)
    throw new DualtreeError(
      `${name}.data must be an array of ${counted(count, 'value')}, as cwt made it, not ${isList(data) ? data.length : quote(data)}. ` +
        'To leave a part out, fill it with zeros.',
    );
  if (precisionOf(data)) return data as Samples;
  const converted = new Float64Array(count);
  convertInto(converted, data);
  return converted;
}

/**
 * The signal that a CWT stands for: the sum of its rows, of `below` and of `above`. Any of them may have been edited.
 *
 * @param transform As `cwt` returns it, with no `hop`.
 * @throws DualtreeError If it has a `hop`, or an array has another size than `cwt` gave it.
 * @example
 * icwt(cwt([3, 1, 4, 1, 5, 9, 2, 6])).data.map(Math.round).join(); // => '3,1,4,1,5,9,2,6'
 */
export function icwt(transform: Cwt): Signal {
  if (!transform?.coefficients || !isList(transform.frequencies) || !isList(transform.shape))
    throw new DualtreeError(
      `Expected a result of cwt, with frequencies and coefficients, but got ${quote(transform)}.`,
    );
  const { hop, rate, frequencies, shape } = transform;
  if (hop !== 1)
    throw new DualtreeError(
      `A result with ${option('hop', hop)} lacks most of its columns. To invert it, leave out ${option('hop')}.`,
    );
  const [length] = shape;
  const wavelet = resolveWavelet(transform.wavelet);
  const rows = partOf('coefficients', transform.coefficients, 2 * frequencies.length * length);
  const [below, above] = [partOf('below', transform.below, length), partOf('above', transform.above, length)];
  const perSample = resolveFrequencies({ rate, frequencies }, wavelet, length).map((frequency) => frequency / rate);
  const sum = new RowSum(wavelet, perSample, length);
  for (let row = 0; row < frequencies.length; row++)
    sum.add(row, rows.subarray(2 * row * length, 2 * (row + 1) * length), 0);
  const held = sum.total();
  const data = allocate(length, precisionOf(rows));
  for (let n = 0; n < length; n++) data[n] = held[n] + below[n] + above[n];
  return { data, shape: [length] };
}
