/** The page of a denoising experiment: curves and a table for each file and mean, and the best result to see or hear. */

import type { Signal } from '../core/signal.js';
import {
  bankLabel,
  decibelsOf,
  type Exhibit,
  metricOf,
  noiseLabel,
  rowsOf,
  type Scores,
  type Series,
  type Trial,
  tableOf,
} from '../experiment/trials.js';
import { peakOf } from '../numeric/norms.js';
import { COLOURS } from './style.js';
import {
  audioPlayer,
  type Content,
  facts,
  fixed,
  grid,
  linePlot,
  page,
  paragraph,
  picture,
  section,
  table,
  tiles,
} from './toolkit.js';

/** A browser plays nothing slower. */
const LOWEST_RATE = 3000;

const total = (row: readonly Trial[]): number => row.reduce((sum, trial) => sum + decibelsOf(trial), 0);

/** The best set-ups, as many as there are colours. */
function curves(series: Series): Content {
  const all = rowsOf(series).map((row) => row.toSorted((a, b) => a.noise.value - b.noise.value));
  const best = all.toSorted((a, b) => total(b) - total(a)).slice(0, COLOURS);
  // In the table's order, so that a set-up has one colour throughout the page.
  const rows = all.filter((row) => best.includes(row));
  const [first] = series.trials;
  const x = rows[0].map(({ noise }) => noise.value);
  const oneBank = series.trials.every((trial) => bankLabel(trial) === bankLabel(first));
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

interface View {
  title: string;
  note?: string;
  channels: readonly Signal[];
}

function mapped(channels: readonly Signal[], change: (value: number, c: number, i: number) => number): Signal[] {
  return channels.map(({ data, shape }, c) => ({ data: data.map((value, i) => change(value, c, i)), shape }));
}

function viewsOf({ trial, clean, noisy, denoised }: Exhibit): View[] {
  const scored = (scores: Scores): string => `${fixed(decibelsOf(scores), 2)} dB`;
  return [
    { title: 'Clean', channels: clean },
    { title: 'Before', note: scored(trial.noisy), channels: noisy },
    { title: 'After', note: scored(trial), channels: denoised },
    {
      title: 'Residual',
      note: 'before less after',
      channels: mapped(noisy, (value, c, i) => value - denoised[c].data[i]),
    },
  ];
}

async function pictures(views: readonly View[], peak: number | undefined): Promise<Content> {
  const { data } = views[0].channels[0];
  const black = peak === undefined ? data.toSorted()[0] : 0;
  const white = peak ?? (peakOf(data.map((value) => value - black)) || 1);
  const shown = views.map(({ title, note, channels }) => {
    const offset = title === 'Residual' ? white / 2 : -black;
    // JPEG would smooth the very noise that is on show.
    return picture(
      mapped(channels, (value) => value + offset),
      { title, note, white, format: 'png' },
    );
  });
  return tiles(await Promise.all(shown), 2);
}

function players(views: readonly View[], rate: number): Content {
  // One gain for all four, so that none clips and they can be compared.
  const gain = 1 / Math.max(1, ...views.flatMap(({ channels }) => channels.map(({ data }) => peakOf(data))));
  return grid(
    views.map(({ title, note, channels }) =>
      audioPlayer(
        mapped(channels, (value) => gain * value).map(({ data }) => data),
        { title, note, rate },
      ),
    ),
  );
}

function waveforms(views: readonly View[], rate: number | undefined): Content {
  const x = Float64Array.from(views[0].channels[0].data, (_, i) => i / (rate ?? 1));
  const plots = views.map(({ title, note, channels: [{ data }] }) =>
    linePlot({
      title,
      note,
      height: 140,
      x: { label: rate ? 'time (s)' : 'sample' },
      y: { label: 'value' },
      series: [{ x, y: data, stroke: 'thin' }],
    }),
  );
  return grid(plots);
}

async function exhibited(exhibit: Exhibit): Promise<Content> {
  const { trial, clean, peak, rate, audible, cropped } = exhibit;
  const views = viewsOf(exhibit);
  const words = paragraph(
    `This is ${trial.method} on ${bankLabel(trial)}, the best at ${noiseLabel(trial.noise)}. `,
    cropped && 'Only the middle of the file is shown. ',
    'The residual is what was taken away: the less of the signal it holds, the better.',
  );
  if (clean[0].shape.length > 1) return [await pictures(views, peak), words];
  return [audible && rate && rate >= LOWEST_RATE ? players(views, rate) : waveforms(views, rate), words];
}

async function sectionOf(series: Series): Promise<Content> {
  const { name, description, exhibit, trials } = series;
  return section(
    series.files ? `The ${name}` : name,
    description && paragraph(description),
    curves(series),
    table(...tableOf(series), { align: 'll', title: `${metricOf(trials[0])} in dB after denoising` }),
    exhibit && (await exhibited(exhibit)),
  );
}

export async function experimentReport(
  files: readonly Series[],
  means: readonly Series[],
  { seed, estimate }: { seed: number; estimate: boolean },
): Promise<string> {
  const sections: Content[] = [];
  for (const series of [...means, ...files]) sections.push(await sectionOf(series));
  return page(
    {
      kind: 'Denoising experiment',
      title: files.length === 1 ? files[0].name : `${files.length} inputs`,
      lead: 'White Gaussian noise is added to each clean input, and every set-up removes the same noise.',
    },
    facts({
      seed,
      sigma: estimate ? 'estimated' : 'known',
      trials: files.reduce((sum, { trials }) => sum + trials.length, 0),
    }),
    sections,
  );
}
