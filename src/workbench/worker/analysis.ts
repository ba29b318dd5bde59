/** The jobs of Explore: a signal's levels and its scalogram, and a picture's directions. */
import { createPlan, magnitude, mra, type Samples, type Signal, scalogram } from '../../index.js';
import type { Box, Span } from '../model/file.js';
import type { BankOptions } from '../model/settings.js';
import { blocksOf, cuttingForLevels } from './blocks.js';
import { columnsFor, type Envelope, fill, fillFromOverview, GRAIN, overviewFor } from './envelope.js';
import { held } from './held.js';

export interface Analysed {
  part: number;
  options: BankOptions & { levels: number };
}

/** Values from 0 to 255, row after row, for the page to colour. */
export interface Shades {
  data: Uint8ClampedArray;
  height: number;
  width: number;
}

/** The decibels below the strongest magnitude that a scalogram shows. */
const RANGE_DB = 50;

const signalOf = (part: number): Samples => held.keep('signal', part, () => held.planes(part)[0]);

/** Each level from the finest, and then the lowpass. */
function levelsIn({ part, options }: Analysed, [from, to]: Span): Samples[] {
  const { margin } = cuttingForLevels(options.levels, held.file.layout);
  const start = Math.max(0, margin * (Math.floor(from / margin) - 1));
  const { highpasses, lowpass } = mra(signalOf(part).subarray(start, to + margin), options);
  return [...highpasses, lowpass].map(({ data }) => data.subarray(from - start, to - start));
}

/** Each level over the whole signal: its envelope, and its sum of squares. */
function overviewsOf(request: Analysed): { envelope: Envelope; energy: number }[] {
  const { layout } = held.file;
  const { levels } = request.options;
  return held.keep('overviews', [request.part, request.options], () => {
    const overviews = Array.from({ length: levels + 1 }, () => ({ envelope: overviewFor(layout.width), energy: 0 }));
    for (const { core } of blocksOf(layout, cuttingForLevels(levels, layout)))
      for (const [j, data] of levelsIn(request, [core.left, core.left + core.width]).entries()) {
        fill(overviews[j].envelope, data, core.left);
        let energy = 0;
        for (let i = 0; i < data.length; i++) energy += data[i] * data[i];
        overviews[j].energy += energy;
      }
    return overviews;
  });
}

export function levels({ span, columns, ...request }: Analysed & { span: Span; columns: number }): Envelope[] {
  const { from, step, least } = columnsFor(span, columns);
  if (step < GRAIN)
    return levelsIn(request, [from, from + least.length * step]).map((data) =>
      fill(columnsFor(span, columns), data, from),
    );
  return overviewsOf(request).map(({ envelope }) => fillFromOverview(columnsFor(span, columns), envelope));
}

/** Each level's share of the energy in all of them. */
export function shares(request: Analysed): number[] {
  const energies = overviewsOf(request).map(({ energy }) => energy);
  const total = energies.reduce((sum, energy) => sum + energy);
  return energies.map((energy) => energy / (total || 1));
}

export interface Heat extends Shades {
  span: Span;
  /** Of the top row and of the bottom one. */
  frequencies: [number, number];
  rangeDb: number;
}

export function heat({ part, span: [from, to], columns }: { part: number; span: Span; columns: number }): Heat {
  const { rate } = held.file;
  // The longest wavelet that is shown is no longer than the span.
  const start = Math.max(0, 2 * from - to);
  const time = [(from - start) / (rate ?? 1), (to - start) / (rate ?? 1)] as const;
  const result = scalogram(signalOf(part).subarray(start, 2 * to - from), { rate, time, width: columns });
  const { magnitudes, frequencies, hop, span } = result;
  const [height, width] = magnitudes.shape;
  const peak = (magnitudes.data as Float64Array).reduce((most, value) => Math.max(most, value), Number.MIN_VALUE);
  const data = new Uint8ClampedArray(height * width);
  for (let i = 0; i < data.length; i++) data[i] = 255 * (1 + (20 * Math.log10(magnitudes.data[i] / peak)) / RANGE_DB);
  const first = start + span[0];
  const ends: Heat['frequencies'] = [frequencies[0], frequencies[height - 1]];
  return { data, height, width, span: [first, first + width * hop], frequencies: ends, rangeDb: RANGE_DB };
}

/** `[level][band]`, of the mean of the colours. */
function magnitudesOf({ part, options }: Analysed): Signal[][] {
  const { height, width } = held.file.layout;
  const planes = held.planes(part);
  const mean = planes[0].slice();
  for (const plane of planes.slice(1)) for (let i = 0; i < mean.length; i++) mean[i] += plane[i];
  const shape = [height, width];
  const { highpasses } = createPlan({ ...options, shape, precision: 'float32' }).forward({ data: mean, shape });
  return highpasses.map((bands) => bands.map(magnitude));
}

/** The root mean square under each pixel of a small picture of the box. */
function pooled({ data, shape: [rows, columns] }: Signal, box: Box, side: number): Signal {
  const { layout } = held.file;
  const [top, left] = [(box.top * rows) / layout.height, (box.left * columns) / layout.width].map(Math.floor);
  const tall = Math.min(rows - top, Math.ceil((box.height * rows) / layout.height));
  const wide = Math.min(columns - left, Math.ceil((box.width * columns) / layout.width));
  const step = Math.max(1, Math.floor(Math.max(tall, wide) / side));
  const [height, width] = [tall, wide].map((length) => Math.max(1, Math.floor(length / step)));
  const sums = new Float64Array(height * width);
  for (let y = 0; y < Math.min(tall, height * step); y++)
    for (let x = 0, at = Math.floor(y / step) * width, i = (top + y) * columns + left; x < width; x++, at++)
      for (const end = i + Math.min(step, wide); i < end; i++) sums[at] += data[i] * data[i];
  return { data: sums.map(Math.sqrt), shape: [height, width] };
}

/** The bands of a level share one scale, on which the square root lifts weak texture into view. */
export function directions({ box, side, ...request }: Analysed & { box: Box; side: number }): Shades[][] {
  return held
    .keep('magnitudes', request, () => magnitudesOf(request))
    .map((level) => {
      const bands = level.map((band) => pooled(band, box, side));
      const peak = Math.max(...bands.map(({ data }) => (data as Float64Array).reduce((a, b) => Math.max(a, b))));
      return bands.map(({ data, shape: [height, width] }) => ({
        data: new Uint8ClampedArray(data.map((value) => 255 * Math.sqrt(value / peak))),
        height,
        width,
      }));
    });
}
