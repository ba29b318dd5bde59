/** Shift invariance of several transforms, on a file or on an impulse. */
import { option } from '../../core/errors.js';
import { checkOptions, type JobOptions } from '../../core/options.js';
import type { Signal } from '../../core/signal.js';
import { READ_OPTIONS } from '../../formats/decode.js';
import type { ReadOptions } from '../../formats/types.js';
import { type BankListOptions, listSetups } from '../../measure/setups.js';
import { ALIASING_FLOOR_DB } from '../../measure/shift/level.js';
import { measureShiftInvariance } from '../../measure/shift/measure.js';
import { LONGEST_EXCERPT, spreadOf } from '../../measure/shift/probe.js';
import type { ShiftComparison, ShiftedFile } from '../../measure/shift-comparison.js';
import { Queue } from '../../stream/queue.js';
import { TRANSFORM_OPTIONS } from '../../transform/settings.js';
import { openAudio } from '../audio.js';
import { readSignals } from '../read.js';
import { readsInBlocks, watchedBlocks } from './blocks.js';

export interface ShiftFileOptions extends BankListOptions, ReadOptions, JobOptions {}

/** A plain DWT, the FIR dual tree and the IIR dual tree. */
const DEFAULT_BANKS = ['db4', 'qshift_b', 'hilbert4'];

interface Excerpted extends ShiftedFile {
  /** Of a long recording, only the stretch that varies most. */
  signal: Signal;
  /** Where that stretch starts. */
  offset: number;
  warnings: string[];
}

/** In constant memory. */
async function excerptOfAudio(input: string, { rate, signal }: ShiftFileOptions): Promise<Excerpted> {
  const reader = await openAudio(input, { rate });
  const queues = reader.names.map(() => new Queue(Float64Array, 0));
  let best: Pick<Excerpted, 'signal' | 'channel' | 'offset'> | undefined;
  let most = -Infinity;
  let offset = 0;
  const consider = (length: number): void => {
    for (const [channel, queue] of queues.entries()) {
      const stretch = queue.data.subarray(queue.origin, queue.origin + length);
      const variance = spreadOf(stretch) / length;
      if (!best || variance > most) {
        best = { signal: { data: stretch.slice(), shape: [length] }, channel, offset };
        most = variance;
      }
      queue.drop(length);
    }
    offset += length;
  };
  for await (const block of watchedBlocks(reader, { signal })) {
    for (const [c, queue] of queues.entries()) queue.append(block[c]);
    // The last stretch takes the remainder too, so that none is too short to measure.
    if (queues[0].length >= 2 * LONGEST_EXCERPT) consider(LONGEST_EXCERPT);
  }
  consider(queues[0].length);
  const { source, names } = reader;
  return {
    input,
    source,
    names,
    shape: [offset],
    warnings: [...reader.warnings],
    ...(best as NonNullable<typeof best>),
  };
}

async function excerptOf(input: string, options: ShiftFileOptions): Promise<Excerpted> {
  if (await readsInBlocks(input, options)) return excerptOfAudio(input, options);
  const { channels, source, warnings } = await readSignals(input, options);
  const spreads = channels.map(({ data }, c) => (source.kind === 'image' && c === source.alpha ? -1 : spreadOf(data)));
  const channel = spreads.reduce((best, spread, c) => (spread > spreads[best] ? c : best), 0);
  const signal = channels[channel];
  return {
    input,
    source,
    names: channels.map(({ name }) => name),
    shape: signal.shape,
    signal,
    channel,
    offset: 0,
    warnings,
  };
}

/**
 * `measureShiftInvariance` for several transforms, on the part of a file that varies most.
 *
 * @param input - A path, `-` for standard input, or undefined for an impulse.
 * @param options - `banks` (by default db4, qshift_b and hilbert4), and the transform's and the reader's options.
 * @throws DualtreeError if the file cannot be read or is too short for the levels.
 * @example
 * const { measurements } = await measureFileShifts('samples/ecg.csv', { levels: 3 });
 * measurements.map(({ result }) => result.filters); // => [ 'db4', 'qshift_b', 'hilbert4' ]
 */
export async function measureFileShifts(
  input: string | undefined,
  options: ShiftFileOptions = {},
): Promise<ShiftComparison> {
  checkOptions(options, ['banks', 'onProgress', 'signal', ...TRANSFORM_OPTIONS, ...READ_OPTIONS]);
  const setups = listSetups({ ...options, boundary: undefined, padding: undefined }, DEFAULT_BANKS);
  const excerpt = input === undefined ? undefined : await excerptOf(input, options);
  const { signal, offset = 0, warnings = [], ...file } = excerpt ?? {};
  for (const name of ['boundary', 'padding'] as const)
    if (options[name]) warnings.push(`${option(name)} is ignored: the measure leaves out the ends.`);
  if (signal?.data.every((value, _, [first]) => value === first))
    warnings.push('The input is constant, so no shift changes it, and the figures say nothing about the banks.');
  const measurements = setups.map((setup, i) => {
    options.signal?.throwIfAborted();
    const onProgress = (fraction: number): void => options.onProgress?.((i + fraction) / setups.length);
    const result = { ...measureShiftInvariance({ ...setup.options, onProgress }, signal), ...setup.names };
    if (result.excerpt) result.excerpt.start[0] += offset;
    warnings.push(...setup.warnings);
    return { options: setup.options, title: setup.title, result };
  });
  return { ...(excerpt && { file: file as ShiftedFile }), measurements, floorDb: ALIASING_FLOOR_DB, warnings };
}
