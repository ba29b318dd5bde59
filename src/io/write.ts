/** Signals to a file, in the format that its extension names. */
import { extname } from 'node:path';
import { DualtreeError } from '../core/errors.js';
import { checkSignals, EXTENSIONS, extensionFor, writeFormat } from '../formats/encode.js';
import type { Signals, Source } from '../formats/types.js';
import { encodeCompressed } from './ffmpeg/encode.js';
import { sharpCodec } from './image/codec.js';
import { withOutput } from './output.js';
import { quotePath } from './system-errors.js';

export { extensionFor };

/** Whether a path's extension promises audio, an image, a table or a bare array. */
export function namesSignalFormat(path: string): boolean {
  return EXTENSIONS.some((extension) => extension !== 'npz' && path.toLowerCase().endsWith(`.${extension}`));
}

/** The format for a path. With no extension, as for `-`, it is the source's own. Throws if there is none. */
export function outputFormat(path: string, source: Source): string {
  const extension = extname(path).slice(1).toLowerCase();
  if (extension === '') return extensionFor(source);
  if (EXTENSIONS.includes(extension)) return extension;
  throw new DualtreeError(`The extension of ${quotePath(path)} names no format. Use one of ${EXTENSIONS.join(', ')}.`);
}

/**
 * Writes channels, keeping the source's rate, depth, encoding and layout as far as the format allows. Integers are
 * rounded and clamped. The file appears only when complete.
 *
 * @param path Its extension names the format. With none, as for `-` (standard output), it is the source's own.
 * @param signals Channels and their source, as `readSignals` gives them.
 * @returns Warnings, of whatever the format could not keep.
 * @throws {DualtreeError} If a sample is not finite, the format cannot hold the channels, or the file cannot be written.
 * @example
 * await writeSignals('speech.npy', await readSignals('samples/speech.wav')); // => []
 */
export async function writeSignals(path: string, signals: Signals): Promise<string[]> {
  checkSignals(signals);
  const format = outputFormat(path, signals.source);
  const encoders = { image: sharpCodec, compressed: encodeCompressed };
  return withOutput(path, (output) => writeFormat(output, format, signals, encoders));
}
