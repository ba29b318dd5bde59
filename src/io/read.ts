/** A file or a pipe to signals. */
import type { ByteSource } from '../formats/byte-source.js';
import { checkReadOptions, parseSignals } from '../formats/decode.js';
import type { ReadOptions, ReadResult } from '../formats/types.js';
import { readWhole } from '../formats/wav/decode.js';
import { decodeCompressed } from './ffmpeg/decode.js';
import { sharpCodec } from './image/codec.js';
import { withInput } from './input.js';
import { nameOf } from './system-errors.js';

/**
 * Reads audio, an image, a table or a NumPy array. The content decides the format.
 *
 * @param path A file, or `-` for standard input.
 * @param options The precision, a sample rate, and how to read a table or an archive.
 * @returns Channels of one shape with finite samples, what it takes to write them back, and warnings.
 * @throws {DualtreeError} If the file is missing, empty, damaged or too large, or needs an ffmpeg that is not there.
 * @example
 * const { channels, source } = await readSignals('samples/speech.wav');
 * [channels[0].shape, source.rate]; // => [ [ 113600 ], 16000 ]
 */
export async function readSignals(path: string, options: ReadOptions = {}): Promise<ReadResult> {
  checkReadOptions(options);
  const { precision } = options;
  const compressed = async (input: ByteSource, format: string): Promise<ReadResult> => {
    const stream = await decodeCompressed(path, input, format, { precision });
    return readWhole(stream, precision).finally(stream.close);
  };
  const result = await withInput(path, (input) => parseSignals(input, options, { image: sharpCodec, compressed }));
  return { ...result, warnings: result.warnings.map((text) => `${nameOf(path)}: ${text}`) };
}
