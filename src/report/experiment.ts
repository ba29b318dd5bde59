/** The page of a denoising experiment: curves and a table for each file and mean, and the best result to see or hear. */

import { formatTable } from '../core/text.js';
import type { Experiment } from '../experiment/run.js';
import {
  type BestTrial,
  bankLabel,
  decibelsOf,
  meansOf,
  metricOf,
  noiseLabel,
  recordsOf,
  rowsOf,
  type Scores,
  type Trial,
  type TrialRecord,
  type TrialSet,
  tableOf,
} from '../experiment/trials.js';
import { describeSource } from '../formats/describe.js';
import { formatCsv } from '../formats/table/write.js';
import { differenceOf, isPlayable, pictures, players, type View, waveforms } from './before-after.js';
import { createReport, type Report } from './report.js';
import { COLOURS } from './style.js';
import { type Content, facts, fixed, grid, linePlot, paragraph, section, table } from './toolkit.js';

const total = (row: readonly Trial[]): number => row.reduce((sum, trial) => sum + decibelsOf(trial), 0);

/** The best set-ups, as many as there are colours. One level of noise makes no curve, and the table says it all. */
function curves(set: TrialSet): Content {
  const all = rowsOf(set).map((row) => row.toSorted((a, b) => a.noise.value - b.noise.value));
  const best = all.toSorted((a, b) => total(b) - total(a)).slice(0, COLOURS);
  // In the table's order, so that a set-up has one colour throughout the page.
  const rows = all.filter((row) => best.includes(row));
  const [first] = set.trials;
  const x = rows[0].map(({ noise }) => noise.value);
  if (x.length < 2) return undefined;
  const oneBank = set.trials.every((trial) => bankLabel(trial) === bankLabel(first));
  const plot = (title: string, label: string, figureOf: (trial: Trial) => number): Content =>
    linePlot({
      title,
      note: rows.length < all.length ? `the best ${rows.length} of ${all.length}` : undefined,
      height: 240,
      x: {
        label: first.noise.unit === 'sigma' ? 'sigma of the noise' : 'SNR before (dB)',
        ticks: x.length <= 8 ? x : undefined,
      },
      y: { label },
      series: rows.map((row) => ({
        label: oneBank ? row[0].method : `${row[0].method}, ${bankLabel(row[0])}`,
        x,
        y: row.map(figureOf),
        mark: true,
      })),
    });
  const metric = metricOf(first);
  return grid([
    plot(`${metric} after denoising`, `${metric} (dB)`, decibelsOf),
    first.ssim === undefined
      ? plot('Improvement', 'gain (dB)', (trial) => decibelsOf(trial) - decibelsOf(trial.noisy))
      : plot('Structural similarity', 'SSIM', (trial) => trial.ssim as number),
  ]);
}

function bestSection({ trial, clean, noisy, denoised, peak, rate, audible, cropped }: BestTrial): Content {
  const scored = (scores: Scores): string => `${fixed(decibelsOf(scores), 2)} dB`;
  const views: View[] = [
    { title: 'Clean', channels: clean },
    { title: 'Before', note: scored(trial.noisy), channels: noisy },
    { title: 'After', note: scored(trial), channels: denoised },
    differenceOf('Residual', noisy, denoised),
  ];
  const words = paragraph(
    `This is ${trial.method} on ${bankLabel(trial)}, the best at ${noiseLabel(trial.noise)}. `,
    cropped && 'Only the middle of the file is shown. ',
    'The residual is what was taken away: the less of the signal it holds, the better.',
  );
  if (clean[0].shape.length > 1) return [pictures(views, peak, 2), words];
  return [audible && isPlayable(rate) ? players(views, rate, 2) : waveforms(views, rate), words];
}

const captionOf = ({ trials }: TrialSet): string => `${metricOf(trials[0])} in dB after denoising`;

function sectionOf(set: TrialSet): Content {
  const { name, file, best } = set;
  return section(
    set.files ? `The ${name}` : name,
    file && paragraph(describeSource(file.source, file.names, file.shape)),
    curves(set),
    table(...tableOf(set), { align: 'll', title: captionOf(set) }),
    best && bestSection(best),
  );
}

const CSV_COLUMNS =
  'file files sigma inputSnr transform filters first method psnr ssim snr noisyPsnr noisySsim noisySnr seconds';

function csvOf(sets: readonly TrialSet[]): string {
  const columns = CSV_COLUMNS.split(' ') as (keyof TrialRecord)[];
  const rows = recordsOf(sets).map((record) => columns.map((name) => record[name] ?? (name === 'file' ? 'mean' : '')));
  return formatCsv([columns, ...rows]);
}

/**
 * An experiment's tables and curves, and its best results to see or hear.
 *
 * @param experiment - From `runExperiment`.
 * @returns A report, which also has the results and their means as `csv`.
 * @example
 * const clean = Array.from({ length: 500 }, (_, i) => Math.sin(i / 20));
 * const { csv } = experimentReport(runExperiment([{ name: 'sine', clean }], { snr: 10, method: 'wiener' }));
 * csv.split('\n')[1].startsWith('sine,,,10,dtcwt'); // => true
 */
export function experimentReport({ sets, results, seed, estimated, noise }: Experiment): Report & { csv: string } {
  const means = meansOf(sets).filter(({ files }) => files !== 1);
  const text = [...sets, ...means]
    .map((set) => `${set.name}: ${captionOf(set)}\n${formatTable(...tableOf(set), 'll')}`)
    .join('\n\n');
  const heading = {
    kind: 'Denoising experiment',
    title: sets.length === 1 ? sets[0].name : `${sets.length} inputs`,
    lead:
      noise === 'real'
        ? 'Each noisy input is denoised, and scored against its clean twin.'
        : 'Noise is added to each clean input, and every set-up removes the same noise.',
  };
  const report = createReport(text, heading, () => [
    facts({
      noise,
      seed: noise === 'real' ? undefined : seed,
      sigma: estimated ? 'estimated' : 'known',
      trials: results.length,
    }),
    [...means, ...sets].map(sectionOf),
  ]);
  return { ...report, csv: csvOf([...sets, ...means]) };
}
