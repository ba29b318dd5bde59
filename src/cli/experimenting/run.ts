import type { Signal } from '../../core/signal.js';
import { sizeOf, toTriple } from '../../core/signal.js';
import { squeeze } from '../../denoise/input.js';
import { resolveMethod } from '../../denoise/methods.js';
import { METHODS, suits } from '../../denoise/names.js';
import type { DenoiseMethod } from '../../denoise/types.js';
import { decibelsOf, type Exhibit, type NoiseLevel, type Series, type Trial } from '../../experiment/trials.js';
import { addNoiseStream } from '../../measure/noise.js';
import { denoiseSignals } from '../denoising/channels.js';
import type { Setup } from '../measuring/setups.js';
import { clip, defaultNoise, type Subject, score, sigmaFor } from './subjects.js';

export interface Protocol {
  setups: readonly Setup[];
  /** The defaults are all the methods that suit a subject, and three levels for its kind. */
  methods?: readonly DenoiseMethod[];
  noise?: readonly NoiseLevel[];
  seed: number;
  /** The denoiser is not told sigma. */
  estimate: boolean;
  exhibits: boolean;
}

const PICTURE_SIDE = 384;
const AUDIO_SAMPLES = 2 ** 18;
const PLOTTED_SAMPLES = 1200;

/** The middle of a signal or a picture, or of a volume's middle plane. It is cut, as shrinking would hide the noise. */
function middleOf({ data, shape }: Signal, samples: number): Signal {
  const axes = squeeze(shape);
  const [planes, height, width] = toTriple(axes, 1);
  const [rows, columns] = [height, width].map((length) => Math.min(length, axes.length === 1 ? samples : PICTURE_SIDE));
  const first = ((planes >> 1) * height + ((height - rows) >> 1)) * width + ((width - columns) >> 1);
  return {
    data: Float64Array.from(
      { length: rows * columns },
      (_, i) => data[first + Math.floor(i / columns) * width + (i % columns)],
    ),
    shape: axes.length === 1 ? [columns] : [rows, columns],
  };
}

function exhibitOf(subject: Subject, trial: Trial, noisy: readonly Signal[], denoised: readonly Signal[]): Exhibit {
  const { channels, source, peak } = subject;
  const audible = source.kind === 'audio';
  const shown = Math.min(channels.length, audible ? 2 : 3);
  const cut = (all: readonly Signal[]): Signal[] =>
    all.slice(0, shown).map((signal) => middleOf(signal, audible ? AUDIO_SAMPLES / shown : PLOTTED_SAMPLES));
  const clean = cut(channels);
  const cropped = sizeOf(clean[0].shape) < channels[0].data.length;
  return { trial, clean, noisy: cut(noisy), denoised: cut(denoised), peak, rate: source.rate, audible, cropped };
}

function methodsFor({ channels }: Subject, chosen = METHODS): DenoiseMethod[] {
  const axes = squeeze(channels[0].shape).length;
  const suitable = chosen.filter((method) => suits(method, axes));
  // This says why the choice does not suit.
  if (suitable.length === 0) resolveMethod(chosen[0], axes);
  return suitable;
}

/** Every trial of one subject. All set-ups see the same noise, which depends on nothing but the seed and the channel. */
export function runTrials(subject: Subject, protocol: Protocol, listen: (fraction: number) => void): Series {
  const { setups, seed, estimate, noise: levels = defaultNoise(subject) } = protocol;
  const methods = methodsFor(subject, protocol.methods);
  const trials: Trial[] = [];
  let exhibit: Exhibit | undefined;
  for (const [index, noise] of levels.entries()) {
    const sigma = sigmaFor(subject, noise);
    const channels = subject.channels.map((clean, c) => ({ ...clean, ...addNoiseStream(clean, sigma, seed, c) }));
    const noisy = score(subject, channels);
    for (const { options, names } of setups) {
      for (const method of methods) {
        listen(trials.length / (levels.length * setups.length * methods.length));
        const chosen = { ...options, method, sigma: estimate ? undefined : sigma };
        const start = performance.now();
        const denoised = denoiseSignals({ channels, source: subject.source }, () => chosen).channels;
        const seconds = (performance.now() - start) / 1000;
        clip(subject, denoised);
        const trial = {
          noise,
          transform: options.transform,
          ...names,
          method,
          ...score(subject, denoised),
          noisy,
          seconds,
        };
        trials.push(trial);
        const best = !exhibit || decibelsOf(trial) > decibelsOf(exhibit.trial);
        if (protocol.exhibits && index === levels.length >> 1 && best)
          exhibit = exhibitOf(subject, trial, channels, denoised);
      }
    }
  }
  return { name: subject.name, description: subject.description, trials, exhibit };
}
