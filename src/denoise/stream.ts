import { DualtreeError, quote } from '../core/errors.js';
import { finiteCopy } from '../core/input.js';
import { checkOptions } from '../core/options.js';
import type { Samples } from '../core/signal.js';
import { isList, samplesType } from '../core/signal.js';
import { createAnalyzer } from '../stream/analyzer.js';
import { createSynthesizer } from '../stream/synthesizer.js';
import type { Frame } from '../stream/types.js';
import type { Settings } from '../transform/settings.js';
import { BandStream } from './band-stream.js';
import { MOST_SIGMA, normalise, restore } from './input.js';
import { resolveMethod, rulesOf, spacingOf } from './methods.js';
import { bandNoises } from './noise-gain.js';
import { DENOISE_OPTIONS, settingsFor, sigmasOf } from './options.js';
import type { BandNoise, Rule } from './rules/rule.js';
import type { Denoiser, DenoiserOptions } from './signal/types.js';

const ENDLESS = [Infinity];

interface Pass {
  /** What it adds to the latency of the passes before it. */
  readonly latency: number;
  /** Takes a frame of the noisy signal, and what the pass before has newly made of that signal. */
  push(noisy: Frame, pilot: Samples): Samples;
}

function createPass(rule: Rule, settings: Settings, noises: BandNoise[][], name: string): Pass {
  const { levels, transform, precision } = settings;
  const analyzer = createAnalyzer(settings);
  const synthesizer = createSynthesizer(settings);
  let wait = 0;
  const bands = noises.map(([noise], level) => {
    const footprint = rule.footprint?.(level);
    if (!footprint)
      throw new DualtreeError(
        `The ${name} method sets its threshold from the whole signal, so it cannot stream. Use spectral, wiener, bivariate or two-pass.`,
      );
    const { reach, period, parentShift = 0 } = footprint;
    wait = Math.max(wait, (2 * reach + period + parentShift) * spacingOf(settings, level));
    const parts = transform === 'dtcwt' && level < levels ? 2 : 1;
    return new BandStream({ rule, footprint, level, levels, parts, noise, Samples: samplesType(precision) });
  });
  function guidesOf({ highpasses, length }: Frame, pilot: Samples): Samples[] {
    if (rule.guide !== 'pilot') return rule.guide === 'parent' ? highpasses.slice(1) : [];
    const guides = analyzer.push(pilot).highpasses;
    if (length === undefined) return guides;
    return analyzer.flush().highpasses.map((rest, level) => join(guides[level], rest));
  }
  return {
    latency: analyzer.latency + synthesizer.latency + wait,
    push(noisy, pilot) {
      const { length } = noisy;
      const guides = guidesOf(noisy, pilot);
      const shrunk = [...noisy.highpasses, noisy.lowpass].map((band, level) =>
        bands[level].push(band, guides[level], length !== undefined),
      );
      return synthesizer.push({ highpasses: shrunk.slice(0, levels), lowpass: shrunk[levels], length });
    },
  };
}

function join(first: Samples, second: Samples): Samples {
  const both = new (first.constructor as Float64ArrayConstructor)(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/**
 * Denoises one channel chunk by chunk, in constant memory. How the signal is cut changes no bit of the output.
 *
 * @example
 * const denoiser = createDenoiser({ sigma: 0.01 });
 * const samples = denoiser.push(chunk);
 * const rest = denoiser.flush();
 */
export function createDenoiser(options: DenoiserOptions): Denoiser {
  checkOptions(options ?? {}, DENOISE_OPTIONS);
  if (options?.sigma === undefined)
    throw new DualtreeError('A stream needs sigma. Use estimateNoise on the first few seconds to find it.');
  const settings = settingsFor(options, ENDLESS);
  const method = resolveMethod(options.method, 1);
  const sigmas = sigmasOf(options.sigma, settings.levels).map((sigma) => Math.min(sigma, MOST_SIGMA));
  const noises = bandNoises(settings, ENDLESS, sigmas);
  const rules = rulesOf(method, settings, ENDLESS);
  const analyzer = createAnalyzer(settings);
  const nothing = (): Samples => new (samplesType(settings.precision))(0);
  const createPasses = (): Pass[] => rules.map((rule) => createPass(rule, settings, noises, String(method)));
  let passes = createPasses();
  let offset = 0;
  let length = 0;
  let ended = false;

  function checkOpen(): void {
    if (ended) throw new DualtreeError('This denoiser was flushed. Call reset() to start another signal.');
  }

  function run(frame: Frame): Samples {
    const samples = passes.reduce((pilot, pass) => pass.push(frame, pilot), nothing());
    restore(samples, offset, 1);
    return samples;
  }

  return {
    latency: passes.reduce((sum, pass) => sum + pass.latency, 0),
    push(chunk) {
      checkOpen();
      if (!isList(chunk))
        throw new DualtreeError(`A chunk must be an array or a typed array of samples, not ${quote(chunk)}.`);
      if (chunk.length === 0) return nothing();
      const samples = finiteCopy(chunk, settings.precision, length);
      if (length === 0) offset = samples[0];
      length += samples.length;
      normalise(samples, offset, 1);
      return run(analyzer.push(samples));
    },
    flush() {
      checkOpen();
      ended = true;
      return run(analyzer.flush());
    },
    reset() {
      analyzer.reset();
      passes = createPasses();
      length = 0;
      ended = false;
    },
  };
}
