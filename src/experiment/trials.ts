/** The results of a denoising experiment, and their means. */

import type { Signal } from '../core/signal.js';
import type { Source } from '../formats/types.js';
import type { Transform } from '../transform/types.js';

/** How much noise is added: a deviation in the input's units, or a signal-to-noise ratio in dB. A noisy twin brings its own, which is `real`. */
export interface NoiseLevel {
  readonly unit: 'sigma' | 'snr' | 'real';
  readonly value: number;
}

/** Images have a PSNR and, unless they are tiny, an SSIM. Everything else has an SNR. */
export interface Scores {
  readonly psnr?: number;
  readonly ssim?: number;
  readonly snr?: number;
}

/** One method on one transform, under one level of noise. */
export interface Trial extends Scores {
  readonly noise: NoiseLevel;
  readonly transform: Transform;
  readonly filters: string;
  readonly first?: string;
  readonly method: string;
  /** The scores before denoising. */
  readonly noisy: Scores;
  readonly seconds: number;
}

/** A part of one file around its best trial, small enough for a page. Each entry has an array for each channel. */
export interface BestTrial {
  readonly trial: Trial;
  readonly clean: readonly Signal[];
  readonly noisy: readonly Signal[];
  readonly denoised: readonly Signal[];
  /** The value of white in a picture. */
  readonly peak?: number;
  readonly rate?: number;
  readonly audible: boolean;
  readonly cropped: boolean;
}

/** The trials of one file, or their means over several. */
export interface TrialSet {
  readonly name: string;
  /** What the file was, for a report to describe. */
  readonly file?: { source: Source; names: readonly string[]; shape: readonly number[] };
  /** Of a mean. */
  readonly files?: number;
  readonly trials: readonly Trial[];
  readonly best?: BestTrial;
}

export function decibelsOf({ psnr, snr }: Scores): number {
  return (psnr ?? snr) as number;
}

export function metricOf({ psnr }: Scores): string {
  return psnr === undefined ? 'SNR' : 'PSNR';
}

export function noiseLabel({ unit, value }: NoiseLevel): string {
  return { sigma: `sigma ${value}`, snr: `SNR ${value} dB`, real: 'real noise' }[unit];
}

export function bankLabel({ transform, filters, first }: Trial): string {
  return `${transform} ${first && first !== 'near_sym_b' ? `${first}+` : ''}${filters}`;
}

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}

/** A row for each set-up, with a trial for each level of noise. */
export function rowsOf({ trials }: TrialSet): Trial[][] {
  return groupBy(trials, (trial) => `${trial.method} ${bankLabel(trial)}`);
}

function mean(values: readonly (number | undefined)[]): number | undefined {
  const known = values.filter((value) => value !== undefined);
  return known.length < values.length ? undefined : known.reduce((sum, value) => sum + value) / known.length;
}

function meanScores(all: readonly Scores[]): Scores {
  const [psnr, ssim, snr] = (['psnr', 'ssim', 'snr'] as const).map((name) => mean(all.map((scores) => scores[name])));
  return { psnr, ssim, snr };
}

/** A mean for each set of files that went through the same trials, such as all the images. */
export function meansOf(all: readonly TrialSet[]): TrialSet[] {
  const keyOf = ({ trials }: TrialSet): string =>
    trials.map((trial) => [metricOf(trial), noiseLabel(trial.noise), trial.method].join()).join();
  return groupBy(all, keyOf).map((group) => ({
    name: `mean of ${group.length} ${group[0].trials[0].psnr === undefined ? 'signal' : 'image'}${group.length > 1 ? 's' : ''}`,
    files: group.length,
    trials: group[0].trials.map(({ noise, transform, filters, first, method }, i) => {
      const alike = group.map(({ trials }) => trials[i]);
      const seconds = mean(alike.map((trial) => trial.seconds)) as number;
      const noisy = meanScores(alike.map((trial) => trial.noisy));
      return { noise, transform, filters, first, method, ...meanScores(alike), noisy, seconds };
    }),
  }));
}

/** The header and the rows of a set's table, as the terminal and the page both show it. */
export function tableOf(set: TrialSet): [header: string[], rows: string[][]] {
  const rows = rowsOf(set);
  const cells = (scores: Scores): string[] => [
    decibelsOf(scores).toFixed(2).replace('-0.00', '0.00'),
    ...(scores.ssim === undefined ? [] : [scores.ssim.toFixed(4)]),
  ];
  const columns = rows[0].flatMap(({ noise, ssim }) => [noiseLabel(noise), ...(ssim === undefined ? [] : ['SSIM'])]);
  const body = rows.map((row) => {
    const milliseconds = 1000 * (mean(row.map(({ seconds }) => seconds)) as number);
    return [row[0].method, bankLabel(row[0]), ...row.flatMap(cells), `${milliseconds.toFixed(0)} ms`];
  });
  return [
    ['method', 'transform', ...columns, 'time'],
    [['(noisy)', '', ...rows[0].flatMap(({ noisy }) => cells(noisy)), ''], ...body],
  ];
}

/** A trial or a mean, flat. A mean has `files` in place of `file`. */
export interface TrialRecord extends Omit<Trial, 'noise' | 'noisy'> {
  file?: string;
  files?: number;
  /** The noise that was added, in whichever unit it was asked for. */
  sigma?: number;
  inputSnr?: number;
  noisyPsnr?: number;
  noisySsim?: number;
  noisySnr?: number;
}

export function recordsOf(sets: readonly TrialSet[]): TrialRecord[] {
  return sets.flatMap(({ name, files, trials }) =>
    trials.map(({ noise: { unit, value }, noisy, seconds, ...trial }) => ({
      ...(files === undefined ? { file: name } : { files }),
      ...{ sigma: { sigma: value }, snr: { inputSnr: value }, real: {} }[unit],
      ...trial,
      noisyPsnr: noisy.psnr,
      noisySsim: noisy.ssim,
      noisySnr: noisy.snr,
      seconds,
    })),
  );
}
