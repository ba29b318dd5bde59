/** The one signal of a file that `shift` measures. */

import type { Signal } from '../../core/signal.js';
import type { ReadOptions, Source } from '../../formats/types.js';
import { isWav, openWav } from '../../formats/wav/read.js';
import { readSignals } from '../../io/read.js';
import { LONGEST_EXCERPT, spreadOf } from '../../measure/shift/probe.js';
import { Queue } from '../../stream/queue.js';
import { warn } from '../common/terminal.js';
import { blocksOf } from './wav-blocks.js';

export interface Subject {
  source: Source;
  names: readonly string[];
  /** Of the whole input. */
  shape: readonly number[];
  /** The channel that varies most. Of a long recording, only the stretch that does. */
  signal: Signal;
  channel: number;
  /** Where the stretch starts. */
  offset: number;
}

/** In constant memory. */
async function fromWav(input: string, { rate }: ReadOptions): Promise<Subject> {
  const wav = await openWav(input, { rate });
  const queues = wav.names.map(() => new Queue(Float64Array, 0));
  let best: Pick<Subject, 'signal' | 'channel' | 'offset'> | undefined;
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
  for await (const block of blocksOf(wav, 'reading')) {
    for (const [c, queue] of queues.entries()) queue.append(block[c]);
    // The last stretch takes the remainder too, so that none is too short to measure.
    if (queues[0].length >= 2 * LONGEST_EXCERPT) consider(LONGEST_EXCERPT);
  }
  consider(queues[0].length);
  return { source: wav.source, names: wav.names, shape: [offset], ...(best as NonNullable<typeof best>) };
}

export async function readLiveliest(input: string, options: ReadOptions): Promise<Subject> {
  if (await isWav(input)) return fromWav(input, options);
  const { channels, source, warnings } = await readSignals(input, options);
  warn(...warnings);
  const spreads = channels.map(({ data }, c) => (source.kind === 'image' && c === source.alpha ? -1 : spreadOf(data)));
  const channel = spreads.reduce((best, spread, c) => (spread > spreads[best] ? c : best), 0);
  const signal = channels[channel];
  return { source, names: channels.map(({ name }) => name), shape: signal.shape, signal, channel, offset: 0 };
}
