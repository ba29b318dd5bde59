/** WAV files and pipes, block by block. */
import { checkChoice, checkInteger, checkNumber } from '../core/checks.js';
import { DualtreeError } from '../core/errors.js';
import { checkOptions } from '../core/options.js';
import type { Samples } from '../core/signal.js';
import type { AudioSource } from '../formats/types.js';
import { type AudioStream, type BlockOptions, decodeWav } from '../formats/wav/decode.js';
import { type Blocks, type WavFormat, writeWavBlocks } from '../formats/wav/encode.js';
import { handInput } from './input.js';
import { withOutput } from './output.js';
import { nameOf, reading } from './system-errors.js';

export type { WavFormat };

export interface WavReaderOptions extends BlockOptions {
  /** Replaces the header's sample rate. */
  rate?: number;
}

/** A WAV that is read once, block by block. A block has an array per channel, which the next block overwrites. */
export interface WavReader extends AsyncIterable<Samples[]> {
  readonly source: AudioSource;
  /** A name per channel. */
  readonly names: readonly string[];
  /** Undefined for a pipe whose writer did not know. */
  readonly frames: number | undefined;
  /** Complete once the last block has been read. */
  readonly warnings: readonly string[];
  /** Needed only if the blocks are never iterated. */
  close(): Promise<void>;
}

export function checkReaderOptions(options: WavReaderOptions): void {
  checkOptions(options, ['rate', 'precision', 'blockFrames']);
  const { rate, precision, blockFrames } = options;
  if (rate !== undefined) checkNumber('rate', rate, { above: 0 });
  if (precision !== undefined) checkChoice('precision', precision, ['float64', 'float32']);
  if (blockFrames !== undefined) checkInteger('blockFrames', blockFrames, 1, 1 << 24);
}

/** A stream whose errors and warnings name its file, and which is closed after its last block. */
export function readerOf(path: string, stream: AudioStream, close: () => Promise<void>, rate?: number): WavReader {
  const { source, names, frames, warnings, blocks } = stream;
  if (rate !== undefined) source.rate = rate;
  return {
    source,
    names,
    frames,
    get warnings() {
      return warnings.map((text) => `${nameOf(path)}: ${text}`);
    },
    close,
    async *[Symbol.asyncIterator]() {
      try {
        for (;;) {
          const { done, value } = await reading(path, () => blocks.next());
          if (done) return;
          yield value;
        }
      } finally {
        await blocks.return(undefined);
        await close();
      }
    },
  };
}

/**
 * Opens a WAV to read in constant memory.
 *
 * @param path A file, or `-` for standard input.
 * @param options The precision and the size of the blocks, and a rate to replace the header's.
 * @throws {DualtreeError} If the file cannot be read, or is no WAV of plain samples.
 * @example
 * const reader = await openWav('samples/speech.wav');
 * let frames = 0;
 * for await (const [mono] of reader) frames += mono.length;
 * frames; // => 113600
 */
export async function openWav(path: string, options: WavReaderOptions = {}): Promise<WavReader> {
  checkReaderOptions(options);
  return handInput(path, async (input) => readerOf(path, await decodeWav(input, options), input.close, options.rate));
}

/**
 * Writes a WAV in constant memory. The file appears only when complete.
 *
 * @param path A file, or `-` for standard output.
 * @param format The rate and encoding, the number of channels, and the length if it is known.
 * @param blocks Each an array per channel. A block may be reused once the next is asked for.
 * @returns Warnings, as of samples that had to be clipped.
 * @throws {DualtreeError} If there is no sample, a sample is not finite, or the file cannot be written.
 * @example
 * const reader = await openWav('samples/speech.wav');
 * await writeWav('deeper.wav', { source: { ...reader.source, depth: 24 }, channels: 1 }, reader); // => []
 */
export async function writeWav(path: string, format: WavFormat, blocks: Blocks): Promise<string[]> {
  if (!format?.source)
    throw new DualtreeError('Expected the format as { source, channels }, with a source as openWav gives it.');
  return withOutput(path, (output) => writeWavBlocks(output, format, blocks));
}
