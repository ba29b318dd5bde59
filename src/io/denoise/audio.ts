/** Audio that is too long to hold, or that can be read only once, denoised block by block. */
import { DualtreeError, option } from '../../core/errors.js';
import type { Samples } from '../../core/signal.js';
import { estimateNoise, estimateNoiseByLevel } from '../../denoise/estimate.js';
import type { Findings } from '../../denoise/findings.js';
import { defaultMethod, streams } from '../../denoise/names.js';
import { settingsFor, sigmasOf } from '../../denoise/options.js';
import { createDenoiser } from '../../denoise/signal/stream.js';
import type { DenoiseOptions } from '../../denoise/types.js';
import { streamingObstacle } from '../../stream/schedule.js';
import type { ThreadOptions } from '../workers.js';

/** Audio as it arrives. A block has an array for each channel, which the next block overwrites. */
export interface AudioBlocks {
  readonly channels: number;
  /** Where it is known. */
  readonly frames: number | undefined;
  readonly blocks: AsyncGenerator<Samples[], void>;
  /** The same blocks from the start, unless they come through a pipe. */
  readonly reopen?: () => AsyncGenerator<Samples[], void>;
}

export type AudioOptions = DenoiseOptions & ThreadOptions & { rate: number };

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

/** The first sample of a quiet stretch, and the one after its last. */
function samplesOf([from, to]: readonly [number, number], rate: number, length = Infinity): [number, number] {
  const range: [number, number] = [Math.round(from * rate), Math.round(to * rate)];
  // A hundredth of a second is forgiven, since durations are printed rounded.
  if (range[0] < length && to <= length / rate + 0.01) return range;
  const seconds = Number((length / rate).toFixed(3));
  throw new DualtreeError(`${option('noise', [from, to])} goes past the end of the signal, which lasts ${seconds} s.`);
}

async function measure(
  blocks: Blocks,
  { channels, frames }: AudioBlocks,
  options: AudioOptions,
): Promise<(number | number[])[]> {
  const { rate, noise } = options;
  if (typeof noise !== 'object') {
    const { samples } = await excerpt(blocks, channels, Math.ceil(Math.min(SECONDS * rate, MOST_SAMPLES / channels)));
    return samples.map((data) => (data.length > 0 ? estimateNoise(data) : 0));
  }
  const [from, to] = samplesOf(noise, rate, frames);
  const { samples, seen } = await excerpt(blocks, channels, Math.max(1, to - from), from);
  samplesOf(noise, rate, seen);
  return samples.map((data) => estimateNoiseByLevel(data, options));
}

/** Whether `denoiseBlocks` can serve these options, or they need the whole signal. */
export function denoisesInBlocks(options: DenoiseOptions): boolean {
  const { method = defaultMethod(1) } = options;
  return typeof method === 'string' && streams(method) && !streamingObstacle(settingsFor(options, [Infinity]));
}

/** Yields the denoised blocks, and then adds each channel's findings to `findings`. */
export async function* denoiseBlocks(
  audio: AudioBlocks,
  options: AudioOptions,
  findings: Findings[],
): AsyncGenerator<Samples[], void> {
  let { blocks } = audio;
  let sigmas: ArrayLike<number>[] | (number | ArrayLike<number>)[] = new Array(audio.channels).fill(options.sigma);
  if (options.sigma === undefined && audio.reopen) {
    const ahead = audio.reopen();
    sigmas = await measure(ahead, audio, options).finally(() => ahead.return());
  } else if (options.sigma === undefined) {
    const replay = new Replay(blocks, audio.channels);
    sigmas = await measure(replay, audio, options);
    blocks = replay.all();
  }
  const denoisers = sigmas.map((sigma) => createDenoiser({ ...options, sigma }));
  for await (const block of blocks) yield block.map((data, c) => denoisers[c].push(data));
  yield denoisers.map((denoiser) => denoiser.flush());
  const settings = settingsFor(options, [Infinity]);
  const method = options.method ?? defaultMethod(1);
  findings.push(
    ...sigmas.map((sigma) => ({
      sigmas: [sigmasOf(sigma, settings.levels)],
      method,
      settings,
      notes: [],
      warnings: [],
    })),
  );
}
