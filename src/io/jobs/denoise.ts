import { inputName } from '../../core/format.js';
import type { ThreadOptions } from '../../core/options.js';
import { checkOptions, type JobOptions } from '../../core/options.js';
import type { Samples } from '../../core/signal.js';
import { assembleSignals, optionsForSignals, precisionForAudio, unitWarnings } from '../../denoise/batch.js';
import type { Denoised, Findings } from '../../denoise/findings.js';
import { DENOISE_OPTIONS } from '../../denoise/options.js';
import { type DenoisedFile, summaryOf } from '../../denoise/summary.js';
import { isPicture, optionsOfTask, runTask, tasksOf } from '../../denoise/tasks.js';
import type { DenoiseOptions } from '../../denoise/types.js';
import { READ_OPTIONS } from '../../formats/decode.js';
import { sniff } from '../../formats/sniff.js';
import type { ReadOptions, ReadResult, Source } from '../../formats/types.js';
import { ChangeRecorder, changeOf } from '../../measure/change.js';
import { setupOf } from '../../measure/setups.js';
import { checkAudioOutput, namesAudio, openAudio, writeAudio } from '../audio.js';
import { denoiseBlocks, denoisesInBlocks } from '../denoise/audio.js';
import { denoisePictureOnThreads } from '../denoise/picture.js';
import { inspectInput } from '../input.js';
import { readSignals } from '../read.js';
import { checkOutputs } from '../targets.js';
import { outputFormat, writeSignals } from '../write.js';
import { checkNotTerminal, readsInBlocks, tapped, watchedBlocks } from './blocks.js';

export interface DenoiseFileOptions extends Omit<DenoiseOptions, 'onProgress'>, ReadOptions, JobOptions, ThreadOptions {
  /** Keeps a part of the signal before and after, for `denoiseReport` to show. */
  excerpt?: boolean;
}

/** Gives the output's path once the source is known, or refuses. */
export type Destination = (source: Source) => string;

export const DENOISE_FILE_OPTIONS: readonly string[] = [
  'threads',
  'excerpt',
  'onProgress',
  'signal',
  ...DENOISE_OPTIONS,
  ...READ_OPTIONS,
];

const named = (input: string, warnings: readonly string[]): string[] =>
  warnings.map((text) => `${inputName(input)}: ${text}`);

/** Float32 holds pixels of up to 16 bits exactly, in half the memory. Only a TIFF may have more, and is then read again. */
async function readCompactly(input: string, options: ReadOptions): Promise<ReadResult> {
  const isCompact = await inspectInput(input, async (bytes) => {
    const found = await sniff(bytes);
    return typeof found === 'object' && found.reader === 'image' && bytes.size !== undefined;
  });
  const compact =
    isCompact &&
    !options.precision &&
    (await readSignals(input, { ...options, precision: 'float32' }).catch(() => undefined));
  return compact && compact.source.kind === 'image' && compact.source.depth <= 16
    ? compact
    : readSignals(input, options);
}

async function inOnePiece(input: string, destination: Destination, options: DenoiseFileOptions): Promise<DenoisedFile> {
  const signals = await readCompactly(input, options);
  const { source } = signals;
  const output = destination(source);
  outputFormat(output, source);
  if (source.kind === 'audio') checkAudioOutput(output, source, signals.channels.length);
  const forSignals = optionsForSignals(signals, options);
  const chosen = { ...forSignals, precision: forSignals.precision ?? 'float64' };
  const list = tasksOf(signals.channels, source, chosen);
  const results: Denoised[] = [];
  for (const [i, task] of list.tasks.entries()) {
    options.signal?.throwIfAborted();
    const own = optionsOfTask(chosen, i, list.tasks.length);
    results.push(isPicture(task) ? await denoisePictureOnThreads(task.channels, own) : runTask(task, own));
  }
  options.signal?.throwIfAborted();
  const { channels, ...summary } = assembleSignals(signals, list, results, chosen);
  const warnings = [
    ...signals.warnings,
    ...named(input, summary.warnings),
    ...(await writeSignals(output, { channels, source })),
  ];
  const before = list.tasks.flatMap((task) => task.channels);
  const change = options.excerpt
    ? changeOf(
        before.map(({ name }) => name),
        before,
        results.flatMap((result) => result.channels),
      )
    : undefined;
  return {
    input,
    output,
    names: channels.map(({ name }) => name),
    shape: channels[0].shape,
    ...summary,
    warnings,
    change,
  };
}

async function inBlocks(input: string, destination: Destination, options: DenoiseFileOptions): Promise<DenoisedFile> {
  const { precision, rate, signal } = options;
  const reader = await openAudio(input, { precision, rate });
  try {
    const { source, names, frames } = reader;
    const output = destination(source);
    const recorder = options.excerpt ? new ChangeRecorder(names) : undefined;
    async function* reopen(): AsyncGenerator<Samples[], void> {
      yield* watchedBlocks(await openAudio(input, { precision, rate }), { signal });
    }
    let length = 0;
    const blocks = tapped(watchedBlocks(reader, options), (block) => {
      length += block[0].length;
      recorder?.pushBefore(block);
    });
    const findings: Findings[] = [];
    const audio = { channels: names.length, frames, blocks, reopen: reader.repeatable ? reopen : undefined };
    const samples = names.length * (reader.expectedFrames ?? 0);
    const working = { precision: precision ?? precisionForAudio(source, samples), rate: source.rate };
    const denoised = denoiseBlocks(audio, { ...options, ...working, onProgress: undefined }, findings);
    const written = await writeAudio(
      output,
      { source, channels: names.length, frames },
      tapped(denoised, (block) => recorder?.pushAfter(block)),
    );
    const summary = summaryOf(names, findings, options);
    const warnings = [
      ...reader.warnings,
      ...named(input, [...summary.warnings, ...unitWarnings(source, options)]),
      ...written,
    ];
    return { input, output, source, names, shape: [length], ...summary, warnings, change: recorder?.finish() };
  } finally {
    await reader.close();
  }
}

/** `output` is the name that tells whether audio is wanted, before the source is known. */
export async function denoiseInto(
  input: string,
  output: string,
  destination: Destination,
  given: DenoiseFileOptions,
): Promise<DenoisedFile> {
  const setup = setupOf(given);
  const options = { ...given, ...setup.options };
  const streams =
    options.axes === undefined &&
    denoisesInBlocks(options) &&
    namesAudio(output) &&
    (await readsInBlocks(input, options));
  const result = await (streams ? inBlocks : inOnePiece)(input, destination, options);
  return { ...result, warnings: [...setup.warnings, ...result.warnings] };
}

/**
 * Denoises a file as `dualtree denoise` does, and keeps its format, rate and depth. Audio is streamed in constant
 * memory, and the work is spread over the cores.
 *
 * @param input - Audio, an image, a table or a NumPy array; `-` is standard input.
 * @param output - Its extension names the format; `-` is standard output. It appears only when it is complete.
 * @param options - Those of `denoise` and of `readSignals`, and `threads`, `onProgress` and `signal`.
 * @returns The method and the noise that was found, with notes and warnings for the user.
 * @throws DualtreeError if the input cannot be read, the output cannot be written, or the two are one file.
 * @example
 * const { method, noise } = await denoiseFile('samples/camera.png', 'clean.png', { sigma: 10 });
 * [method, noise[0].sigmas[0]]; // => [ 'nonlocal', 10 ]
 */
export async function denoiseFile(
  input: string,
  output: string,
  options: DenoiseFileOptions = {},
): Promise<DenoisedFile> {
  checkOptions(options, DENOISE_FILE_OPTIONS);
  checkOutputs([output], [input]);
  const destination: Destination = (source) => {
    checkNotTerminal(output, source);
    return output;
  };
  return denoiseInto(input, output, destination, options);
}
