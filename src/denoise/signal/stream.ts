import { DualtreeError, option, quote } from '../../core/errors.js';
import { finiteCopy } from '../../core/input.js';
import { allocate, isList } from '../../core/signal.js';
import type { Findings } from '../findings.js';
import type { DenoiseOptions } from '../types.js';
import { type Shrinkage, SignalDenoiser } from './denoiser.js';
import type { NoiseProfile } from './noise/stretch.js';
import { type Recipe, recipeOf } from './recipe.js';
import { rulesDelay, rulesStream } from './rules/stream.js';
import { spectralDelay, spectralStream } from './spectral/steps.js';
import { inPieces } from './step.js';
import type { Denoiser, DenoiserOptions } from './types.js';

function streamedShrinkage({ method, settings }: Recipe): Shrinkage {
  return {
    delay: method === 'spectral' ? spectralDelay(settings) : rulesDelay(method, settings),
    spectral: (removal) => inPieces(spectralStream(settings, removal)),
    rules: (sigmas) => inPieces(rulesStream(method, settings, sigmas)),
    varying() {
      throw new DualtreeError(`${option('varying')} cannot stream. Leave it out, and spectral follows the noise.`);
    },
  };
}

/** A denoiser that can also say what it found, once it is flushed. */
export function openDenoiser(recipe: Recipe, profile?: NoiseProfile): Denoiser & { findings(): Findings } {
  const { precision } = recipe.settings;
  const shrinkage = streamedShrinkage(recipe);
  let steps = new SignalDenoiser(recipe, shrinkage, profile);
  let length = 0;
  let ended = false;

  function checkOpen(): void {
    if (ended) throw new DualtreeError('This denoiser was flushed. Call reset() to start another signal.');
  }

  return {
    latency: Math.max(steps.delay.opening, steps.delay.lag),
    push(chunk) {
      checkOpen();
      if (!isList(chunk))
        throw new DualtreeError(`A chunk must be an array or a typed array of samples, not ${quote(chunk)}.`);
      if (chunk.length === 0) return allocate(0, precision);
      const samples = finiteCopy(chunk, precision, length);
      length += samples.length;
      return steps.push(samples, false);
    },
    flush() {
      checkOpen();
      ended = true;
      return steps.push(allocate(0, precision), true);
    },
    reset() {
      steps = new SignalDenoiser(recipe, shrinkage, profile);
      length = 0;
      ended = false;
    },
    findings: () => steps.findings,
  };
}

/**
 * Denoises one channel chunk by chunk, in constant memory. Joined together, its outputs are what `denoise` gives for
 * the whole, and how the signal is cut changes no bit of them.
 *
 * @param options As for `denoise`. With no `sigma` it measures the noise as it goes, which takes a latency of some
 * seconds: give `rate`, so that it can count them.
 * @throws DualtreeError for a bad option, or a method, transform or boundary that needs the whole signal. `push` throws
 * for a sample that is not a finite number, and leaves the stream as it was.
 * @example
 * const denoiser = createDenoiser({ rate: 16000 });
 * const samples = denoiser.push(new Float64Array(1000).fill(0.5));
 * const rest = denoiser.flush();
 * samples.length + rest.length; // => 1000
 */
export function createDenoiser(options: DenoiserOptions = {}): Denoiser {
  if ((options as DenoiseOptions)?.axes !== undefined)
    throw new DualtreeError(
      `A stream has one axis: leave out ${option('axes')}, and make a denoiser for each channel.`,
    );
  const { findings: _, ...denoiser } = openDenoiser(recipeOf(options, 'recording'));
  return denoiser;
}
