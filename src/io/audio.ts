/** Audio of any length, block by block: WAV, and what ffmpeg reads and writes. */
import { extname } from 'node:path';
import { seekable } from '../formats/byte-source.js';
import { AUDIO_EXTENSIONS, COMPRESSED_FORMATS, type CompressedFormat, writeAudioBlocks } from '../formats/encode.js';
import { sniff } from '../formats/sniff.js';
import type { AudioSource } from '../formats/types.js';
import { decodeWav } from '../formats/wav/decode.js';
import type { Blocks } from '../formats/wav/encode.js';
import { decodeCompressed } from './ffmpeg/decode.js';
import { checkChannels, encodeCompressed } from './ffmpeg/encode.js';
import { handInput, inspectInput } from './input.js';
import { withOutput } from './output.js';
import { checkReaderOptions, readerOf, type WavFormat, type WavReader, type WavReaderOptions } from './wav.js';
import { outputFormat } from './write.js';

/** `frames` is undefined for compressed audio, whose exact length only decoding shows. */
export interface AudioReader extends WavReader {
  /** The length or an estimate of it, for progress. */
  readonly expectedFrames: number | undefined;
  /** Whether the input can be opened again, as a pipe cannot. */
  readonly repeatable: boolean;
}

/** Whether `openAudio` is the reader for an input. It takes nothing away from a pipe. */
export async function isAudio(path: string): Promise<boolean> {
  const found = await inspectInput(path, sniff);
  return typeof found === 'object' && (found.reader === 'wav' || found.reader === 'ffmpeg');
}

export async function openAudio(path: string, options: WavReaderOptions = {}): Promise<AudioReader> {
  checkReaderOptions(options);
  return handInput(path, async (input) => {
    const found = await sniff(input);
    const compressed =
      typeof found === 'object' && found.reader === 'ffmpeg'
        ? await decodeCompressed(path, input, found.format, options)
        : undefined;
    const unordered = typeof found === 'object' && found.reader === 'wav' && !found.inOrder;
    const stream = compressed ?? (await decodeWav(unordered ? await seekable(input) : input, options));
    const close = async (): Promise<void> => {
      await compressed?.close();
      await input.close();
    };
    return Object.assign(readerOf(path, stream, close, options.rate), {
      expectedFrames: stream.frames ?? compressed?.expectedFrames,
      repeatable: input.size !== undefined,
    });
  });
}

/** Whether `writeAudio` is the writer for an output of audio. With no extension, it keeps the source's format. */
export function namesAudio(path: string): boolean {
  return ['', ...AUDIO_EXTENSIONS].includes(extname(path).slice(1).toLowerCase());
}

/** Refuses, before the work, an output whose format would lose a channel of this audio. */
export function checkAudioOutput(path: string, source: AudioSource, channels: number): void {
  const format = outputFormat(path, source) as CompressedFormat;
  if (COMPRESSED_FORMATS.includes(format)) checkChannels(format, source, channels);
}

/** Writes blocks in the format that the path names, in constant memory. Returns warnings. */
export async function writeAudio(path: string, format: WavFormat, blocks: Blocks): Promise<string[]> {
  const extension = outputFormat(path, format.source);
  return withOutput(path, (output) => writeAudioBlocks(output, extension, format, blocks, encodeCompressed));
}
