/** Which frequencies a CWT has, and how far the signal's ends reach into each. */
import { checkInteger, checkNumber } from '../../core/checks.js';
import { DualtreeError, option, quote } from '../../core/errors.js';
import { counted, rounded } from '../../core/format.js';
import { isList } from '../../core/signal.js';
import { EXACT_BAND } from '../../engine/fourier/cascade.js';
import type { FrequencyOptions, ScalogramOptions } from './types.js';
import { crossing, type Wavelet } from './wavelets.js';

/** The keys of `FrequencyOptions`. */
export const FREQUENCY_OPTIONS: readonly string[] = ['wavelet', 'rate', 'voices', 'band', 'frequencies'];

const MAX_VOICES = 1200;

/** A period may be this many times the signal's length, or this many samples. The work grows with the longest one. */
const LONGEST_PERIOD = { lengths: 4, samples: 2 ** 16 };

/** For each frequency, the samples over which the wavelet's envelope falls by e, as in Torrence and Compo. */
export function coneOf({ width }: Wavelet, frequencies: Float64Array, rate: number): Float64Array {
  return frequencies.map((frequency) => (Math.SQRT2 * width * rate) / frequency);
}

/** A multiple of 12 that puts the rows no further apart than the standard deviation of a row's band. */
function defaultVoices({ width }: Wavelet): number {
  return 12 * Math.ceil((2 * Math.PI * width * Math.LN2) / 12);
}

/**
 * In cycles per sample: from where the cone of influence takes the whole signal, up to where the wavelet has half its
 * gain left at half the rate. A long recording stops short of that foot, whose mirror images would outweigh it.
 */
export function defaultBand({ gain, support, width }: Wavelet, length: number): [number, number] {
  const magnitude = (u: number): number => Math.hypot(gain(u), gain(-u));
  const high = Math.min(EXACT_BAND, 0.5 / crossing(magnitude, magnitude(1) / 2, 1, support[1]));
  return [Math.min(high, Math.max((2 * Math.SQRT2 * width) / length, 1 / LONGEST_PERIOD.samples)), high];
}

/** A pair of numbers, the first not above the second. */
function checkSpan(name: string, span: unknown): [number, number] {
  if (!isList(span) || span.length !== 2)
    throw new DualtreeError(`${option(name)} must be two numbers, [from, to], not ${quote(span)}.`);
  const from = checkNumber(`The start of ${option(name)}`, span[0], { min: 0 });
  return [from, span[1] === Infinity ? Infinity : checkNumber(`The end of ${option(name)}`, span[1], { min: from })];
}

/** The samples of a stretch of time. It may run past the signal's end. */
export function resolveSpan(
  { time, rate = 1 }: Pick<ScalogramOptions, 'time' | 'rate'>,
  length: number,
): [number, number] {
  checkNumber(option('rate'), rate, { above: 0 });
  const [from, to] = checkSpan('time', time ?? [0, Infinity]).map((at) => Math.min(length, Math.round(at * rate)));
  if (from < to) return [from, to];
  throw new DualtreeError(`${option('time', time)} holds no sample: the signal ends at ${rounded(length / rate, 6)}.`);
}

function checkFrequency(name: string, value: unknown, rate: number, length: number, rated: boolean): number {
  const frequency = checkNumber(name, value, { above: 0 });
  if (frequency > rate / 2) {
    const fix = rated ? '' : ` Without ${option('rate')}, frequencies are in cycles per sample.`;
    throw new DualtreeError(`${name} is ${frequency}, which is above half the rate, ${rounded(rate / 2, 6)}.${fix}`);
  }
  const lowest = rate / Math.max(LONGEST_PERIOD.lengths * length, LONGEST_PERIOD.samples);
  if (frequency >= lowest) return frequency;
  throw new DualtreeError(
    `${name} is ${frequency}, whose period is far longer than the ${counted(length, 'sample')}. Use ${rounded(1.01 * lowest, 3)} or more.`,
  );
}

/** In the units of the rate. An end of `band` that is 0 or infinite comes from `usual`, in cycles per sample. */
export function resolveFrequencies(
  options: FrequencyOptions,
  wavelet: Wavelet,
  length: number,
  usual = defaultBand(wavelet, length),
): Float64Array {
  const rate = checkNumber(option('rate'), options.rate ?? 1, { above: 0 });
  const check = (name: string, value: unknown): number =>
    checkFrequency(name, value, rate, length, options.rate !== undefined);
  const { frequencies, voices, band } = options;
  if (frequencies !== undefined) {
    if (voices !== undefined || band !== undefined)
      throw new DualtreeError(
        `Give ${option('frequencies')}, or ${option('voices')} and ${option('band')}, but not both.`,
      );
    if (!isList(frequencies) || frequencies.length === 0)
      throw new DualtreeError(
        `frequencies must be an array of one number or more, not ${isList(frequencies) ? 'an empty one' : quote(frequencies)}.`,
      );
    return Float64Array.from(frequencies, (value, i) => check(`frequencies[${i}]`, value));
  }
  const perOctave = checkInteger(option('voices'), voices ?? defaultVoices(wavelet), 1, MAX_VOICES);
  const [from, to] = checkSpan('band', band ?? [0, Infinity]);
  const [lowest, highest] = usual.map((frequency) => frequency * rate);
  const bottom = from === 0 ? lowest : check(`The start of ${option('band')}`, from);
  const top = to === Infinity ? Math.max(highest, bottom) : check(`The end of ${option('band')}`, to);
  // The allowance keeps the last row of a band of whole octaves from being lost to rounding.
  const steps = Math.max(0, Math.floor(perOctave * Math.log2(top / bottom) + 1e-9));
  return Float64Array.from({ length: steps + 1 }, (_, row) => top * 2 ** (-row / perOctave));
}
