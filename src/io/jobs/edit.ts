/** One file edited into another: audio in blocks, and everything else whole. */
import type { JobOptions } from '../../core/options.js';
import type { Samples } from '../../core/signal.js';
import { type EditSummary, editSignals, splitSource } from '../../edit/edit.js';
import { checkEdit, EDIT_OPTIONS, type EditOptions, levelsOfEdit, type Part, partsOfEdit } from '../../edit/gains.js';
import { READ_OPTIONS } from '../../formats/decode.js';
import { describeKept } from '../../formats/describe.js';
import type { AudioSource, ReadOptions } from '../../formats/types.js';
import { setupOf } from '../../measure/setups.js';
import { createAnalyzer, createSynthesizer, type Frame } from '../../stream/index.js';
import { streamingObstacle } from '../../stream/schedule.js';
import { describePlan } from '../../transform/kinds.js';
import { defaultLevels, resolveSettings, type Settings } from '../../transform/settings.js';
import { namesAudio, openAudio, writeAudio } from '../audio.js';
import { readSignals } from '../read.js';
import { checkOutputs } from '../targets.js';
import { outputFormat, writeSignals } from '../write.js';
import { checkNotTerminal, readOpening, readsInBlocks, watchedBlocks } from './blocks.js';

export interface EditFileOptions extends Omit<EditOptions, 'onProgress'>, ReadOptions, JobOptions {}

export interface EditedFile extends EditSummary {
  /** Of the output's channels. */
  names: string[];
  /** The transform in words, if one was used. */
  description?: string;
  /** Such as which of a table's columns stayed as they were. */
  notes: string[];
}

function scaled({ highpasses, lowpass, length }: Frame, { gains }: Part): Frame {
  const times = (band: Samples, level: number): Samples =>
    gains[level] === 1 ? band : band.map((value) => gains[level] * value);
  return { highpasses: highpasses.map(times), lowpass: times(lowpass, highpasses.length), length };
}

async function* editedBlocks(
  blocks: AsyncIterable<Samples[]>,
  channels: number,
  settings: Settings,
  parts: readonly Part[],
): AsyncGenerator<Samples[]> {
  const analyzers = Array.from({ length: channels }, () => createAnalyzer(settings));
  const synthesizers = analyzers.map(() => parts.map(() => createSynthesizer(settings)));
  const rebuild = (frame: Frame, c: number): Samples[] =>
    parts.map((part, p) => synthesizers[c][p].push(scaled(frame, part)));
  for await (const block of blocks) yield analyzers.flatMap((analyzer, c) => rebuild(analyzer.push(block[c]), c));
  yield analyzers.flatMap((analyzer, c) => rebuild(analyzer.flush(), c));
}

async function inBlocks(input: string, output: string, options: EditFileOptions): Promise<EditedFile> {
  const setup = setupOf(options);
  const reader = await openAudio(input, { precision: options.precision, rate: options.rate });
  try {
    checkNotTerminal(output, reader.source);
    const { length, blocks } = await readOpening(watchedBlocks(reader, options));
    const settings = resolveSettings(setup.options, levelsOfEdit(options, defaultLevels([length])));
    const parts = partsOfEdit(options, settings.levels);
    const names = reader.names.flatMap((name) => parts.map(({ suffix }) => name + suffix));
    const source = options.split
      ? (splitSource(reader.source, names.length, parts.length) as AudioSource)
      : reader.source;
    const format = { source, channels: names.length, frames: reader.frames };
    const written = await writeAudio(output, format, editedBlocks(blocks, reader.names.length, settings, parts));
    return { names, settings, notes: [], warnings: [...setup.warnings, ...reader.warnings, ...written] };
  } finally {
    await reader.close();
  }
}

async function inOnePiece(input: string, output: string, options: EditFileOptions): Promise<EditedFile> {
  const signals = await readSignals(input, options);
  outputFormat(output, signals.source);
  checkNotTerminal(output, signals.source);
  const { channels, source, settings, warnings } = editSignals(signals, options);
  options.signal?.throwIfAborted();
  const written = await writeSignals(output, { channels, source });
  return {
    names: channels.map(({ name }) => name),
    settings,
    notes: describeKept(signals.source),
    warnings: [...signals.warnings, ...warnings, ...written],
  };
}

/**
 * Edits a file level by level, as `dualtree edit` does. Audio is streamed, in constant memory.
 *
 * @param input - Audio, an image, a table or a NumPy array; `-` is standard input.
 * @param output - Its extension names the format; `-` is standard output. It appears only when it is complete.
 * @param options - Those of `editSignals` and of `readSignals`, and `onProgress` and `signal`.
 * @throws DualtreeError if there is nothing to do, a file cannot be read or written, or the two are one file.
 * @example
 * const { description } = await editFile('samples/speech.wav', 'dull.wav', { gains: { 1: 0, 2: 0.5 } });
 * description; // => 'dual tree, near_sym_b + qshift_b, 8 levels'
 */
export async function editFile(input: string, output: string, options: EditFileOptions): Promise<EditedFile> {
  checkEdit(options, ['signal', ...EDIT_OPTIONS, ...READ_OPTIONS]);
  checkOutputs([output], [input]);
  const streams =
    !options.baseline &&
    !streamingObstacle(setupOf(options).options) &&
    namesAudio(output) &&
    (await readsInBlocks(input, options));
  const edited = await (streams ? inBlocks : inOnePiece)(input, output, options);
  return { ...edited, description: edited.settings && describePlan(edited.settings) };
}
