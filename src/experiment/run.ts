import { checkChoice, checkInteger, checkNumber } from '../core/checks.js';
import { DualtreeError, option, quote } from '../core/errors.js';
import { checkOptions, type OnProgress, type ProgressOptions } from '../core/options.js';
import type { Signal } from '../core/signal.js';
import { denoiseSignals } from '../denoise/batch.js';
import { squeeze } from '../denoise/input.js';
import { resolveMethod } from '../denoise/methods.js';
import { METHODS, suits } from '../denoise/names.js';
import { tasksOf } from '../denoise/tasks.js';
import type { DenoiseMethod } from '../denoise/types.js';
import type { Signals } from '../formats/types.js';
import { AUDIO_SAMPLES, middleOf } from '../measure/change.js';
import { type BankListOptions, listSetups, type Setup } from '../measure/setups.js';
import { TRANSFORMS } from '../transform/kinds.js';
import { TRANSFORM_OPTIONS } from '../transform/settings.js';
import { NOISE_KINDS, type NoiseKind } from './names.js';
import { withNoise } from './noises.js';
import { clip, defaultNoise, type ExperimentInput, type Specimen, score, sigmaFor, specimensOf } from './specimens.js';
import {
  type BestTrial,
  decibelsOf,
  meansOf,
  type NoiseLevel,
  recordsOf,
  type Trial,
  type TrialRecord,
  type TrialSet,
} from './trials.js';

export interface ExperimentOptions extends BankListOptions, ProgressOptions {
  /** Levels of noise, as deviations in the input's units. The default for pictures is 15, 25 and 50 of 255. */
  sigma?: number | readonly number[];
  /** Levels of noise, as signal-to-noise ratios in dB. The default for all but pictures is 0, 10 and 20. */
  snr?: number | readonly number[];
  /** The kind of noise, or a recording of it. The default is `white`. */
  noise?: NoiseKind | Signals;
  /** The default is every method that suits an input, but for the slow `nonlocal-best`. */
  method?: DenoiseMethod | readonly DenoiseMethod[];
  /** The default is 1. */
  seed?: number;
  /** The denoiser is not told sigma. It is never told for any noise but white. */
  estimate?: boolean;
  /** An earlier result to add these inputs to, so that they need not all be in memory at once. */
  addTo?: Experiment;
}

export interface Experiment {
  seed: number;
  /** Whether the denoisers had to measure the noise. */
  estimated: boolean;
  /** The kind of noise: one that was added, `recorded`, or `real` for noisy twins. */
  noise: NoiseKind | 'recorded' | 'real';
  /** One for each input, level of noise, transform and method. */
  results: TrialRecord[];
  /** The same, over each group of inputs that went through the same trials. */
  means: TrialRecord[];
  /** The trials by input, with excerpts of the best, for `experimentReport`. */
  sets: TrialSet[];
  warnings: string[];
}

const OPTIONS = [
  'sigma',
  'snr',
  'noise',
  'method',
  'seed',
  'estimate',
  'addTo',
  'banks',
  'onProgress',
  ...TRANSFORM_OPTIONS,
];
/** Pictures and sound for more inputs than this would make a page too heavy to open. */
const MOST_EXCERPTS = 16;
const PLOTTED_SAMPLES = 1200;

interface Protocol {
  setups: readonly Setup[];
  methods: readonly DenoiseMethod[];
  levels?: readonly NoiseLevel[];
  noise: NoiseKind | Signals;
  seed: number;
  estimated: boolean;
}

function bestOf(specimen: Specimen, trial: Trial, noisy: readonly Signal[], denoised: readonly Signal[]): BestTrial {
  const { channels, source, peak } = specimen;
  const audible = source.kind === 'audio';
  const shown = Math.min(channels.length, audible ? 2 : 3);
  const cut = (all: readonly Signal[]): Signal[] =>
    all.slice(0, shown).map((signal) => middleOf(signal, audible ? AUDIO_SAMPLES / shown : PLOTTED_SAMPLES));
  const clean = cut(channels);
  const cropped = clean[0].data.length < channels[0].data.length;
  return { trial, clean, noisy: cut(noisy), denoised: cut(denoised), peak, rate: source.rate, audible, cropped };
}

function methodsFor({ channels, source }: Specimen, { methods, setups }: Protocol): DenoiseMethod[] {
  const axes = squeeze(tasksOf(channels, source, setups[0].options).tasks[0].channels[0].shape).length;
  const suitable = methods.filter((method) => suits(method, axes));
  // This says why the choice does not suit.
  if (suitable.length === 0) resolveMethod(methods[0], axes);
  return suitable;
}

/** Every trial of one specimen. All set-ups see the same noise. */
function runTrials(specimen: Specimen, protocol: Protocol, onProgress: OnProgress): TrialSet {
  const { name, source, noisy: twin } = specimen;
  const { setups, seed, estimated } = protocol;
  const levels: readonly NoiseLevel[] = twin
    ? [{ unit: 'real', value: 0 }]
    : (protocol.levels ?? defaultNoise(specimen));
  const methods = methodsFor(specimen, protocol);
  const trials: Trial[] = [];
  let best: BestTrial | undefined;
  for (const [index, noise] of levels.entries()) {
    const sigma = twin ? 0 : sigmaFor(specimen, noise);
    const channels =
      twin ??
      withNoise(specimen, protocol.noise, sigma, seed).map((signal, c) => ({ ...specimen.channels[c], ...signal }));
    const noisy = score(specimen, channels);
    for (const { options, names } of setups) {
      for (const method of methods) {
        onProgress(trials.length / (levels.length * setups.length * methods.length));
        const start = performance.now();
        const denoised = denoiseSignals(
          { channels, source },
          { ...options, method, sigma: estimated ? undefined : sigma },
        ).channels;
        const seconds = (performance.now() - start) / 1000;
        clip(specimen, denoised);
        const trial = {
          noise,
          transform: options.transform,
          ...names,
          method,
          ...score(specimen, denoised),
          noisy,
          seconds,
        };
        trials.push(trial);
        if (index === levels.length >> 1 && (!best || decibelsOf(trial) > decibelsOf(best.trial)))
          best = bestOf(specimen, trial, channels, denoised);
      }
    }
  }
  return {
    name,
    file: { source, names: specimen.channels.map((channel) => channel.name), shape: specimen.channels[0].shape },
    trials,
    best,
  };
}

function listOf<Item>(name: string, given: Item | readonly Item[], check: (item: unknown) => Item): Item[] {
  const items = [...new Set([given].flat().map(check))];
  if (items.length > 0) return items;
  throw new DualtreeError(`${name} must list at least one value.`);
}

function levelsOf({ sigma, snr }: ExperimentOptions): NoiseLevel[] | undefined {
  if (sigma !== undefined && snr !== undefined)
    throw new DualtreeError(`Give ${option('sigma')} or ${option('snr')}, not both.`);
  const [unit, given, range] =
    sigma === undefined ? (['snr', snr, { min: -100, max: 200 }] as const) : (['sigma', sigma, { above: 0 }] as const);
  return given === undefined
    ? undefined
    : listOf(unit, given, (value) => checkNumber(unit, value, range)).map((value) => ({ unit, value }));
}

function protocolOf(options: ExperimentOptions, twins: boolean): Protocol {
  const { noise = 'white', transform } = options;
  const unused = (['sigma', 'snr', 'noise'] as const).find((name) => twins && options[name] !== undefined);
  if (unused) throw new DualtreeError(`Noisy twins bring their own noise. Leave out ${option(unused)}.`);
  const defaults = transform
    ? [...new Set([transform].flat().map((name) => TRANSFORMS[name]?.defaultFilters))]
    : ['qshift_b'];
  const setups = listSetups(options, defaults);
  // Each transform with its own default bank, and not with those of the others.
  const isOwn = ({ options: { transform }, names }: Setup): boolean =>
    Boolean(options.banks ?? options.filters) || names.filters === TRANSFORMS[transform].defaultFilters;
  return {
    setups: setups.filter((setup, i) => isOwn(setup) && setups.findIndex(({ title }) => title === setup.title) === i),
    methods: listOf('method', options.method ?? METHODS.filter((method) => method !== 'nonlocal-best'), (method) =>
      checkChoice('method', method, METHODS),
    ),
    levels: levelsOf(options),
    noise: typeof noise === 'object' && noise?.channels ? noise : checkChoice('noise', noise, NOISE_KINDS),
    seed: checkInteger('seed', options.seed ?? 1, 0, 2 ** 32 - 1),
    estimated: twins || noise !== 'white' || Boolean(options.estimate),
  };
}

function rateWarnings({ name, source }: Specimen, noise: Protocol['noise']): string[] {
  const rate = typeof noise === 'object' ? noise.source.rate : undefined;
  if (!rate || !source.rate || rate === source.rate) return [];
  return [`${name} has ${source.rate} Hz and the noise ${rate} Hz. The noise is not resampled, so its pitch changes.`];
}

/**
 * Adds seeded noise to clean inputs, denoises them with every chosen transform, bank and method, and scores the
 * results: by PSNR and SSIM for pictures, and by SNR for the rest.
 *
 * @param inputs - Each is `{ clean }`, with a `name`, and with a `noisy` twin to score real noise.
 * @param options - The noise, and the lists of set-ups to compare.
 * @throws DualtreeError if no method suits an input, the noise does not suit it, or a twin has another size.
 * @example
 * const clean = await readSignals('samples/ecg.csv');
 * const { results } = runExperiment([{ name: 'ecg', clean }], { snr: 10, method: ['soft', 'two-pass'] });
 * results.map(({ method, snr }) => [method, snr > 15]); // => [ [ 'soft', false ], [ 'two-pass', true ] ]
 */
export function runExperiment(inputs: readonly ExperimentInput[], options: ExperimentOptions = {}): Experiment {
  checkOptions(options, OPTIONS);
  if (!Array.isArray(inputs) || inputs.length === 0)
    throw new DualtreeError(`runExperiment takes an array of inputs, each { clean }, not ${quote(inputs)}.`);
  const sets = [...(options.addTo?.sets ?? [])];
  const specimens = inputs.flatMap((input, i) => specimensOf(input, sets.length + i));
  const twins = specimens.some(({ noisy }) => noisy);
  if (twins && !specimens.every(({ noisy }) => noisy))
    throw new DualtreeError('Give every input a noisy twin, or none.');
  const protocol = protocolOf(options, twins);
  const { setups, noise, seed, estimated } = protocol;
  for (const [i, specimen] of specimens.entries()) {
    const set = runTrials(specimen, protocol, (fraction) => options.onProgress?.((i + fraction) / specimens.length));
    sets.push(sets.length < MOST_EXCERPTS ? set : { ...set, best: undefined });
  }
  const warnings = [
    options.addTo?.warnings ?? [],
    ...setups.map((setup) => setup.warnings),
    ...specimens.map((specimen) => rateWarnings(specimen, noise)),
  ];
  return {
    seed,
    estimated,
    noise: twins ? 'real' : typeof noise === 'string' ? noise : 'recorded',
    results: recordsOf(sets),
    means: recordsOf(meansOf(sets)),
    sets,
    warnings: [...new Set(warnings.flat())],
  };
}
