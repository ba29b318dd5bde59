/** What the jobs share that go through audio block by block. */

import type { JobOptions } from '../../core/options.js';
import type { Samples } from '../../core/signal.js';
import { READ_OPTIONS } from '../../formats/decode.js';
import type { ReadOptions, Source } from '../../formats/types.js';
import { defaultLevels } from '../../transform/settings.js';
import { type AudioReader, isAudio } from '../audio.js';
import { refuseTerminal } from '../targets.js';

/** Whether an input can be read in blocks. The reader of whole files warns of options that audio has no use for. */
export async function readsInBlocks(path: string, options: ReadOptions): Promise<boolean> {
  const unused = (name: string): boolean =>
    name !== 'rate' && name !== 'precision' && options[name as keyof ReadOptions] !== undefined;
  return !READ_OPTIONS.some(unused) && Number.isInteger(options.rate ?? 0) && isAudio(path);
}

/** A reader's blocks, with progress on the way. They end early, with an error, if the job is aborted. */
export async function* watchedBlocks(
  reader: AudioReader,
  { onProgress, signal }: JobOptions,
): AsyncGenerator<Samples[], void> {
  const total = reader.expectedFrames;
  let done = 0;
  for await (const block of reader) {
    signal?.throwIfAborted();
    done += block[0].length;
    onProgress?.(total ? Math.min(1, done / total) : 0, done / reader.source.rate);
    yield block;
  }
}

/** The same blocks again from the start, after `enough` has seen as many as it needs, and their length. */
export async function readAhead(
  blocks: AsyncGenerator<Samples[], void>,
  enough: (length: number) => boolean,
): Promise<{ length: number; blocks: AsyncGenerator<Samples[], void> }> {
  const head: Samples[][] = [];
  let length = 0;
  while (!enough(length)) {
    const { done, value } = await blocks.next();
    if (done) break;
    head.push(value.map((samples) => samples.slice()));
    length += value[0].length;
  }
  async function* again(): AsyncGenerator<Samples[], void> {
    yield* head.splice(0);
    yield* blocks;
  }
  return { length, blocks: again() };
}

/**
 * The default number of levels stops growing after a few thousand samples. Reading that far gives even a pipe of
 * unknown length the levels of the batch transform.
 */
export function readOpening(blocks: AsyncGenerator<Samples[], void>): ReturnType<typeof readAhead> {
  const most = defaultLevels([Number.MAX_SAFE_INTEGER]);
  return readAhead(blocks, (length) => length > 0 && defaultLevels([length]) === most);
}

/** Only a table is text. */
export function checkNotTerminal(output: string, { kind }: Source): void {
  if (kind !== 'table') refuseTerminal(output);
}

/** The same blocks, each shown to `see` on its way. */
export async function* tapped(
  blocks: AsyncIterable<Samples[]>,
  see: (block: Samples[]) => void,
): AsyncGenerator<Samples[], void> {
  for await (const block of blocks) {
    see(block);
    yield block;
  }
}
