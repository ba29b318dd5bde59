/** A coefficient file to the file that it stands for: long audio in blocks, and everything else whole. */
import { checkNumber } from '../../core/checks.js';
import { checkOptions, type JobOptions } from '../../core/options.js';
import type { Precision } from '../../core/signal.js';
import { describeSource } from '../../formats/describe.js';
import type { Source } from '../../formats/types.js';
import { checkAudioOutput, namesAudio, writeAudio } from '../audio.js';
import { type CoefficientFile, type LengthOptions, withCoefficientFile } from '../coefficients.js';
import { checkOutputs, refuseTerminal } from '../targets.js';
import { outputFormat, writeSignals } from '../write.js';
import { watchedBlocks } from './blocks.js';

export interface InverseFileOptions extends LengthOptions, JobOptions {
  /** The sample rate in hertz, where the source had none or a wrong one. */
  rate?: number;
  /** The default is the one that the file was made with. */
  precision?: Precision;
}

/** What `inverseFile` wrote. */
export interface RebuiltFile {
  /** The extension of its format. */
  format: string;
  /** What the coefficients were made from. */
  source: Source;
  /** The same in words, such as `16-bit PCM WAV, mono, 113,600 samples at 16 kHz (7.1 s)`. */
  description: string;
  /** A name for each channel. */
  names: readonly string[];
  /** Of a channel. */
  shape: readonly number[];
  /** Whether it ran in constant memory. */
  streamed: boolean;
  warnings: string[];
}

async function inOnePiece(file: CoefficientFile, output: string, options: JobOptions): Promise<string[]> {
  const { plan, names, source } = file;
  const channels = (await file.pyramids()).map((pyramid, c) => {
    options.signal?.throwIfAborted();
    options.onProgress?.(c / names.length);
    return { name: names[c], ...plan.inverse(pyramid) };
  });
  options.signal?.throwIfAborted();
  return writeSignals(output, { channels, source });
}

/**
 * Rebuilds a file from its coefficients as `dualtree inverse` does, with the rate, depth and layout of the original.
 * Long audio is streamed in constant memory, unless the transform or its boundary needs the whole signal.
 *
 * @param input - A coefficient file, edited or not; `-` is standard input.
 * @param output - Its extension names the format; `-` is standard output. It appears only when it is complete.
 * @param options - `rate`, `precision`, `streamAbove`, `onProgress` and `signal`.
 * @returns What was written, and warnings for the user.
 * @throws DualtreeError if the input is damaged, the format cannot hold the signal, or the output cannot be written.
 * @example
 * await forwardFile('samples/speech.wav', 'speech.npz');
 * (await inverseFile('speech.npz', 'rebuilt.wav')).shape; // => [ 113600 ]
 */
export async function inverseFile(
  input: string,
  output: string,
  options: InverseFileOptions = {},
): Promise<RebuiltFile> {
  checkOptions(options, ['rate', 'precision', 'streamAbove', 'onProgress', 'signal']);
  const rate = options.rate === undefined ? undefined : checkNumber('rate', options.rate, { above: 0 });
  checkOutputs([output], [input]);
  options.signal?.throwIfAborted();
  return withCoefficientFile(input, options, async (file) => {
    const { source, names } = file;
    const { shape } = file.plan;
    if (rate !== undefined && source.kind !== 'image') source.rate = rate;
    const format = outputFormat(output, source);
    if (source.kind !== 'table') refuseTerminal(output);
    if (source.kind === 'audio') checkAudioOutput(output, source, names.length);
    const audio = namesAudio(output) ? file.rebuild?.() : undefined;
    const warnings = await (audio
      ? writeAudio(
          output,
          { source: audio.source, channels: names.length, frames: shape[0] },
          watchedBlocks(audio, options),
        )
      : inOnePiece(file, output, options));
    options.onProgress?.(1);
    return {
      format,
      source,
      description: describeSource(source, names, shape),
      names,
      shape,
      streamed: audio !== undefined,
      warnings,
    };
  });
}
