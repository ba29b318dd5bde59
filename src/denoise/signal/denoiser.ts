/**
 * The steps of a signal's denoising, in order: spikes, mains hum, a measure of the noise that is left, and shrinkage.
 * A batch and a stream differ only in how they run the transform, so they give the same result.
 */
import type { Samples } from '../../core/signal.js';
import { estimateNoise } from '../estimate.js';
import type { Findings } from '../findings.js';
import { MainsRemover } from './mains/remover.js';
import { BlindTracker, blindDelay, FEWEST_SAMPLES } from './noise/blind.js';
import { countNoiseOf, stabilise, unstabilise } from './noise/counts.js';
import { isPulsed } from './noise/details.js';
import { sigmaOfMeasurement } from './noise/levels.js';
import { checkStretch, type NoiseProfile, profileOf, type Stretch } from './noise/stretch.js';
import { type NoiseTrack, trackOfSigmas } from './noise/track.js';
import type { Recipe } from './recipe.js';
import { keepingSilence } from './silence.js';
import type { Removal } from './spectral/band.js';
import { spikeRemover } from './spikes.js';
import { meanOf } from './statistics.js';
import { afterOpening, Backlog, chain, type Delay, delayOfBoth, pointwise, type Step } from './step.js';

/**
 * The least gain under a measured spectrum. The little noise that it leaves masks the chance tones of the rest. Any
 * more would cost sparse music half a dB.
 */
const GAIN_FLOOR = 0.04;
/** Sound at this rate or less is seldom anything but speech. */
const HIGHEST_VOICE_RATE = 16_000;
/** One sigma for a recording is measured in its first seconds. */
const OPENING_SECONDS = 10;
/** With a given sigma, the mean of so many samples is taken out. The spectral method waits for more than that anyway. */
const OFFSET_SAMPLES = 2048;

/** How the transform and the shrinkage are run. */
export interface Shrinkage {
  readonly delay: Delay;
  spectral(removal: Removal): Step;
  /** For every other method. The sigmas include the strength. */
  rules(sigmas: readonly number[]): Step;
  varying(found: (sigmas: number[]) => void): Step;
}

/** The steps that come before the noise is measured. */
export function cleaningSteps(
  { spikes, mains, sound, settings }: Recipe,
  log: Pick<Findings, 'notes' | 'warnings'>,
): Step {
  const steps = spikes ? [spikeRemover(settings.precision, log.notes)] : [];
  if (mains) steps.push(new MainsRemover(mains.rate, settings.precision, { forced: mains.forced, tonal: sound }, log));
  return chain(...steps);
}

function shifted(by: number): Step {
  return pointwise((samples) => {
    for (let i = 0; i < samples.length; i++) samples[i] += by;
  });
}

export class SignalDenoiser implements Step {
  private readonly steps: Step;
  private readonly log = { notes: [] as string[], warnings: [] as string[] };
  /** By level. A tracker goes on changing its own. */
  private sigmas: readonly number[];
  /** The input's units in one unit of `sigmas`. */
  private unit = 1;
  private length = 0;

  /** A `profile` that was measured beforehand spares it the wait for the stretch of noise. */
  constructor(
    private readonly recipe: Recipe,
    private readonly shrinkage: Shrinkage,
    profile?: NoiseProfile,
  ) {
    const { noise, settings } = recipe;
    this.sigmas = new Array(settings.levels).fill(0);
    const steps = chain(cleaningSteps(recipe, this.log), profile ? this.byProfile(profile) : this.measuring());
    this.steps = noise.from === 'sigma' || noise.from === 'stretch' ? steps : keepingSilence(steps, settings.precision);
  }

  get delay(): Delay {
    return this.steps.delay;
  }

  /** Complete after the last push. */
  get findings(): Findings {
    const { method, settings } = this.recipe;
    return { ...this.log, sigmas: [this.sigmas.map((sigma) => sigma * this.unit)], method, settings };
  }

  push(samples: Samples, last: boolean): Samples {
    const { noise } = this.recipe;
    this.length += samples.length;
    if (last && noise.from === 'stretch') checkStretch(noise.stretch, this.length);
    return this.steps.push(samples, last);
  }

  private measuring(): Step {
    const { noise, method, kind, pace, settings } = this.recipe;
    const { delay } = this.shrinkage;
    const whole = kind === 'measurement' ? Infinity : Math.ceil(OPENING_SECONDS * pace);
    switch (noise.from) {
      case 'sigma':
        return this.bySigmas(noise.sigmas);
      case 'varying':
        return this.shrinkage.varying((sigmas) => (this.sigmas = sigmas));
      case 'white':
        return afterOpening(whole, delay, (opening) => this.bySigma(estimateNoise(opening)));
      case 'stretch':
        return afterOpening(noise.stretch.to, delay, (opening) =>
          this.byProfile(profileOf(opening.subarray(noise.stretch.from), pace, settings)),
        );
      case 'blind': {
        if (method !== 'spectral') return afterOpening(whole, delay, (opening) => this.evened(opening));
        const tracking = blindDelay(pace);
        return afterOpening(tracking.opening, delayOfBoth(tracking, delay), (opening) => this.evened(opening));
      }
    }
  }

  /** Blindly, and by way of their square roots if the samples are counts. */
  private evened(opening: Samples): Step {
    const { sound, method } = this.recipe;
    // A user's rule may hold thresholds in the input's units.
    const counts = sound || typeof method === 'function' ? undefined : countNoiseOf(opening);
    if (!counts) return this.blindly(opening);
    this.log.notes.push('The noise grows with the signal, as that of counts does, and was evened out first.');
    this.unit = Math.sqrt(counts.gain) * Math.sqrt(meanOf(opening) - counts.zero);
    return chain(
      pointwise((samples) => stabilise(samples, counts)),
      this.bySigma(1),
      pointwise((samples) => unstabilise(samples, counts)),
    );
  }

  private blindly(opening: Samples): Step {
    const { method, pace, settings, sound, speech } = this.recipe;
    if (method !== 'spectral' || opening.length < FEWEST_SAMPLES || (!sound && isPulsed(opening))) {
      const { sigma, note } = sigmaOfMeasurement(opening);
      if (note) this.log.notes.push(note);
      return this.bySigma(sigma);
    }
    const outlook = { sound, speech, narrow: sound && pace <= HIGHEST_VOICE_RATE };
    const tracker = new BlindTracker(pace, opening.length, settings.levels, settings.precision, outlook);
    this.sigmas = tracker.sigmas;
    return chain(tracker, this.spectrally(tracker, meanOf(opening), GAIN_FLOOR));
  }

  private byProfile({ sigmas, noise, mean }: NoiseProfile): Step {
    if (this.recipe.method !== 'spectral') return this.bySigmas(sigmas);
    this.sigmas = sigmas;
    return this.spectrally({ at: () => noise }, mean, GAIN_FLOOR);
  }

  private bySigma(sigma: number): Step {
    return this.bySigmas(new Array(this.recipe.settings.levels).fill(sigma));
  }

  private bySigmas(sigmas: readonly number[]): Step {
    const { method, strength } = this.recipe;
    this.sigmas = sigmas;
    if (method !== 'spectral') return this.shrinkage.rules(sigmas.map((sigma) => sigma * strength));
    return afterOpening(OFFSET_SAMPLES, this.shrinkage.delay, (opening) =>
      this.spectrally(trackOfSigmas(sigmas), meanOf(opening), 0),
    );
  }

  /** The lowpass is shrunk too, so the signal's offset is taken out first. */
  private spectrally(track: NoiseTrack, offset: number, floor: number): Step {
    const { strength } = this.recipe;
    return chain(shifted(-offset), this.shrinkage.spectral({ track, strength, floor }), shifted(offset));
  }
}

/** Reads a signal as far as its stretch of noise, in constant memory, for a denoiser that then starts afresh. */
export function createProfiler(
  recipe: Recipe,
  stretch: Stretch,
): (samples: Samples, last: boolean) => NoiseProfile | undefined {
  const cleaning = cleaningSteps(recipe, { notes: [], warnings: [] });
  const cleaned = new Backlog(recipe.settings.precision);
  return (samples, last) => {
    cleaned.append(cleaning.push(samples, last));
    cleaned.forget(stretch.from);
    if (last) checkStretch(stretch, cleaned.end);
    if (!last && cleaned.end < stretch.to) return undefined;
    return profileOf(cleaned.view(stretch.from, stretch.to), recipe.pace, recipe.settings);
  };
}
