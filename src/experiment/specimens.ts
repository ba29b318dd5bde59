/** What an experiment adds noise to, and how it scores the result. */
import { DualtreeError, quote } from '../core/errors.js';
import { counted } from '../core/format.js';
import { finiteSignal, type Input } from '../core/input.js';
import { formatShape, type Signal, sameShape } from '../core/signal.js';
import { whiteOf } from '../formats/image/pixels.js';
import type { Channel, Signals } from '../formats/types.js';
import { errorNorm } from '../measure/quality.js';
import { GAUSSIAN_WIDTH, ssim } from '../measure/ssim.js';
import { boundedDb, normOf } from '../numeric/norms.js';
import type { NoiseLevel, Scores } from './trials.js';

const MOST_DB = 400;

/** Clean samples, or what `decodeSignals` or `readSignals` gives. */
export interface ExperimentInput {
  /** The default is its number. */
  name?: string;
  clean: Signals | Input;
  /** The same scene with real noise, which is then denoised in place of added noise. */
  noisy?: Signals | Input;
  /** For bare samples: the value of white, which makes them a picture that is scored by PSNR and SSIM. */
  peak?: number;
}

/** A clean file without its alpha, or one column of a table: columns have units of their own. */
export interface Specimen extends Signals {
  name: string;
  noisy?: Channel[];
  /** The value of white, in an image of whole numbers. */
  peak?: number;
}

function signalsOf(given: Signals | Input): Signals {
  if (!(typeof given === 'object' && given !== null && 'channels' in given))
    return {
      channels: [{ name: 'array', ...finiteSignal(given) }],
      source: { kind: 'array', format: 'npy', dtype: '<f8' },
    };
  const { channels, source } = given;
  if (source.kind !== 'image') return given;
  return { channels: channels.filter((_, c) => c !== source.alpha), source: { ...source, alpha: undefined } };
}

function checkTwin(name: string, clean: Signals, noisy: Signals): void {
  const sizeOf = ({ channels, source }: Signals): string =>
    `${counted(channels.length, 'channel')} of ${formatShape(channels[0].shape)}${source.kind === 'image' ? ` in ${source.depth} bits` : ''}`;
  if (sameShape(clean.channels[0].shape, noisy.channels[0].shape) && sizeOf(clean) === sizeOf(noisy)) return;
  throw new DualtreeError(
    `${name} has ${sizeOf(clean)}, and its noisy twin ${sizeOf(noisy)}. Give the twins in the same order.`,
  );
}

export function specimensOf(input: ExperimentInput, index: number): Specimen[] {
  if (input?.clean === undefined)
    throw new DualtreeError(
      `An input must be { clean }, with a name and a noisy twin if you like, not ${quote(input)}.`,
    );
  const { name = `input ${index + 1}` } = input;
  const clean = signalsOf(input.clean);
  const twin = input.noisy && signalsOf(input.noisy);
  if (twin) checkTwin(name, clean, twin);
  const { channels, source } = clean;
  if (source.kind !== 'table' || channels.length === 1) {
    return [
      {
        name,
        channels,
        source,
        noisy: twin?.channels,
        peak: input.peak ?? (source.kind === 'image' ? whiteOf(source) : undefined),
      },
    ];
  }
  return channels.map((column, c) => ({
    name: `${name}, ${column.name}`,
    channels: [column],
    source,
    noisy: twin && [twin.channels[c]],
  }));
}

export function defaultNoise({ peak }: Specimen): NoiseLevel[] {
  if (peak === undefined) return [0, 10, 20].map((value) => ({ unit: 'snr', value }));
  return [15, 25, 50].map((value) => ({ unit: 'sigma', value: (value * peak) / 255 }));
}

function rootMeanSquare(norms: readonly number[], { channels }: Specimen): number {
  return normOf(norms) / Math.sqrt(channels.length * channels[0].data.length);
}

function levelOf(specimen: Specimen): number {
  const level = rootMeanSquare(
    specimen.channels.map(({ data }) => normOf(data)),
    specimen,
  );
  if (level > 0) return level;
  throw new DualtreeError(`${specimen.name} is all zeros, so it has no signal-to-noise ratio. Leave it out.`);
}

export function sigmaFor(specimen: Specimen, { unit, value }: NoiseLevel): number {
  return unit === 'sigma' ? value : levelOf(specimen) / 10 ** (value / 20);
}

/** In place. A picture is scored as it would be shown. */
export function clip({ peak }: Specimen, channels: readonly Signal[]): void {
  if (peak === undefined) return;
  for (const { data } of channels) for (let i = 0; i < data.length; i++) data[i] = Math.max(0, Math.min(peak, data[i]));
}

export function score(specimen: Specimen, actual: readonly Signal[]): Scores {
  const { channels, peak } = specimen;
  const error = rootMeanSquare(
    channels.map((clean, c) => errorNorm(clean, actual[c])),
    specimen,
  );
  const decibels = -boundedDb((error / (peak ?? levelOf(specimen))) ** 2, 1, MOST_DB);
  if (peak === undefined) return { snr: decibels };
  if (Math.min(...channels[0].shape) < GAUSSIAN_WIDTH) return { psnr: decibels };
  const total = channels.reduce((sum, clean, c) => sum + ssim(clean, actual[c], { peak }), 0);
  return { psnr: decibels, ssim: total / channels.length };
}
