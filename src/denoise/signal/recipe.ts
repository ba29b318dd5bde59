/** The options of a signal's denoising, checked, and with every default filled in. */
import { checkChoice, checkNumber } from '../../core/checks.js';
import { DualtreeError, option, quote } from '../../core/errors.js';
import { checkOptions } from '../../core/options.js';
import { isList } from '../../core/signal.js';
import type { Settings } from '../../transform/settings.js';
import { type Method, resolveMethod } from '../methods.js';
import { DENOISE_OPTIONS, settingsFor, sigmasOf, strengthOf } from '../options.js';
import type { DenoiseOptions } from '../types.js';
import { LOWEST_RATE } from './mains/remover.js';
import type { Stretch } from './noise/stretch.js';
import type { SignalKind } from './types.js';

/** A recording at a lower rate is a sensor's. */
const LOWEST_SOUND_RATE = 4000;
/** With no rate, times are counted at that of speech, whose pauses longer frames would miss. Music loses little. */
const ASSUMED_RATE = 16_000;

/** Where the knowledge of the noise comes from. */
export type NoiseSource =
  | { readonly from: 'sigma'; readonly sigmas: number[] }
  | { readonly from: 'stretch'; readonly stretch: Stretch }
  | { readonly from: 'white' | 'varying' | 'blind' };

export interface Recipe {
  readonly kind: SignalKind;
  readonly settings: Settings;
  readonly method: Method;
  readonly noise: NoiseSource;
  readonly strength: number;
  /** The rate by which seconds of listening are counted. A slow sensor gets as many samples as sound would. */
  readonly pace: number;
  /** Whether it is known to be sound. */
  readonly sound: boolean;
  readonly speech: boolean;
  readonly spikes: boolean;
  /** Absent if hum is left alone. */
  readonly mains?: { readonly rate: number; readonly forced: boolean };
}

function stretchOf(noise: unknown, rate: number | undefined): Stretch {
  const [start, end] = isList(noise) && noise.length === 2 ? Array.from(noise) : [];
  if (typeof start !== 'number' || typeof end !== 'number' || !(start >= 0 && end > start && end < Infinity))
    throw new DualtreeError(
      `${option('noise')} must be 'white', or seconds from 0 up with a later end, such as [0, 0.5], not ${
        isList(noise) ? `[${Array.from(noise).slice(0, 3).join(', ')}]` : quote(noise)
      }.`,
    );
  if (rate === undefined)
    throw new DualtreeError(
      `${option('noise')} counts in seconds, and there is no sample rate. Give ${option('rate')}.`,
    );
  const from = Math.round(start * rate);
  return { seconds: [start, end], rate, from, to: Math.max(from + 1, Math.round(end * rate)) };
}

function noiseSourceOf({ sigma, noise, varying, rate }: DenoiseOptions, levels: number): NoiseSource {
  const given = Object.entries({ sigma, noise, varying: varying || undefined }).filter(
    ([, value]) => value !== undefined,
  );
  if (given.length > 1)
    throw new DualtreeError(`${option(given[0][0])} and ${option(given[1][0])} both say what the noise is. Give one.`);
  if (sigma !== undefined) return { from: 'sigma', sigmas: sigmasOf(sigma, levels) };
  if (noise === undefined) return { from: varying ? 'varying' : 'blind' };
  return noise === 'white' ? { from: 'white' } : { from: 'stretch', stretch: stretchOf(noise, rate) };
}

function removes(name: string, value: unknown): boolean | undefined {
  return value === undefined ? undefined : checkChoice(name, value, ['keep', 'remove']) === 'remove';
}

function mainsOf({ mains, rate }: DenoiseOptions, noise: NoiseSource): Recipe['mains'] {
  const forced = removes('mains', mains);
  // Who gives a sigma, or calls the noise white, has said what the noise is.
  if (!(forced ?? (noise.from !== 'sigma' && noise.from !== 'white'))) return undefined;
  if (rate !== undefined && rate >= LOWEST_RATE) return { rate, forced: forced === true };
  if (!forced) return undefined;
  const lack = rate === undefined ? `Give ${option('rate')}` : `This signal has ${rate}`;
  throw new DualtreeError(`${option('mains', 'remove')} needs a sample rate of at least ${LOWEST_RATE} Hz. ${lack}.`);
}

export function recipeOf(options: DenoiseOptions, kind: SignalKind): Recipe {
  checkOptions(options, DENOISE_OPTIONS);
  const { rate, varying = false, speech = false } = options;
  if (rate !== undefined) checkNumber('rate', rate, { above: 0 });
  for (const [name, value] of Object.entries({ varying, speech }))
    if (typeof value !== 'boolean') throw new DualtreeError(`${name} must be true or false, not ${quote(value)}.`);
  const settings = settingsFor(options, [Infinity]);
  const noise = noiseSourceOf(options, settings.levels);
  // Measurements hold steps and pulses more often than steady tones.
  const method = resolveMethod(
    options.method ?? (varying || (kind === 'measurement' && !speech) ? 'two-pass' : undefined),
    1,
  );
  if (varying && (method === 'spectral' || typeof method === 'function'))
    throw new DualtreeError(
      `${option('varying')} is for two-pass and the other named methods but spectral, which follows the noise by itself.`,
    );
  if (speech && (method !== 'spectral' || noise.from !== 'blind'))
    throw new DualtreeError(
      `${option('speech')} guides the spectral method's own measure of the noise. Leave out ${option('method')}, ${option('sigma')} and ${option('noise')}.`,
    );
  return {
    kind,
    settings,
    method,
    noise,
    strength: strengthOf(options),
    pace: Math.max(rate ?? ASSUMED_RATE, LOWEST_SOUND_RATE),
    sound: speech || (kind === 'recording' && (rate ?? 0) >= LOWEST_SOUND_RATE),
    speech,
    spikes: removes('spikes', options.spikes) ?? false,
    mains: mainsOf(options, noise),
  };
}
