/** Signals to bytes, in the format that an extension names. */
import { DualtreeError, option, quote } from '../core/errors.js';
import { counted } from '../core/format.js';
import { checkOptions } from '../core/options.js';
import { sizeOf } from '../core/signal.js';
import { peakOf } from '../numeric/norms.js';
import { type ByteSink, toBytes, writePieces } from './byte-sink.js';
import { checkFitsFloat32 } from './numpy/dtype.js';
import { npyPieces, npySize } from './numpy/npy.js';
import { writeZip } from './numpy/zip.js';
import { checkFinite, deinterleave, interleave, showShape } from './samples.js';
import { checkSource } from './source.js';
import { tablePieces } from './table/write.js';
import {
  type AudioSource,
  type Channel,
  IMAGE_FORMATS,
  type ImageCodec,
  type Signals,
  type Source,
  TABLE_EXTENSIONS,
} from './types.js';
import { type Blocks, type WavFormat, writeWavBlocks } from './wav/encode.js';

export type CompressedFormat = 'flac' | 'mp3' | 'ogg' | 'opus' | 'm4a';

export const COMPRESSED_FORMATS: readonly CompressedFormat[] = ['flac', 'mp3', 'ogg', 'opus', 'm4a'];
export const AUDIO_EXTENSIONS: readonly string[] = ['wav', 'wave', ...COMPRESSED_FORMATS];
export const EXTENSIONS: readonly string[] = [
  ...AUDIO_EXTENSIONS,
  ...Object.keys(IMAGE_FORMATS),
  ...TABLE_EXTENSIONS,
  'npy',
  'npz',
];
const MOST_ARRAY_CHANNELS = 64;

/** The writers that need more than JavaScript. */
export interface Encoders {
  image?: ImageCodec;
  compressed?(sink: ByteSink, format: CompressedFormat, audio: WavFormat, blocks: Blocks): Promise<string[]>;
}

export interface EncodeOptions {
  /** Hears of whatever the format could not keep, such as samples that had to be clipped. */
  onWarning?: (text: string) => void;
}

/** The extension, without its dot, that keeps a source's format, or the nearest that can be written. */
export function extensionFor(source: Source): string {
  if (EXTENSIONS.includes(source.format)) return source.format;
  return { audio: 'wav', image: 'png', table: 'txt', array: 'npy' }[source.kind];
}

/** Channels of one axis. A lone array of two is split along its last, if that is no longer than `most`. */
function asLines({ channels, source }: Signals, most: number, format: string): Channel[] {
  const [{ shape }] = channels;
  if (shape.length === 1 && (channels.length <= most || source.kind === 'audio')) return channels;
  if (channels.length === 1 && shape.length === 2 && shape[1] <= most)
    return deinterleave(channels[0]).map((signal) => ({ name: '', ...signal }));
  throw new DualtreeError(
    `A .${format} file cannot hold ${counted(channels.length, 'channel')} of shape ${showShape(shape)}. ` +
      `Write a .${extensionFor(source)} file${source.kind === 'array' ? '' : ' or a .npy array'}.`,
  );
}

/** Audio in any of its formats, in constant memory. Returns warnings. */
export async function writeAudioBlocks(
  sink: ByteSink,
  extension: string,
  audio: WavFormat,
  blocks: Blocks,
  compressed: Encoders['compressed'],
): Promise<string[]> {
  const given = audio.source.rate;
  const whole = { ...audio, source: { ...audio.source, rate: Math.round(given) } };
  const warnings = Number.isInteger(given) ? [] : [`the rate of ${given} Hz is rounded to a whole number.`];
  const format = COMPRESSED_FORMATS.find((name) => name === extension);
  if (format === undefined) return [...warnings, ...(await writeWavBlocks(sink, whole, blocks))];
  if (compressed) return [...warnings, ...(await compressed(sink, format, whole, blocks))];
  throw new DualtreeError(`${format.toUpperCase()} needs ffmpeg. Encode a WAV, or use writeSignals in Node.`);
}

async function writeAudio(sink: ByteSink, format: string, signals: Signals, encoders: Encoders): Promise<string[]> {
  const { source } = signals;
  const { rate } = source;
  const most = source.kind === 'image' ? 0 : MOST_ARRAY_CHANNELS;
  const samples = asLines(signals, most, format).map(({ data }) => data);
  if (rate === undefined)
    throw new DualtreeError(`Audio needs a sample rate, and there is none. Give ${option('rate')}.`);
  const loud = source.kind !== 'audio' && samples.some((data) => peakOf(data) > 1);
  const stored: AudioSource =
    source.kind === 'audio' ? source : { kind: 'audio', format, rate, encoding: 'float', depth: 32 };
  const audio = { source: stored, channels: samples.length, frames: samples[0].length };
  return [
    ...(loud ? ['the values keep their units and pass full scale 1, so a player will clip them.'] : []),
    ...(await writeAudioBlocks(sink, format, audio, [samples], encoders.compressed)),
  ];
}

function writeArray(sink: ByteSink, format: string, { channels, source }: Signals): Promise<void> {
  const array = interleave(channels);
  const dtype = source.kind === 'array' ? source.dtype : array.data instanceof Float32Array ? '<f4' : '<f8';
  if (dtype.endsWith('f4')) checkFitsFloat32([array.data], 'Scale the values down.');
  const pieces = npyPieces(array, dtype);
  if (format === 'npy') return writePieces(sink, pieces);
  return writeZip(sink, [{ name: 'arr_0.npy', size: npySize(array, dtype), pieces }]);
}

export function checkSignals(signals: Signals): void {
  if (!Array.isArray(signals?.channels) || !signals.channels.every((one) => one?.data && Array.isArray(one.shape)))
    throw new DualtreeError('Expected { channels, source } as they were read, with { data, shape } for a channel.');
  const { channels, source } = signals;
  const shape = channels[0]?.shape ?? [0];
  if (sizeOf(shape) === 0) throw new DualtreeError('There are no samples to write.');
  checkSource(source, channels.length, shape);
  for (const [c, channel] of channels.entries()) {
    if (showShape(channel.shape) !== showShape(shape) || channel.data.length !== sizeOf(shape)) {
      throw new DualtreeError(`Channel ${c + 1} has ${channel.data.length} values, not the shape ${showShape(shape)}.`);
    }
    checkFinite(channel, `Output channel ${c + 1}`);
  }
}

async function writeByExtension(
  sink: ByteSink,
  format: string,
  signals: Signals,
  encoders: Encoders,
): Promise<string[]> {
  if (AUDIO_EXTENSIONS.includes(format)) return writeAudio(sink, format, signals, encoders);
  if (format in IMAGE_FORMATS) {
    const { imagePieces } = await import('./image/write.js');
    const { pieces, warnings } = await imagePieces(signals, IMAGE_FORMATS[format], encoders.image);
    await writePieces(sink, pieces);
    return warnings;
  }
  if (TABLE_EXTENSIONS.includes(format))
    await writePieces(sink, tablePieces(asLines(signals, Infinity, format), signals.source, format));
  else await writeArray(sink, format, signals);
  return [];
}

/** What `encodeSignals` and `writeSignals` share. The signals and the extension are checked already. */
export async function writeFormat(
  sink: ByteSink,
  format: string,
  signals: Signals,
  encoders: Encoders,
): Promise<string[]> {
  const { source } = signals;
  const warnings = await writeByExtension(sink, format, signals, encoders);
  if (source.kind === 'table' && source.gaps && !TABLE_EXTENSIONS.includes(format))
    warnings.push(`a .${format} file has no gaps, so it gets the values that bridge them.`);
  return warnings;
}

/**
 * The bytes of a file that holds these channels. It keeps the source's rate, depth, encoding and layout as far as the
 * format allows. Integers are rounded and clamped.
 *
 * @param signals Channels and their source, as `decodeSignals` gives them.
 * @param extension Names the format, such as `wav`, `.png`, `csv` or `npy`. A whole file name will do.
 * @param options `onWarning` hears of what the format could not keep.
 * @throws {DualtreeError} If a sample is not finite, the format cannot hold the channels, or it needs ffmpeg.
 * @example
 * const table = await decodeSignals(new TextEncoder().encode('0.5\n-0.25\n0\n'), { rate: 8000 });
 * const wav = await encodeSignals(table, 'wav');
 * (await decodeSignals(wav)).channels[0].data; // => Float64Array(3) [ 0.5, -0.25, 0 ]
 */
export async function encodeSignals(
  signals: Signals,
  extension: string,
  options: EncodeOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkOptions(options, ['onWarning']);
  checkSignals(signals);
  const format = String(extension).replace(/^.*\./s, '').toLowerCase();
  if (!EXTENSIONS.includes(format))
    throw new DualtreeError(`The extension ${quote(extension)} names no format. Use one of ${EXTENSIONS.join(', ')}.`);
  return toBytes(async (sink) => {
    for (const text of await writeFormat(sink, format, signals, {})) options.onWarning?.(text);
  });
}
