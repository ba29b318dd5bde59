/** Audio that is too long to hold, or that can be read only once, denoised block by block on several cores. */
import { finiteCopy } from '../../core/input.js';
import type { ThreadOptions } from '../../core/options.js';
import { allocate, type Samples } from '../../core/signal.js';
import type { Findings } from '../../denoise/findings.js';
import { streams } from '../../denoise/names.js';
import { DENOISE_OPTIONS, settingsFor } from '../../denoise/options.js';
import { createProfiler } from '../../denoise/signal/denoiser.js';
import { checkStretch, type NoiseProfile } from '../../denoise/signal/noise/stretch.js';
import { type Recipe, recipeOf } from '../../denoise/signal/recipe.js';
import { Backlog } from '../../denoise/signal/step.js';
import type { DenoiseOptions } from '../../denoise/types.js';
import { streamingObstacle } from '../../stream/schedule.js';
import { startWorker, type TaskWorker, threadsOf } from '../workers.js';
import { closeChannels, denoiseChannels, openChannels } from './audio-tasks.js';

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

/** Fewer samples than this are done before another thread would be up to speed. */
const FEWEST_FOR_A_THREAD = 2 ** 21;

/** Spent blocks are freed only when the young generation fills, which they do not count towards. So it is kept small. */
const THREAD_LIMITS = { maxYoungGenerationSizeMb: 3 };

let lastId = 0;

/** Whether `denoiseBlocks` can serve these options, or they need the whole signal. */
export function denoisesInBlocks(options: DenoiseOptions): boolean {
  const { method = 'spectral', varying } = options;
  const streamable = typeof method === 'string' && streams(method) && !varying;
  return streamable && !streamingObstacle(settingsFor(options, [Infinity]));
}

/** A file is read as far as its stretch of noise first, so that all before it need not be held. */
async function profilesOf(audio: AudioBlocks, recipe: Recipe): Promise<(NoiseProfile | undefined)[]> {
  const { noise, settings } = recipe;
  const profiles = new Array<NoiseProfile | undefined>(audio.channels).fill(undefined);
  if (noise.from !== 'stretch' || !audio.reopen) return profiles;
  if (audio.frames !== undefined) checkStretch(noise.stretch, audio.frames);
  const profilers = profiles.map(() => createProfiler(recipe, noise.stretch));
  let length = 0;
  for await (const block of audio.reopen()) {
    if (block[0].length === 0) continue;
    for (const [c, data] of block.entries())
      profiles[c] ??= profilers[c](finiteCopy(data, settings.precision, length), false);
    if (profiles.every(Boolean)) return profiles;
    length += block[0].length;
  }
  return profilers.map((profiler, c) => profiles[c] ?? profiler(allocate(0, settings.precision), true));
}

/** Some of the channels, and the thread that denoises them. */
interface Share {
  readonly id: number;
  readonly from: number;
  readonly to: number;
  readonly worker: TaskWorker;
}

const TASKS = { openChannels, denoiseChannels, closeChannels };

const THIS_THREAD: TaskWorker = {
  run: async (name, argument) => TASKS[name as keyof typeof TASKS](argument as never) as never,
  close: async () => {},
};

/** The last share is this thread's, which starts on it once the others are under way. */
function sharesOf({ channels, frames = Infinity }: AudioBlocks, options: AudioOptions): Share[] {
  const worthwhile = Math.max(1, Math.floor((frames * channels) / FEWEST_FOR_A_THREAD));
  const count = Math.min(threadsOf(options), channels, worthwhile);
  return Array.from({ length: count }, (_, i) => ({
    id: ++lastId,
    from: Math.ceil((i * channels) / count),
    to: Math.ceil(((i + 1) * channels) / count),
    worker: i < count - 1 ? startWorker(THREAD_LIMITS) : THIS_THREAD,
  }));
}

/** Yields the denoised blocks, and then adds each channel's findings to `findings`. */
export async function* denoiseBlocks(
  audio: AudioBlocks,
  given: AudioOptions,
  findings: Findings[],
): AsyncGenerator<Samples[], void> {
  // Only plain data can cross to a thread.
  const options = Object.fromEntries(Object.entries(given).filter(([key]) => DENOISE_OPTIONS.includes(key)));
  const recipe = recipeOf(options, 'recording');
  const profiles = await profilesOf(audio, recipe);
  const shares = sharesOf(audio, given);
  // Silence passes sooner than sound, so one channel may be ahead of another.
  const outputs = profiles.map(() => new Backlog(recipe.settings.precision));

  async function denoised(block?: Samples[]): Promise<Samples[]> {
    const pieces = await Promise.all(
      shares.map(({ id, from, to, worker }) => worker.run('denoiseChannels', { id, block: block?.slice(from, to) })),
    );
    for (const [c, piece] of pieces.flat().entries()) outputs[c].append(piece);
    const end = Math.min(...outputs.map((output) => output.end));
    return outputs.map((output) => {
      const ready = output.view(0, end);
      output.forget(end);
      return ready;
    });
  }

  try {
    await Promise.all(
      shares.map(({ id, from, to, worker }) =>
        worker.run('openChannels', { id, options, profiles: profiles.slice(from, to) }),
      ),
    );
    for await (const block of audio.blocks) {
      const ready = await denoised(block);
      if (ready[0].length > 0) yield ready;
    }
    yield await denoised();
    for (const { id, worker } of shares)
      for (const found of await worker.run('closeChannels', id)) findings.push({ ...found, settings: recipe.settings });
  } finally {
    for (const { id } of shares) closeChannels(id);
    await Promise.all(shares.map(({ worker }) => worker.close()));
  }
}
