/** Bytes to signals, by the reader that their content calls for. */
import { checkChoice, checkNumber } from '../core/checks.js';
import { DualtreeError, option, quote } from '../core/errors.js';
import { checkOptions } from '../core/options.js';
import { type ByteSource, type Bytes, fromBytes, readAll, seekable } from './byte-source.js';
import { LIMITS } from './limits.js';
import { readNpy } from './numpy/npy.js';
import { readNpz } from './numpy/npz.js';
import { sniff } from './sniff.js';
import { type ImageCodec, type ReadOptions, type ReadResult, TABLE_OPTIONS } from './types.js';
import { readWav } from './wav/decode.js';

/** The keys of `ReadOptions`. */
export const READ_OPTIONS: readonly string[] = ['rate', 'precision', 'array', ...TABLE_OPTIONS];

/** The readers that need more than JavaScript. */
export interface Decoders {
  image?: ImageCodec;
  compressed?(input: ByteSource, format: string): Promise<ReadResult>;
}

export function checkReadOptions(options: ReadOptions): void {
  checkOptions(options, READ_OPTIONS);
  const { precision, rate, columns } = options;
  if (columns !== undefined && !Array.isArray(columns))
    throw new DualtreeError(`columns must be an array of names or numbers, not ${quote(columns)}.`);
  if (precision !== undefined) checkChoice('precision', precision, ['float64', 'float32']);
  if (rate !== undefined) checkNumber('rate', rate, { above: 0 });
}

/** A warning for each option that a source has no use for. */
export function unusedOptions(options: ReadOptions, { kind, format }: ReadResult['source']): string[] {
  const unused: string[] = TABLE_OPTIONS.filter((name) => kind !== 'table' && options[name] !== undefined);
  if (options.array !== undefined && format !== 'npz') unused.push('array');
  if (options.rate !== undefined && kind === 'image') unused.push('rate');
  return unused.map((name) => `${option(name)} does not apply to a ${format} file, and is ignored.`);
}

async function readByContent(input: ByteSource, options: ReadOptions, decoders: Decoders): Promise<ReadResult> {
  const { precision } = options;
  const found = await sniff(input);
  if (typeof found === 'string') throw new DualtreeError(`it is ${found}`);
  switch (found.reader) {
    case 'table':
      return (await import('./table/read.js')).readTable(input, options);
    case 'image': {
      const bytes = await readAll(input, LIMITS.wholeFileBytes, 'Cut it into tiles.');
      return (await import('./image/read.js')).decodeImage(bytes, precision, decoders.image);
    }
    case 'npy':
      return readNpy(await seekable(input), 'npy', precision);
    case 'npz':
      return readNpz(await seekable(input), options);
    case 'wav':
      return readWav(await seekable(input), precision);
    case 'ffmpeg':
      if (decoders.compressed) return decoders.compressed(input, found.format);
      throw new DualtreeError(
        `it is compressed audio (${found.format.toUpperCase()}). In a browser, give it to decodeAudioData; in Node, to readSignals.`,
      );
  }
}

/** What `decodeSignals` and `readSignals` share. The options are checked already. */
export async function parseSignals(input: ByteSource, options: ReadOptions, decoders: Decoders): Promise<ReadResult> {
  const { channels, source, warnings } = await readByContent(input, options, decoders);
  if (options.rate !== undefined && source.kind !== 'image') source.rate = options.rate;
  return { channels, source, warnings: [...warnings, ...unusedOptions(options, source)] };
}

/** Runs a reader on bytes in memory. Its messages speak of "it", and get a subject here. */
export async function decoding<T>(bytes: Bytes, read: (input: ByteSource) => Promise<T>): Promise<T> {
  return read(fromBytes(bytes)).catch((error) => {
    if (!(error instanceof DualtreeError)) throw error;
    throw new DualtreeError(`Cannot read the file: ${error.message}`, { cause: error });
  });
}

/**
 * Reads a WAV, an image, a table or a NumPy array from its bytes. The content decides the format.
 *
 * @param bytes The whole file. They are not changed.
 * @param options The precision, a sample rate, and how to read a table or an archive.
 * @returns Channels of one shape with finite samples, what it takes to write them back, and warnings.
 * @throws {DualtreeError} If the file is empty, damaged or too large, or is compressed audio.
 * @example
 * const { channels } = await decodeSignals(new TextEncoder().encode('volts\n1.5\n2\n-1\n'));
 * channels[0].data; // => Float64Array(3) [ 1.5, 2, -1 ]
 */
export async function decodeSignals(bytes: Bytes, options: ReadOptions = {}): Promise<ReadResult> {
  checkReadOptions(options);
  return decoding(bytes, (input) => parseSignals(input, options, {}));
}
