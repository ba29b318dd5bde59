/** The noise of a WAV that is too long to hold, or that can be read only once. */
import { statSync } from 'node:fs';
import type { Samples } from '../../core/signal.js';
import { estimateNoise, estimateNoiseByLevel } from '../../denoise/estimate.js';
import { openWav, type WavReader } from '../../formats/wav/read.js';
import { type Job, samplesOf } from './job.js';

/** The estimate listens to this much, from the first sound on. */
const SECONDS = 10;
const MOST_SAMPLES = 2 ** 23;
const SILENCE_BLOCK = 2 ** 14;

type Blocks = AsyncIterator<Samples[]>;

/** Blocks that were read ahead, to be played again. Digital silence at the start is only counted. */
class Replay {
  private silence = 0;
  private readonly held: Samples[][] = [];

  constructor(
    private readonly blocks: Blocks,
    private readonly channels: number,
  ) {}

  async next(): Promise<IteratorResult<Samples[]>> {
    const result = await this.blocks.next();
    if (result.done) return result;
    if (this.held.length === 0 && firstSound(result.value) === Infinity) this.silence += result.value[0].length;
    else this.held.push(result.value.map((data) => data.slice()));
    return result;
  }

  async *all(): AsyncGenerator<Samples[]> {
    for (; this.silence > 0; this.silence -= SILENCE_BLOCK)
      yield new Array(this.channels).fill(new Float64Array(Math.min(this.silence, SILENCE_BLOCK)));
    yield* this.held.splice(0);
    yield* { [Symbol.asyncIterator]: () => this.blocks };
  }
}

function firstSound(block: readonly Samples[]): number {
  const firsts = block.map((data) => data.findIndex((value) => value !== 0));
  return Math.min(...firsts.filter((index) => index >= 0));
}

/** `count` frames from frame `from`, or with none from the first sound. `seen` is how many frames were read. */
async function excerpt(
  blocks: Blocks,
  channels: number,
  count: number,
  from?: number,
): Promise<{ samples: Float64Array[]; seen: number }> {
  const pieces: Samples[][] = [];
  let start = from ?? Infinity;
  let seen = 0;
  while (seen < start + count) {
    const { done, value: block } = await blocks.next();
    if (done) break;
    if (start === Infinity) start = seen + firstSound(block);
    if (start < seen + block[0].length)
      pieces.push(block.map((data: Samples) => data.slice(Math.max(0, start - seen), start + count - seen)));
    seen += block[0].length;
  }
  const samples = Array.from({ length: channels }, (_, c) => {
    const all = new Float64Array(pieces.reduce((sum, piece) => sum + piece[c].length, 0));
    let at = 0;
    for (const piece of pieces) {
      all.set(piece[c], at);
      at += piece[c].length;
    }
    return all;
  });
  return { samples, seen };
}

async function measure(blocks: Blocks, reader: WavReader, { quiet, options }: Job): Promise<(number | number[])[]> {
  const { rate } = reader.source;
  const channels = reader.names.length;
  if (quiet === undefined) {
    const { samples } = await excerpt(blocks, channels, Math.ceil(Math.min(SECONDS * rate, MOST_SAMPLES / channels)));
    return samples.map((data) => (data.length > 0 ? estimateNoise(data) : 0));
  }
  const [from, to] = samplesOf(quiet, rate, reader.frames);
  const { samples, seen } = await excerpt(blocks, channels, Math.max(1, to - from), from);
  samplesOf(quiet, rate, seen);
  return samples.map((data) => estimateNoiseByLevel(data, options));
}

/** The sigma of each channel, and the reader's blocks from the start. */
export async function noiseOfWav(
  reader: WavReader,
  job: Job,
): Promise<{ sigmas: (number | number[])[]; blocks: AsyncIterable<Samples[]> }> {
  const { sigma } = job.options;
  if (sigma !== undefined) return { sigmas: reader.names.map(() => sigma), blocks: reader };
  const standard = job.input === '-' || /^\/(dev|proc)\//.test(job.input);
  if (standard || !statSync(job.input).isFile()) {
    const replay = new Replay(reader[Symbol.asyncIterator](), reader.names.length);
    return { sigmas: await measure(replay, reader, job), blocks: replay.all() };
  }
  const ahead = await openWav(job.input, job.read);
  return { sigmas: await measure(ahead[Symbol.asyncIterator](), reader, job).finally(ahead.close), blocks: reader };
}
