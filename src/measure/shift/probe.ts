/**
 * The signal that is shifted. It is one period of a periodic signal, so that a shift moves all of it and no end
 * stays behind to pass for aliasing.
 */

import { DualtreeError } from '../../core/errors.js';
import type { Signal } from '../../core/signal.js';
import { formatShape, sizeOf, toTriple } from '../../core/signal.js';
import type { FilterBank } from '../../filters/bank.js';
import { poleRadius } from '../../filters/properties/trees.js';
import { peakOf } from '../../numeric/norms.js';
import type { Settings } from '../../transform/settings.js';
import { combinations, readBox } from './grid.js';

/** The part of an input that was measured. Each array has an entry for each axis. */
export interface Excerpt {
  start: number[];
  shape: number[];
  /** The samples at each end that were shifted along with the rest, but left out of the aliasing. */
  margin: number[];
}

export interface Probe {
  data: Float64Array;
  shape: number[];
  margin: number[];
}

/** By the number of axes. A level takes 2^(level * axes) transforms, which sets the limits. */
const LIMITS = [
  { defaultLevels: 5, maxLevels: 10, side: 2 ** 18, work: 2 ** 25 },
  { defaultLevels: 3, maxLevels: 5, side: 224, work: 6 * 2 ** 20 },
  { defaultLevels: 2, maxLevels: 3, side: 64, work: 2 ** 25 },
];
/** In steps of the last level: the shortest excerpt, and the widest margin. */
const LEAST_STEPS = 4;
const MARGIN_STEPS = 32;
/** An allpass's response counts as over once it has fallen to this. */
const FADED = 1e-7;

export const LONGEST_EXCERPT = LIMITS[0].side;

/** An axis of length 1, as in a one-row image, has nothing to shift. */
export const longAxes = (shape: readonly number[]): number[] => shape.filter((length) => length > 1);

function levelsThatFit(shape: readonly number[]): number {
  const lengths = longAxes(shape);
  return lengths.length === 0 ? 0 : Math.floor(Math.log2(Math.min(...lengths) / LEAST_STEPS));
}

/** Without a shape, for the impulse. */
export function defaultShiftLevels(shape?: readonly number[]): number {
  if (!shape) return LIMITS[0].defaultLevels;
  const fit = levelsThatFit(shape);
  return fit < 1 ? 1 : Math.min(fit, LIMITS[longAxes(shape).length - 1].defaultLevels);
}

export function checkShiftLevels(levels: number, shape?: readonly number[]): void {
  const fit = shape ? levelsThatFit(shape) : Infinity;
  const axes = shape ? Math.max(1, longAxes(shape).length) : 1;
  const { maxLevels } = LIMITS[axes - 1];
  if (levels > maxLevels && fit >= maxLevels)
    throw new DualtreeError(
      `Level ${levels} has 2^${levels * axes} shifts to try. In ${axes}-D, shift invariance is measured at 1 to ${maxLevels} levels.`,
    );
  if (shape && levels > fit)
    throw new DualtreeError(
      `Level ${levels} needs ${LEAST_STEPS * 2 ** levels} samples along each axis, and the input has ${formatShape(shape)}. ` +
        (fit < 1 ? 'Give a longer input.' : `Ask for ${fit} at most, or give a longer input.`),
    );
}

/** How many samples of its input a bank's response lasts. */
function durationOf(bank: FilterBank): number {
  if (bank.kind === 'orthogonal-fir') return bank.lowpass.length;
  if ('analysis' in bank) return Math.max(bank.analysis.length, bank.synthesis.length);
  if (bank.kind === 'hilbert-pair') return Math.max(durationOf(bank.wss), durationOf(bank.hss));
  // The allpass of a half-sample symmetric bank runs at half the rate.
  const samplesPerPole = bank.kind === 'hss' ? 2 : 1;
  return Math.min(4096, Math.ceil((samplesPerPole * Math.log(FADED)) / Math.log(poleRadius(bank))) + 2 * bank.a.length);
}

/** An impulse, with room for all of its response at this level. */
export function impulseProbe({ filters, first }: Settings, level: number): Probe {
  const data = new Float64Array(2 ** level * 2 * Math.max(durationOf(filters), first ? durationOf(first) : 0));
  data[data.length / 2] = 1;
  return { data, shape: [data.length], margin: [0] };
}

/** The sum of squares about the mean. */
export function spreadOf(data: ArrayLike<number>, scale = 1): number {
  let [sum, squares] = [0, 0];
  for (let i = 0; i < data.length; i++) {
    const value = (data[i] - data[0]) / scale;
    sum += value;
    squares += value * value;
  }
  return squares - (sum * sum) / data.length;
}

/** Starts half an excerpt apart, and the last one that fits. */
function candidateStarts(length: number, size: number): number[] {
  const count = Math.ceil((2 * (length - size)) / size);
  return [...Array.from({ length: count }, (_, i) => (i * size) / 2), length - size];
}

/** Fades the outer half of each margin to the mean, so that the ends meet without a step. */
function fade({ data, shape, margin }: Probe): void {
  const mean = data.reduce((sum, value) => sum + value, 0) / data.length;
  const margins = toTriple(margin, 0);
  const [planes, rows, columns] = toTriple(shape, 1).map((length, axis) =>
    Float64Array.from({ length }, (_, i) => {
      const depth = (Math.min(i, length - 1 - i) + 0.5) / (margins[axis] / 2);
      return depth < 1 ? Math.sin((Math.PI / 2) * depth) ** 2 : 1;
    }),
  );
  let at = 0;
  for (const u of planes) {
    for (const v of rows) {
      for (let i = 0; i < columns.length; i++, at++) data[at] += (1 - u * v * columns[i]) * (mean - data[at]);
    }
  }
}

/** The part of a signal that varies most, of a size that can be measured in seconds, scaled to a peak near 1. */
export function excerptProbe(signal: Signal, levels: number): { probe: Probe; excerpt: Excerpt } {
  const lengths = longAxes(signal.shape);
  const { side, work } = LIMITS[lengths.length - 1];
  const step = 2 ** levels;
  const affordable = Math.max(LEAST_STEPS * step, Math.round(work ** (1 / lengths.length) / step));
  const shape = lengths.map((length) => step * Math.floor(Math.min(length, side, affordable) / step));
  const margin = shape.map((length) => Math.min(MARGIN_STEPS * step, Math.floor(length / 8)));

  const scale = peakOf(signal.data) || 1;
  const inner = shape.map((length, axis) => length - 2 * margin[axis]);
  const box = new Float64Array(sizeOf(inner));
  const starts = combinations(lengths.map((length, axis) => candidateStarts(length, shape[axis])));
  const spreads = starts.map((start) => {
    const corner = start.map((at, axis) => at + margin[axis]);
    return spreadOf(readBox(signal.data, lengths, corner, inner, box), scale);
  });
  const start = starts[spreads.reduce((best, spread, i) => (spread > spreads[best] ? i : best), 0)];

  const data = readBox(signal.data, lengths, start, shape, new Float64Array(sizeOf(shape))).map((v) => v / scale);
  const probe = { data, shape, margin };
  fade(probe);
  const onAllAxes = (values: number[], filler: number): number[] => {
    const rest = [...values];
    return signal.shape.map((length) => (length > 1 ? (rest.shift() as number) : filler));
  };
  return { probe, excerpt: { start: onAllAxes(start, 0), shape: onAllAxes(shape, 1), margin: onAllAxes(margin, 0) } };
}
