/** A CWT's magnitude over time and frequency, as a figure and as a page. */

import { checkNumber } from '../core/checks.js';
import { DualtreeError, quote } from '../core/errors.js';
import { counted, formatHertz, rounded } from '../core/format.js';
import { checkOptions } from '../core/options.js';
import { peakOf } from '../numeric/norms.js';
import { SOUND } from '../transform/continuous/scalogram.js';
import type { Scalogram } from '../transform/continuous/types.js';
import { type Content, Html, html } from './html.js';
import { significant } from './numbers.js';
import { section } from './page.js';
import { type Axis, type Scale, scaleOf } from './plot/axis.js';
import { down, frame } from './plot/frame.js';
import { colourKey, heatImage } from './plot/heat.js';
import { linePlot } from './plot/lines.js';
import { createReport, type Report } from './report.js';
import { noteName, ridgesOf } from './scalogram-ridges.js';
import { timeAxis } from './waveform.js';

export interface ScalogramReportOptions {
  /** Such as the file's name. */
  title?: string;
  /** A name for each scalogram. */
  names?: readonly string[];
  /** The decibels below the strongest magnitude that are shown. The default is 40. */
  range?: number;
}

/** More shows weaker detail, and blurs the strong lines, whose flanks it shows too. */
const RANGE_DB = 40;
const HEIGHT = 400;
const LINE_HEIGHT = 11;
const CONE_STYLE = /* @__PURE__ */ new Html('fill="#9aa3b2" fill-opacity=".4"');

export function checkRange(range: unknown = RANGE_DB): number {
  return checkNumber('range', range, { above: 0, max: 300 });
}

function isSound({ rate = 0 }: Scalogram): boolean {
  return rate >= SOUND.rate;
}

function spanAxis({ span, rate, shape }: Scalogram): Axis {
  return { ...timeAxis(shape[0], rate), domain: [span[0] / (rate ?? 1), span[1] / (rate ?? 1)] };
}

/** Whether the rows step down by one ratio, so that they can lie on a logarithmic axis. */
function isGeometric(frequencies: Float64Array): boolean {
  const ratio = frequencies[1] / frequencies[0];
  return (
    ratio < 1 && frequencies.every((frequency, row) => Math.abs((frequencies[0] * ratio ** row) / frequency - 1) < 1e-3)
  );
}

/** Round numbers: the sparsest series of them that has enough in the band. */
function logTicks([low, high]: readonly [number, number]): number[] {
  const decades = Array.from(
    { length: Math.ceil(Math.log10(high / low)) + 1 },
    (_, k) => 10 ** (Math.floor(Math.log10(low)) + k),
  );
  const series = [[1], [1, 2, 5], [1, 1.5, 2, 3, 4, 5, 7]].map((steps) =>
    decades.flatMap((decade) => steps.map((step) => step * decade)).filter((tick) => tick >= low && tick <= high),
  );
  return (
    series.find((ticks) => ticks.length >= 6) ??
    scaleOf({ label: '', domain: [low, high] }, [], 6).ticks.map(({ at }) => low + at * (high - low))
  );
}

/** The axis, and the place on it of each row. Rows that were chosen one by one each get an equal share. */
function frequencyScale({ frequencies, rate }: Scalogram): [Scale, (row: number) => number] {
  const rows = frequencies.length;
  const label = `frequency (${rate ? 'Hz' : 'cycles per sample'})`;
  const place = (row: number): number => 1 - (row + 0.5) / rows;
  if (!isGeometric(frequencies)) {
    const ticks = [...frequencies.keys()].filter((row) => row % Math.ceil(rows / 12) === 0);
    return [
      { label, place, ticks: ticks.map((row) => ({ at: place(row), text: significant(frequencies[row], 4) })) },
      place,
    ];
  }
  const half = Math.sqrt(frequencies[0] / frequencies[1]);
  const domain = [frequencies[rows - 1] / half, frequencies[0] * half] as const;
  return [scaleOf({ label, log: true, domain, ticks: logTicks(domain) }, [], 0), place];
}

/** Veils what the signal's ends bear on. */
function coneOutlines(scalogram: Scalogram, width: number, height: number): Content {
  const { cone, span, shape } = scalogram;
  const at = (sample: number): string =>
    (width * Math.min(1.1, Math.max(-0.1, (sample - span[0]) / (span[1] - span[0])))).toFixed(1);
  const middle = shape[0] / 2;
  return [0, shape[0]].map((end) => {
    const edge = Array.from(cone, (samples, row) => {
      const y = row === cone.length - 1 ? height : (height * (row && row + 0.5)) / cone.length;
      return `${at(end + Math.sign(middle - end) * Math.min(samples, middle))},${y.toFixed(1)}`;
    });
    return html`<path d="M${at(end)},0L${edge.join('L')}L${at(end)},${height}" ${CONE_STYLE}/>`;
  });
}

/** The names of the strongest notes, beside their rows. */
function noteLabels(scalogram: Scalogram, place: (row: number) => number): Content {
  const taken: number[] = [];
  return ridgesOf(scalogram).map(({ row, frequency }) => {
    const at = place(row);
    if (taken.some((other) => Math.abs(other - at) * HEIGHT < LINE_HEIGHT)) return undefined;
    taken.push(at);
    return html`<text x="100%" y="${down(at)}" dx="2" dy="3.5" style="font-size:10px">${noteName(frequency)}</text>`;
  });
}

export function scalogramPlot(scalogram: Scalogram, title = 'Continuous wavelet transform', range = RANGE_DB): Html {
  const { data, shape } = scalogram.magnitudes;
  const peak = peakOf(data);
  const levels = data.map((value) => Math.max(0, 1 + (20 * Math.log10(value / (peak || 1))) / range));
  const source = heatImage({ data: levels, shape });
  const [y, place] = frequencyScale(scalogram);
  const apart = !isGeometric(scalogram.frequencies);
  // The last column may reach past the end.
  const overhang = (shape[1] * scalogram.hop) / (scalogram.span[1] - scalogram.span[0]);
  return frame(
    { title, note: `${scalogram.wavelet} wavelet`, height: HEIGHT, rules: false },
    scaleOf(spanAxis(scalogram), [], 6),
    y,
    {
      curves: (width, height) =>
        html`<image${apart && html` class="pixels"`} width="${(width * overhang).toFixed(2)}" height="${height}" preserveAspectRatio="none" href="${source}"/>${coneOutlines(scalogram, width, height)}`,
      marks: [
        y.ticks.map(({ at }) => html`<line class="axis" x1="-4" y1="${down(at)}" y2="${down(at)}"/>`),
        isSound(scalogram) && noteLabels(scalogram, place),
      ],
      legend: [
        colourKey([`−${range} dB`, peak > 0 ? `0 dB, a magnitude of ${significant(peak)}` : 'all is zero']),
        { key: html`<rect width="16" height="10" ${CONE_STYLE}/>`, keyWidth: 16, label: 'affected by the ends' },
      ],
    },
  );
}

function waveformPlot(scalogram: Scalogram, title: string): Html {
  const { extremes, span, hop, rate = 1 } = scalogram;
  const columns = extremes.shape[1];
  const x = Float64Array.from({ length: columns }, (_, column) => (span[0] + (column + 0.5) * hop) / rate);
  const [low, y] = [extremes.data.subarray(0, columns), extremes.data.subarray(columns)];
  return linePlot({ title, height: 70, x: spanAxis(scalogram), y: { label: 'value' }, series: [{ x, y, low }] });
}

function describeGrid({ wavelet, frequencies, rate, span }: Scalogram): string {
  const sorted = frequencies.toSorted();
  const band = `${rounded(sorted[0])} to ${rounded(sorted[sorted.length - 1])} ${rate ? 'Hz' : 'cycles per sample'}`;
  const time = rate ? `${span.map((at) => rounded(at / rate, 6)).join(' to ')} s` : `samples ${span.join(' to ')}`;
  return `${wavelet} wavelet, ${counted(frequencies.length, 'row')} from ${band}, ${time}`;
}

function describeRidges(scalogram: Scalogram, name: string | undefined): string[] {
  const ridges = ridgesOf(scalogram)
    .sort((a, b) => a.frequency - b.frequency)
    .map(({ frequency }) => {
      const text = scalogram.rate ? formatHertz(Number(rounded(frequency, 3))) : rounded(frequency, 3);
      return isSound(scalogram) ? `${text} (${noteName(frequency)})` : text;
    });
  return ridges.length > 0 ? [`${name ? `${name}: s` : 'S'}trongest at ${ridges.join(', ')}`] : [];
}

/**
 * Scalograms with their axes, each under its waveform. The text lists the frequencies that stand out.
 *
 * @param scalograms One result of `scalogram`, or one for each channel.
 * @param options A title, the channels' names, and the range of the colours.
 * @throws DualtreeError If it is given anything else.
 * @example
 * const { channels, source } = await readSignals('samples/ecg.csv');
 * const report = scalogramReport(scalogram(channels[0], { rate: source.rate }), { title: 'ECG' });
 * report.figures().map((figure) => figure.title); // => [ 'Waveform', 'Scalogram: morse wavelet' ]
 */
export function scalogramReport(
  scalograms: Scalogram | readonly Scalogram[],
  options: ScalogramReportOptions = {},
): Report {
  checkOptions(options, ['title', 'names', 'range']);
  const all: readonly Scalogram[] = [scalograms].flat();
  if (all.length === 0 || !all.every((one) => one?.magnitudes && one.extremes))
    throw new DualtreeError(`Expected the result of scalogram, or a list of them, but got ${quote(scalograms)}.`);
  const { title = 'signal' } = options;
  const range = checkRange(options.range);
  const names = all.map((_, c) => options.names?.[c] ?? (all.length > 1 ? `channel ${c + 1}` : undefined));
  const lead = [describeGrid(all[0]), ...all.flatMap((one, c) => describeRidges(one, names[c]))].join('\n');
  return createReport(`${title}: ${lead}`, { kind: 'Scalogram', title, lead }, () =>
    all.map((one, c) => {
      const of = names[c] ? ` of ${names[c]}` : '';
      return section(
        names[c] ?? 'Time and frequency',
        waveformPlot(one, `Waveform${of}`),
        scalogramPlot(one, `Scalogram${of}`, range),
      );
    }),
  );
}

/** Figures one under another, as one SVG file. */
export function stackFigures(figures: readonly { svg: string }[]): string {
  let [width, height] = [0, 0];
  const placed = figures.map(({ svg }) => {
    const [wide, high] = (/viewBox="0 0 (\S+) (\S+)"/.exec(svg) ?? []).slice(1).map(Number);
    const group = `<g transform="translate(0,${height})">${svg}</g>`;
    [width, height] = [Math.max(width, wide), height + high];
    return group;
  });
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}><rect width="100%" height="100%" fill="#fff"/>\n${placed.join('')}</svg>\n`;
}
