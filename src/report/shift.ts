/** The report of `dualtree shift`. */
import { inputName } from '../core/format.js';
import { formatTable } from '../core/text.js';
import { describeSource } from '../formats/describe.js';
import { ALIASING_FLOOR_DB } from '../measure/shift/level.js';
import type { ShiftInvariance } from '../measure/shift/measure.js';
import type { Excerpt } from '../measure/shift/probe.js';
import type { ShiftComparison } from '../measure/shift-comparison.js';
import { bandNames } from './bands.js';
import { withHyphens } from './numbers.js';
import { createReport, type Report } from './report.js';
import { stepPlots } from './steps.js';
import { COLOURS } from './style.js';
import {
  type Axis,
  type Content,
  fixed,
  grid,
  type Html,
  linePlot,
  paragraph,
  percent,
  section,
  significant,
  table,
} from './toolkit.js';

type Measured = ShiftComparison['measurements'][number];

const MOST_STEP_PLOTS = 6;
const MOST_COLUMNS = 3;
/** A smaller variation is rounding. */
const LEAST_VARIATION = 1e-9;

const decibels = (value: number): string => (value > ALIASING_FLOOR_DB ? fixed(value, 1) : 'none');
const variation = (share: number): string => percent(share, 3);
const levelsOf = ([{ result }]: readonly Measured[]): number[] => result.aliasingDb.map((_, j) => j + 1);

function levelPlot(
  all: readonly Measured[],
  title: string,
  y: Axis,
  values: (result: ShiftInvariance) => number[],
): Html {
  const x = levelsOf(all);
  return linePlot({
    title,
    note: 'lower is better',
    height: 220,
    x: { label: 'level', domain: [0.7, x.length + 0.3], ticks: x },
    y,
    series: all.slice(0, COLOURS).map(({ title: label, result }) => ({ label, x, y: values(result), mark: true })),
  });
}

function levelPlots(all: readonly Measured[]): Html {
  return grid([
    levelPlot(all, 'Aliasing', { label: 'aliasing (dB)' }, ({ aliasingDb }) =>
      aliasingDb.map((value) => (value > ALIASING_FLOOR_DB ? value : Number.NaN)),
    ),
    levelPlot(
      all,
      'Energy variation',
      { label: 'range over mean (%)', log: true, format: (value) => significant(value) },
      ({ energyVariation }) => energyVariation.map((share) => (share > LEAST_VARIATION ? 100 * share : Number.NaN)),
    ),
  ]);
}

/** A few transforms make columns, which fit a phone. Many make rows. */
function levelTables(all: readonly Measured[]): Content {
  const [levels, titles] = [levelsOf(all), all.map(({ title }) => title)];
  const isFew = all.length <= MOST_COLUMNS;
  const tableOf = (title: string, cells: string[][]): Html => {
    const header = isFew ? ['level', ...titles] : ['transform', ...levels.map((level) => `level\u00a0${level}`)];
    const rows = isFew
      ? levels.map((level, j) => [level, ...cells.map((column) => column[j])])
      : cells.map((row, i) => [titles[i], ...row]);
    return table(header, rows, { title });
  };
  const aliasing = all.map(({ result }) => result.aliasingDb.map(decibels));
  const energy = all.map(({ result }) => result.energyVariation.map(variation));
  return grid([tableOf('Aliasing (dB)', aliasing), tableOf('Energy variation', energy)], isFew ? 2 : 1);
}

function bandTables({ title, result }: Measured): Content {
  const { transform, bandAliasingDb = [], bandEnergyVariation = [] } = result;
  const header = ['level', ...bandNames(transform, 2)];
  const rows = (values: number[][], format: (value: number) => string): Content[][] =>
    values.map((bands, j) => [j + 1, ...bands.map(format)]);
  return grid([
    table(header, rows(bandAliasingDb, decibels), { title: `${title}: aliasing (dB)` }),
    table(
      header,
      rows(bandEnergyVariation, (share) => percent(share, 2)),
      { title: `${title}: energy variation` },
    ),
  ]);
}

function sections(all: readonly Measured[]): Content {
  const firstOnly = (count: number): Content => all.length > count && ` The plots show the first ${count} transforms.`;
  return [
    section(
      'By level',
      paragraph(
        'The input is shifted, rebuilt from one level alone, and shifted back. Aliasing is the energy that changes with ',
        "the shift, over the energy that does not. Energy variation is the range of the level's coefficient energy, over ",
        'its mean. A level that has none has no point in the plot.',
        firstOnly(COLOURS),
      ),
      levelPlots(all),
      levelTables(all),
    ),
    all[0].result.bandAliasingDb &&
      section(
        'By band',
        paragraph('Each band responds to stripes at one angle, anticlockwise from the horizontal.'),
        all.map(bandTables),
      ),
    section(
      'A shifted step',
      paragraph(
        'A step at 16 neighbouring positions, rebuilt from each level alone. Where a transform is shift invariant, the ',
        '16 traces of a level are one shape that slides along.',
        firstOnly(MOST_STEP_PLOTS),
      ),
      grid(stepPlots(all.slice(0, MOST_STEP_PLOTS)), all.length % 3 === 0 || all.length > 4 ? 3 : 2),
    ),
  ];
}

function describeExcerpt({ start, shape, margin }: Excerpt, rate: number | undefined): string {
  const ends = start.map((at, axis) => [at + margin[axis], at + shape[axis] - margin[axis] - 1]);
  const spans = ends.map((span) => span.map((index) => index.toLocaleString('en-US')).join(' to '));
  if (spans.length > 1)
    return spans.map((span, axis) => `${['slices', 'rows', 'columns'].at(axis - spans.length)} ${span}`).join(', ');
  return `samples ${spans[0]}${rate ? ` (${ends[0].map((index) => (index / rate).toFixed(2)).join(' to ')} s)` : ''}`;
}

function describeShifted({ file, measurements: [{ result }] }: ShiftComparison): string {
  if (!file || !result.excerpt) return 'one sample of 1 among zeros, far from the ends';
  const { source, names, shape, channel } = file;
  const of = names.length > 1 ? ` of ${names[channel]}, the channel that varies most` : '';
  return `${describeSource(source, names, shape)}\nmeasured on ${describeExcerpt(result.excerpt, source.rate)}${of}`;
}

function textTables(all: readonly Measured[]): string[] {
  const levels = levelsOf(all).map((level) => `level ${level}`);
  const aliasing = all.map(({ title, result }) => [title, ...result.aliasingDb.map(decibels)]);
  const energy = all.map(({ title, result }) => [title, ...result.energyVariation.map(variation)]);
  const byBand = all.flatMap(({ title, result: { transform, bandAliasingDb } }) => {
    const rows = bandAliasingDb?.map((bands, j) => [j + 1, ...bands.map(decibels)]);
    return rows
      ? [`Aliasing in dB by band: ${title}\n${formatTable(['level', ...bandNames(transform, 2)], rows)}`]
      : [];
  });
  const tables = [
    formatTable(['aliasing in dB (lower is better)', ...levels], aliasing),
    formatTable(['variation of energy with shift', ...levels], energy),
    ...byBand,
  ];
  return tables.map(withHyphens);
}

/**
 * Aliasing and the variation of energy by level, and a shifted step through each transform.
 *
 * @param comparison - From `measureFileShifts`.
 * @example
 * const report = shiftReport(await measureFileShifts(undefined, { banks: ['qshift_b'] }));
 * report.figures().length; // => 3
 */
export function shiftReport(comparison: ShiftComparison): Report {
  const { file, measurements } = comparison;
  const [title, lead] = [file ? inputName(file.input) : 'An impulse', describeShifted(comparison)];
  const text = [`${title}: ${lead}`, ...textTables(measurements)].join('\n\n');
  return createReport(text, { kind: 'Shift invariance', title, lead }, () => sections(measurements));
}
