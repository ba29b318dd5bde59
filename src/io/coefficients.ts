/** Coefficient files by their paths. */

import { checkNumber } from '../core/checks.js';
import { checkOptions } from '../core/options.js';
import type { Precision, Samples } from '../core/signal.js';
import { type ByteSource, seekable } from '../formats/byte-source.js';
import { type Archive, checkIsArchive, openArchive } from '../formats/coefficients/archive.js';
import { parseCoefficients, readPyramids } from '../formats/coefficients/decode.js';
import { type Coefficients, type CoefficientsInput, coefficientMembers } from '../formats/coefficients/encode.js';
import { liesInOrder, readFrames } from '../formats/coefficients/frames.js';
import { latin1 } from '../formats/fields.js';
import { listMembers } from '../formats/numpy/unzip.js';
import { LOCAL, writeZip } from '../formats/numpy/zip.js';
import type { AudioSource, Source } from '../formats/types.js';
import { blockFramesFor } from '../formats/wav/decode.js';
import { streamingObstacle } from '../stream/schedule.js';
import { createSynthesizer } from '../stream/synthesizer.js';
import type { Frame, StreamOptions } from '../stream/types.js';
import type { Plan, Pyramid } from '../transform/types.js';
import type { AudioReader } from './audio.js';
import { handInput, inspectInput, openSpool, withInput } from './input.js';
import { withOutput, writeAtomically } from './output.js';
import { reading } from './system-errors.js';
import { readerOf } from './wav.js';

export type { Coefficients };

/** Up to here, the whole takes about as little memory as a stream. It is 22 s of stereo at 48 kHz. */
const STREAM_ABOVE = 2 ** 21;
/** With more, the blocks alone would take hundreds of megabytes. */
const MOST_STREAMED_CHANNELS = 2 ** 10;
/** A shorter pipe is held in memory, and needs no temporary folder. */
const LONGEST_HELD_PIPE = 2 ** 24;

export interface LengthOptions {
  /** Audio with more samples than this, over all channels, is streamed. The default is 2^21. */
  streamAbove?: number;
}

/** A coefficient file whose settings are read and whose arrays are not yet. */
export interface CoefficientFile {
  plan: Plan;
  names: string[];
  source: Source;
  pyramids(): Promise<Pyramid[]>;
  /** The rebuilt samples in constant memory, for long audio that can be streamed. `see` gets each channel's frames. */
  rebuild?(see?: (frame: Frame, channel: number) => void): AudioReader;
}

/** The most frames of audio that are taken whole. */
export function longestWhole({ streamAbove = STREAM_ABOVE }: LengthOptions, channels: number): number {
  if (streamAbove !== Infinity) checkNumber('streamAbove', streamAbove, { min: 0 });
  return channels > MOST_STREAMED_CHANNELS ? Infinity : streamAbove / channels;
}

/** The stream that gives a plan's coefficients, as fast as it can. */
export function streamOptionsOf(plan: Plan): StreamOptions {
  const { transform, levels, filters, first, boundary, padding, precision } = plan;
  return { transform, levels, filters, first, boundary, padding, precision, bulk: true };
}

/**
 * Reads a coefficient file, also one that NumPy has edited and saved again.
 *
 * @param path A file, or `-` for standard input.
 * @param options `precision` defaults to the one that the file was made with.
 * @returns A pyramid for each channel, the channels' names, and their source.
 * @throws {DualtreeError} If the file is damaged, an array is missing or misshapen, or a coefficient is not finite.
 * @example
 * await writeCoefficients('four.npz', dtcwt([4, 8, 15, 16]));
 * (await readCoefficients('four.npz')).pyramids[0].shape; // => [ 4 ]
 */
export async function readCoefficients(path: string, options: { precision?: Precision } = {}): Promise<Coefficients> {
  checkOptions(options, ['precision']);
  return withInput(path, (input) => parseCoefficients(input, options.precision));
}

/**
 * Writes pyramids as a NumPy `.npz`, with all that the inverse needs. The file appears only when complete.
 *
 * @param path A file, or `-` for standard output.
 * @param coefficients One pyramid, a list of them made alike, or `{ pyramids, names, source }`.
 * @throws {DualtreeError} If the pyramids differ in their shapes or settings, or the file cannot be written.
 * @example
 * const { channels, source } = await readSignals('samples/speech.wav');
 * await writeCoefficients('speech.npz', { pyramids: channels.map((channel) => dtcwt(channel)), source });
 * (await readCoefficients('speech.npz')).source.rate; // => 16000
 */
export async function writeCoefficients(path: string, coefficients: CoefficientsInput): Promise<void> {
  const members = coefficientMembers(coefficients);
  await withOutput(path, (output) => writeZip(output, members));
}

/** An archive in a pipe cannot be looked into beforehand, and is taken for coefficients. */
export function holdsCoefficients(path: string): Promise<boolean> {
  return inspectInput(path, async (input) => {
    if (latin1(await input.peek(4)) !== LOCAL) return false;
    return input.size === undefined || (await listMembers(input)).has('lowpass');
  });
}

function rebuiltReader(path: string, archive: Archive, see?: (frame: Frame, channel: number) => void): AudioReader {
  const { plan, names } = archive;
  const [frames] = plan.shape;
  async function* blocks(): AsyncGenerator<Samples[]> {
    const synthesizers = names.map(() => createSynthesizer(streamOptionsOf(plan)));
    for await (const step of readFrames(archive, blockFramesFor(names.length))) {
      if (see) step.forEach(see);
      const block = step.map((frame, c) => synthesizers[c].push(frame));
      if (block[0].length > 0) yield block;
    }
  }
  const stream = { source: archive.source as AudioSource, names, frames, warnings: [], blocks: blocks() };
  return Object.assign(
    readerOf(path, stream, async () => {}),
    { expectedFrames: frames, repeatable: false },
  );
}

/** An archive is read from its end, so a pipe has to arrive whole first. */
async function withSize(input: ByteSource): Promise<ByteSource> {
  if (input.size !== undefined || (await input.peek(LONGEST_HELD_PIPE)).length < LONGEST_HELD_PIPE)
    return seekable(input);
  return openSpool((file) => writeAtomically(file, input.pieces()));
}

/** Opens a coefficient file for `use`, and closes it afterwards. */
export async function withCoefficientFile<T>(
  path: string,
  options: LengthOptions & { precision?: Precision },
  use: (file: CoefficientFile) => Promise<T>,
): Promise<T> {
  const inputs = await handInput(path, async (input) => {
    await checkIsArchive(input);
    return [await withSize(input), input];
  });
  try {
    const archive = await reading(path, () => openArchive(inputs[0], options.precision));
    const { plan, names, source } = archive;
    const long = source.kind === 'audio' && plan.shape[0] > longestWhole(options, names.length);
    const streams = long && liesInOrder(archive) && !streamingObstacle(streamOptionsOf(plan));
    return await use({
      plan,
      names,
      source,
      pyramids: () => reading(path, () => readPyramids(archive)),
      rebuild: streams ? (see) => rebuiltReader(path, archive, see) : undefined,
    });
  } finally {
    for (const input of inputs) await input.close();
  }
}
