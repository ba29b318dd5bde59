/** The measurements of `shift`, and what it prints of them. */

import { describeSource } from '../../formats/describe.js';
import { ALIASING_FLOOR_DB } from '../../measure/shift/level.js';
import { measureShiftInvariance, type ShiftInvariance } from '../../measure/shift/measure.js';
import type { Excerpt } from '../../measure/shift/probe.js';
import { bandNames } from '../../report/band-names.js';
import { formatTable, startProgress } from '../common/terminal.js';
import type { Subject } from './liveliest.js';
import type { Setup } from './setups.js';

/** A plain DWT, the FIR dual tree and the IIR dual tree. */
export const THREE_WAYS = ['db4', 'qshift_b', 'hilbert4'];

export interface Measurement extends Setup {
  result: ShiftInvariance;
}

/** Without a subject, on an impulse. An excerpt counts from the start of the file. */
export function measureAll(setups: readonly Setup[], subject?: Subject): Measurement[] {
  const progress = startProgress('shifting');
  const measurements = setups.map((setup, i) => {
    const onProgress = (fraction: number): void => progress.update((i + fraction) / setups.length, setup.title);
    const result = { ...measureShiftInvariance({ ...setup.options, onProgress }, subject?.signal), ...setup.names };
    if (result.excerpt && subject) result.excerpt.start[0] += subject.offset;
    return { ...setup, result };
  });
  progress.done();
  return measurements;
}

function describeExcerpt({ start, shape, margin }: Excerpt, rate: number | undefined): string {
  const ends = start.map((at, axis) => [at + margin[axis], at + shape[axis] - margin[axis] - 1]);
  const spans = ends.map((span) => span.map((index) => index.toLocaleString('en-US')).join(' to '));
  if (spans.length > 1)
    return spans.map((span, axis) => `${['slices', 'rows', 'columns'].at(axis - spans.length)} ${span}`).join(', ');
  return `samples ${spans[0]}${rate ? ` (${ends[0].map((index) => (index / rate).toFixed(2)).join(' to ')} s)` : ''}`;
}

/** What was shifted, in words. */
export function describeSubject(subject: Subject | undefined, [{ result }]: readonly Measurement[]): string {
  if (!subject || !result.excerpt) return 'one sample of 1 among zeros, far from the ends';
  const { source, names, shape, channel } = subject;
  const of = names.length > 1 ? ` of ${names[channel]}, the channel that varies most` : '';
  return `${describeSource(source, names, shape)}\nmeasured on ${describeExcerpt(result.excerpt, source.rate)}${of}`;
}

const decibels = (value: number): string => (value > ALIASING_FLOOR_DB ? value.toFixed(1) : 'none');
const percent = (share: number): string => `${(100 * share).toFixed(3)}%`;

function bandTable({ title, result }: Measurement): string[] {
  const { transform, bandAliasingDb } = result;
  if (!bandAliasingDb) return [];
  const rows = bandAliasingDb.map((bands, j) => [j + 1, ...bands.map(decibels)]);
  return [`Aliasing in dB by band: ${title}\n${formatTable(['level', ...bandNames(transform, 2)], rows)}`];
}

export function shiftTables(all: readonly Measurement[]): string {
  const levels = all[0].result.aliasingDb.map((_, j) => `level ${j + 1}`);
  const aliasing = all.map(({ title, result }) => [title, ...result.aliasingDb.map(decibels)]);
  const energy = all.map(({ title, result }) => [title, ...result.energyVariation.map(percent)]);
  return [
    formatTable(['aliasing in dB (lower is better)', ...levels], aliasing),
    formatTable(['variation of energy with shift', ...levels], energy),
    ...all.flatMap(bandTable),
  ].join('\n\n');
}
