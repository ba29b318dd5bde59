/** Any file of signals of one axis as blocks, with its length known beforehand. */
import { DualtreeError } from '../../core/errors.js';
import type { JobOptions } from '../../core/options.js';
import { formatShape, type Samples } from '../../core/signal.js';
import type { ReadOptions, Source } from '../../formats/types.js';
import { type AudioReader, openAudio } from '../audio.js';
import { readSignals } from '../read.js';
import { nameOf } from '../system-errors.js';
import { withScratch } from '../temporary.js';
import { writeWav } from '../wav.js';
import { readsInBlocks, watchedBlocks } from './blocks.js';

export interface LineBlocks {
  source: Source;
  names: readonly string[];
  length: number;
  blocks: AsyncIterable<Samples[]> | Iterable<Samples[]>;
  /** Complete once the blocks have been read. */
  warnings(): readonly string[];
}

type Use<T> = (input: LineBlocks) => Promise<T>;

/** The samples between two reports of progress. */
const BLOCK = 2 ** 16;

async function withWhole<T>(path: string, options: ReadOptions, use: Use<T>): Promise<T> {
  const { channels, source, warnings } = await readSignals(path, options);
  const { shape } = channels[0];
  if (shape.length > 1)
    throw new DualtreeError(
      `${nameOf(path)} has shape ${formatShape(shape)}, and a scalogram is of a signal of one axis. Give audio, a table, or one row of an array.`,
    );
  const [length] = shape;
  const blocks = Array.from({ length: Math.ceil(length / BLOCK) }, (_, k) =>
    channels.map(({ data }) => data.subarray(k * BLOCK, (k + 1) * BLOCK)),
  );
  return use({ source, names: channels.map(({ name }) => name), length, blocks, warnings: () => warnings });
}

async function withAudio<T>(path: string, options: ReadOptions, use: (reader: AudioReader) => Promise<T>): Promise<T> {
  const reader = await openAudio(path, { rate: options.rate, precision: options.precision });
  return use(reader).finally(reader.close);
}

/** Compressed audio is decoded once more to count it, and a pipe of unknown length goes by way of a temporary file. */
export async function withLineBlocks<T>(path: string, options: ReadOptions & JobOptions, use: Use<T>): Promise<T> {
  if (!(await readsInBlocks(path, options))) return withWhole(path, options, use);
  return withAudio(path, options, async (reader) => {
    const { source, names, frames } = reader;
    const known = (blocks: AudioReader, length: number): Promise<T> =>
      use({ source, names, length, blocks, warnings: () => reader.warnings });
    // A pipe's header may promise more than comes.
    if (frames !== undefined && reader.repeatable) return known(reader, frames);
    let length = 0;
    async function* counting(): AsyncGenerator<Samples[]> {
      for await (const block of watchedBlocks(reader, { signal: options.signal })) {
        length += block[0].length;
        yield block;
      }
    }
    if (reader.repeatable) {
      for await (const _ of counting());
      return withAudio(path, options, (again) => known(again, length));
    }
    return withScratch(async (file) => {
      await writeWav(file, { source: { ...source, format: 'wav' }, channels: names.length }, counting());
      return withAudio(file, options, (again) => known(again, length));
    });
  });
}
