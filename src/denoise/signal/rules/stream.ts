/** The methods that shrink coefficients one by one, as a stream. */
import { DualtreeError } from '../../../core/errors.js';
import { allocate, type Samples, samplesType } from '../../../core/signal.js';
import { createAnalyzer } from '../../../stream/analyzer.js';
import { createSynthesizer } from '../../../stream/synthesizer.js';
import type { Frame } from '../../../stream/types.js';
import { TRANSFORMS } from '../../../transform/kinds.js';
import type { Settings } from '../../../transform/settings.js';
import { MOST_SIGMA, normalise, restore, unitOf } from '../../input.js';
import { type Method, rulesOf, spacingOf } from '../../methods.js';
import { bandNoises } from '../../noise-gain.js';
import type { BandNoise, Footprint, Rule } from '../../rules/rule.js';
import { afterOpening, analyse, type Delay, type Step } from '../step.js';
import { BandStream } from './band.js';

const ENDLESS = [Infinity];
/** A unit stays within this factor of 1, so that no ordinary signal leaves the range of float64 in it. */
const MOST_UNIT = 2 ** 600;

function footprintsOf(rule: Rule, method: Method, { levels }: Settings): Footprint[] {
  return Array.from({ length: levels + 1 }, (_, level) => {
    const footprint = rule.footprint?.(level);
    if (footprint) return footprint;
    throw new DualtreeError(
      `The ${method} method sets its threshold from the whole signal, so it cannot stream. Use spectral, wiener, bivariate or two-pass.`,
    );
  });
}

export function rulesDelay(method: Method, settings: Settings): Delay {
  const transforms = createAnalyzer(settings).latency + createSynthesizer(settings).latency;
  let lag = 0;
  for (const rule of rulesOf(method, settings, ENDLESS)) {
    const waits = footprintsOf(rule, method, settings).map(
      ({ reach, period, parentShift = 0 }, level) => (2 * reach + period + parentShift) * spacingOf(settings, level),
    );
    lag += transforms + Math.max(...waits);
  }
  return { opening: 0, lag };
}

/** Takes a frame of the noisy signal and what the rule before has newly made of that signal, and makes its own. */
type RuleStream = (noisy: Frame, pilot: Samples) => Samples;

function streamOf(rule: Rule, footprints: Footprint[], settings: Settings, noises: BandNoise[][]): RuleStream {
  const { levels, transform, precision } = settings;
  const analyzer = createAnalyzer(settings);
  const synthesizer = createSynthesizer(settings);
  const bands = noises.map(([noise], level) => {
    const parts = TRANSFORMS[transform].complex && level < levels ? 2 : 1;
    const footprint = footprints[level];
    return new BandStream({ rule, footprint, level, levels, parts, noise, Samples: samplesType(precision) });
  });
  return ({ highpasses, lowpass, length }, pilot) => {
    const last = length !== undefined;
    const parents = rule.guide === 'parent' ? highpasses.slice(1) : [];
    const guides = rule.guide === 'pilot' ? analyse(analyzer, pilot, last).highpasses : parents;
    const shrunk = [...highpasses, lowpass].map((band, level) => bands[level].push(band, guides[level], last));
    return synthesizer.push({ highpasses: shrunk.slice(0, levels), lowpass: shrunk[levels], length });
  };
}

export function rulesStream(method: Method, settings: Settings, sigmas: readonly number[]): Step {
  const delay = rulesDelay(method, settings);
  return afterOpening(1, delay, ([offset]) => {
    // The rules square in float64. The batch takes its unit from the peak, and a power of two changes no bit.
    const plain = typeof method === 'function' || settings.precision === 'float32';
    const unit = plain ? 1 : Math.max(1 / MOST_UNIT, Math.min(MOST_UNIT, unitOf([Float64Array.of(offset, ...sigmas)])));
    const scaled = sigmas.map((sigma) => Math.min(sigma / unit, MOST_SIGMA));
    const noises = bandNoises(settings, ENDLESS, scaled);
    const analyzer = createAnalyzer(settings);
    const streams = rulesOf(method, settings, ENDLESS).map((rule) =>
      streamOf(rule, footprintsOf(rule, method, settings), settings, noises),
    );
    return {
      delay,
      push(samples, last) {
        normalise(samples, offset, unit);
        const frame = analyse(analyzer, samples, last);
        const out = streams.reduce((pilot, stream) => stream(frame, pilot), allocate(0, settings.precision));
        restore(out, offset, unit);
        return out;
      },
    };
  });
}
