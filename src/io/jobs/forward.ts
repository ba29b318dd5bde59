/** A file to its coefficients: long audio in blocks, and everything else whole. */
import { extname } from 'node:path';
import { DualtreeError } from '../../core/errors.js';
import { inputName } from '../../core/format.js';
import { checkOptions, type JobOptions } from '../../core/options.js';
import type { Samples } from '../../core/signal.js';
import { writeFrames } from '../../formats/coefficients/frames.js';
import { storedSize } from '../../formats/coefficients/layout.js';
import { checkReadOptions, READ_OPTIONS } from '../../formats/decode.js';
import type { AudioSource, ReadOptions, Signals, Source } from '../../formats/types.js';
import { sampleBytes } from '../../formats/wav/codec.js';
import { joinBlocks } from '../../formats/wav/decode.js';
import { type Energies, sumEnergies } from '../../measure/energies.js';
import { setupOf } from '../../measure/setups.js';
import { energyOf } from '../../numeric/norms.js';
import type { Transformed } from '../../report/forward.js';
import { createAnalyzer } from '../../stream/analyzer.js';
import { streamingObstacle } from '../../stream/schedule.js';
import type { Frame } from '../../stream/types.js';
import { axesOf } from '../../transform/axes.js';
import { TRANSFORMS } from '../../transform/kinds.js';
import { createPlan } from '../../transform/plan.js';
import { TRANSFORM_OPTIONS } from '../../transform/settings.js';
import { type BandStatistics, BandSums, bandStatistics, levelEnergies } from '../../transform/statistics.js';
import type { Plan, PlanOptions } from '../../transform/types.js';
import { type AudioReader, openAudio } from '../audio.js';
import { type LengthOptions, longestWhole, streamOptionsOf, writeCoefficients } from '../coefficients.js';
import { withSeekableOutput } from '../output.js';
import { readSignals } from '../read.js';
import { quotePath } from '../system-errors.js';
import { checkOutputs, checkRoom, refuseTerminal } from '../targets.js';
import { withScratch } from '../temporary.js';
import { writeWav } from '../wav.js';
import { namesSignalFormat } from '../write.js';
import { readAhead, readsInBlocks, watchedBlocks } from './blocks.js';

/** The samples, over all channels, that the plots of a streamed recording show. */
const OPENING_SAMPLES = 2 ** 20;
/** The share of the progress that goes to learning a recording's length. */
const MEASURING_SHARE = 0.3;

export interface ForwardFileOptions extends Omit<PlanOptions, 'shape'>, ReadOptions, LengthOptions, JobOptions {
  /** Whether the result has `bandStatistics`, which take about as long as the transform. */
  statistics?: boolean;
}

/** What `forwardFile` did and found. */
export interface ForwardedFile {
  source: Source;
  /** A name for each channel. */
  names: readonly string[];
  /** The shape of a channel, and the settings with every default filled in. */
  plan: Plan;
  /** By level, over all channels but alpha. */
  energies: Energies;
  /** As `[channel][level][band]`, if they were asked for. */
  bandStatistics?: BandStatistics[][][];
  /** Whether it ran in constant memory. */
  streamed: boolean;
  /** For `forwardReport`. Of a streamed recording, it has only the opening. */
  preview: Transformed;
  warnings: string[];
}

interface Job {
  output: string | undefined;
  settings: Omit<PlanOptions, 'shape'>;
  options: ForwardFileOptions;
}

type Done = Omit<ForwardedFile, 'warnings'>;

async function inOnePiece({ channels, source }: Signals, { output, settings, options }: Job): Promise<Done> {
  const plan = createPlan({ ...settings, shape: channels[0].shape });
  const names = channels.map(({ name }) => name);
  const pyramids = channels.map((channel, c) => {
    options.signal?.throwIfAborted();
    options.onProgress?.(c / channels.length);
    return plan.forward(channel);
  });
  const opaque = pyramids.filter((_, c) => source.kind !== 'image' || c !== source.alpha);
  const energies = sumEnergies(opaque.map(levelEnergies), axesOf(plan).length === 1 ? source.rate : undefined);
  const statistics = options.statistics ? pyramids.map(bandStatistics) : undefined;
  options.signal?.throwIfAborted();
  if (output !== undefined) await writeCoefficients(output, { pyramids, names, source });
  const preview = { channels, source, pyramids, whole: { shape: plan.shape, energies } };
  return { source, names, plan, energies, bandStatistics: statistics, streamed: false, preview };
}

/** Audio in blocks, whose length is known. */
interface Recording {
  source: AudioSource;
  names: readonly string[];
  length: number;
  blocks: AsyncIterable<Samples[]> | Samples[][];
}

async function signalsOf({ source, names, length, blocks }: Recording, job: Job): Promise<Signals> {
  const samples = await joinBlocks(blocks, length, job.settings.precision);
  return { source, channels: names.map((name, c) => ({ name, data: samples[c], shape: [length] })) };
}

async function inBlocks(recording: Recording, job: Job): Promise<Done> {
  const { source, names, length } = recording;
  const { output, settings, options } = job;
  const plan = createPlan({ ...settings, shape: [length] });
  if (output !== undefined) checkRoom(output, storedSize(plan, names.length));
  const { levels } = plan;
  const analyzers = names.map(() => createAnalyzer(streamOptionsOf(plan)));
  const sums = names.map(() => ({ lowpass: 0, highpasses: new Array<number>(levels).fill(0) }));
  const bandSums = () => Array.from({ length: levels }, () => new BandSums(TRANSFORMS[plan.transform].complex));
  const statistics = options.statistics ? names.map(bandSums) : undefined;
  const counted = (frame: Frame, c: number): Frame => {
    sums[c].lowpass += energyOf(frame.lowpass);
    for (const [j, band] of frame.highpasses.entries()) {
      sums[c].highpasses[j] += energyOf(band);
      statistics?.[c][j].add(band);
    }
    return frame;
  };
  const openingLength = Math.min(length, Math.ceil(OPENING_SAMPLES / names.length));
  const opening: Samples[][] = [];

  async function* frames(): AsyncGenerator<Frame[]> {
    let done = 0;
    for await (const block of recording.blocks) {
      if (done < openingLength) opening.push(block.map((data) => data.slice(0, openingLength - done)));
      done += block[0].length;
      yield block.map((data, c) => counted(analyzers[c].push(data), c));
    }
    if (done !== length) throw new DualtreeError('The input grew shorter while it was read.');
    yield analyzers.map((analyzer, c) => counted(analyzer.flush(), c));
    // This refuses an overflow while the output can still be withheld.
    sumEnergies(sums, source.rate);
  }

  if (output === undefined) for await (const _ of frames());
  else await withSeekableOutput(output, (sink) => writeFrames(sink, { plan, names, source }, frames()));
  const energies = sumEnergies(sums, source.rate);
  const { channels } = await signalsOf({ source, names, length: openingLength, blocks: opening }, job);
  const short = createPlan({ ...settings, levels, shape: [openingLength] });
  const pyramids = channels.map((channel) => short.forward(channel));
  return {
    source,
    names,
    plan,
    energies,
    bandStatistics: statistics?.map((channel) => channel.map((level) => [level.statistics()])),
    streamed: true,
    preview: { channels, source, pyramids, whole: { shape: plan.shape, energies } },
  };
}

/** The options with their progress moved into a part of the whole. */
function between(from: number, to: number, { onProgress, signal }: JobOptions): JobOptions {
  return { signal, onProgress: (fraction, seconds) => onProgress?.(from + fraction * (to - from), seconds) };
}

/** The arrays' places depend on the length. Where only decoding shows that, the samples wait in a temporary WAV. */
async function ofUnknownLength(reader: AudioReader, longest: number, job: Job): Promise<Done> {
  const { source, names, expectedFrames = 0 } = reader;
  // Holding much of what is known to be long would only waste memory.
  const held = expectedFrames > longest ? Math.min(longest, OPENING_SAMPLES / names.length) : longest;
  const measuring = watchedBlocks(reader, between(0, MEASURING_SHARE, job.options));
  const { length, blocks } = await readAhead(measuring, (count) => count > held);
  const rest = { ...job, options: { ...job.options, ...between(MEASURING_SHARE, 1, job.options) } };
  if (length <= held) return inOnePiece(await signalsOf({ source, names, length, blocks }, job), rest);
  return withScratch(async (file) => {
    const { kind, rate, encoding } = source;
    const exact = { kind, format: 'wav', rate, encoding, depth: 8 * sampleBytes(source) };
    await writeWav(file, { source: exact, channels: names.length }, blocks);
    const copy = await openAudio(file, { precision: job.settings.precision });
    const recording = { source, names, length: copy.frames ?? 0, blocks: watchedBlocks(copy, rest.options) };
    return inBlocks(recording, job).finally(copy.close);
  });
}

async function ofAudio(reader: AudioReader, job: Job): Promise<Done> {
  const { source, names, frames: length } = reader;
  const longest = longestWhole(job.options, names.length);
  // The header of a pipe may promise more than comes.
  if (length === undefined || !reader.repeatable) return ofUnknownLength(reader, longest, job);
  if (length <= longest) return inOnePiece(await signalsOf({ source, names, length, blocks: reader }, job), job);
  return inBlocks({ source, names, length, blocks: watchedBlocks(reader, job.options) }, job);
}

async function transformInput(input: string, job: Job): Promise<ForwardedFile> {
  const { settings, options } = job;
  if (streamingObstacle(settings) || !(await readsInBlocks(input, options))) {
    const signals = await readSignals(input, options);
    return { ...(await inOnePiece(signals, job)), warnings: signals.warnings };
  }
  const reader = await openAudio(input, { precision: options.precision, rate: options.rate });
  return { ...(await ofAudio(reader, job).finally(reader.close)), warnings: [...reader.warnings] };
}

/** Refuses an output that promises a signal, and returns a warning of any other name that misleads. */
function checkArchiveName(output: string): string[] {
  refuseTerminal(output);
  if (namesSignalFormat(output)) throw new DualtreeError('The coefficients are a NumPy archive: end the name in .npz.');
  if (/^(\.npz)?$/i.test(extname(output))) return [];
  return [`${quotePath(output)} is a NumPy .npz archive, whatever its name says: coefficients have no other format.`];
}

/**
 * Transforms a file as `dualtree forward` does. Long audio is streamed in constant memory, unless the transform or
 * its boundary needs the whole signal.
 *
 * @param input - Audio, an image, a table or a NumPy array; `-` is standard input.
 * @param output - The coefficient file, which appears only when it is complete. Leave it undefined for the figures alone.
 * @param options - Those of `createPlan` and of `readSignals`, and `statistics`, `streamAbove`, `onProgress` and `signal`.
 * @returns The settings, the energy of each level, and warnings for the user.
 * @throws DualtreeError if the input cannot be read, the output cannot be written, or an option is not valid.
 * @example
 * const { plan, energies } = await forwardFile('samples/speech.wav', 'speech.npz', { levels: 4 });
 * [plan.shape, energies.highpasses[0].bandHz]; // => [ [ 113600 ], [ 4000, 8000 ] ]
 */
export async function forwardFile(
  input: string,
  output?: string,
  options: ForwardFileOptions = {},
): Promise<ForwardedFile> {
  checkOptions(options, [...TRANSFORM_OPTIONS, ...READ_OPTIONS, 'statistics', 'streamAbove', 'onProgress', 'signal']);
  checkReadOptions(options);
  checkOutputs([output], [input]);
  const misnamed = output === undefined ? [] : checkArchiveName(output);
  const setup = setupOf(options);
  const settings = { ...setup.options, keepLowpasses: options.keepLowpasses };
  options.signal?.throwIfAborted();
  const result = await transformInput(input, { output, settings, options });
  options.onProgress?.(1);
  return {
    ...result,
    preview: { ...result.preview, title: inputName(input) },
    warnings: [...setup.warnings, ...result.warnings, ...misnamed],
  };
}
