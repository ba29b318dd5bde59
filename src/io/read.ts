import { checkChoice } from '../core/checks.js';
import { DualtreeError, quote } from '../core/errors.js';
import { type ByteSource, readAll, seekable } from '../formats/byte-source.js';
import { LIMITS } from '../formats/limits.js';
import { readNpy } from '../formats/numpy/npy.js';
import { readNpz } from '../formats/numpy/npz.js';
import { HEAD_BYTES, sniff } from '../formats/sniff.js';
import type { ReadOptions, ReadResult } from '../formats/types.js';
import { CompressedWavError } from '../formats/wav/parse.js';
import { readWav } from '../formats/wav/read.js';
import { readCompressed } from './ffmpeg.js';
import { readImage } from './image/read.js';
import { withInput } from './input.js';
import { nameOf } from './system-errors.js';

const TABLE_OPTIONS = ['columns', 'delimiter', 'decimal', 'header', 'encoding'] as const;

async function readByContent(path: string, stream: ByteSource, options: ReadOptions): Promise<ReadResult> {
  const { precision } = options;
  const detected = sniff(await stream.peek(HEAD_BYTES));
  if (detected.reader === 'table') return (await import('../formats/table/read.js')).readTable(stream, options);
  const input = await seekable(stream);
  switch (detected.reader) {
    case 'image':
      return readImage(await readAll(input, LIMITS.wholeFileBytes, 'Cut it into tiles.'), precision);
    case 'npy':
      return readNpy(input, 'npy', precision);
    case 'npz':
      return readNpz(input, options);
    case 'ffmpeg':
      return readCompressed(path, input, detected.format, precision);
    default:
      return readWav(input, precision).catch((error) => {
        if (error instanceof CompressedWavError) return readCompressed(path, input, 'wav', precision);
        throw error;
      });
  }
}

/** The keys of `ReadOptions`. */
export const READ_OPTIONS: readonly string[] = ['rate', 'precision', 'array', ...TABLE_OPTIONS];

export function checkReadOptions(options: ReadOptions): void {
  if (typeof options !== 'object' || options === null)
    throw new DualtreeError(`The options must be an object, such as { rate: 8000 }, not ${quote(options)}.`);
  const { precision, rate, columns } = options;
  if (columns !== undefined && !Array.isArray(columns))
    throw new DualtreeError(`columns must be an array of names or numbers, not ${quote(columns)}.`);
  if (precision !== undefined) checkChoice('precision', precision, ['float64', 'float32']);
  if (rate !== undefined && !(Number.isFinite(rate) && rate > 0)) {
    throw new DualtreeError(`rate must be a number above 0, not ${quote(rate)}.`);
  }
}

/**
 * Reads audio, an image, a table or a NumPy array, from a file or from standard input for `-`. The content decides
 * the format. Every sample is finite, and there is at least one.
 */
export async function readSignals(path: string, options: ReadOptions = {}): Promise<ReadResult> {
  checkReadOptions(options);
  const { channels, source, warnings } = await withInput(path, (input) => readByContent(path, input, options));
  const unused: string[] = TABLE_OPTIONS.filter((name) => source.kind !== 'table' && options[name] !== undefined);
  if (options.array !== undefined && source.format !== 'npz') unused.push('array');
  if (options.rate !== undefined) {
    if (source.kind === 'image') unused.push('rate');
    else source.rate = options.rate;
  }
  for (const name of unused) warnings.push(`--${name} does not apply to a ${source.format} file, and is ignored.`);
  return { channels, source, warnings: warnings.map((text) => `${nameOf(path)}: ${text}`) };
}
