/** Channels to a file, in the format that its extension names. */

import { extname } from 'node:path';
import { DualtreeError } from '../core/errors.js';
import { counted } from '../core/format.js';
import type { Signal } from '../core/signal.js';
import { sizeOf } from '../core/signal.js';
import { floatTiffPieces } from '../formats/image/float-tiff.js';
import { npyPieces, npySize } from '../formats/numpy/npy.js';
import { writeZip } from '../formats/numpy/zip.js';
import { checkFinite, deinterleave, interleave, showShape } from '../formats/samples.js';
import { checkSource } from '../formats/source.js';
import { tablePieces } from '../formats/table/write.js';
import type { AudioSource, Channel, Signals, Source } from '../formats/types.js';
import { writeWav } from '../formats/wav/write.js';
import { peakOf } from '../numeric/norms.js';
import { ENCODERS, writeCompressed } from './ffmpeg.js';
import { encodeImage, type ImageFormat } from './image/write.js';
import { withOutput, writeAtomically } from './output.js';
import { quotePath } from './system-errors.js';

const IMAGES: Readonly<Record<string, ImageFormat>> = {
  png: 'png',
  jpg: 'jpeg',
  jpeg: 'jpeg',
  tif: 'tiff',
  tiff: 'tiff',
  webp: 'webp',
};
const AUDIO = ['wav', 'wave', ...Object.keys(ENCODERS)];
const TABLES = ['csv', 'tsv', 'txt', 'dat'];
const EXTENSIONS = [...AUDIO, ...Object.keys(IMAGES), ...TABLES, 'npy', 'npz'];
const MOST_ARRAY_CHANNELS = 64;

/** The extension, without its dot, that keeps a source's format, or the nearest that can be written. */
export function extensionFor(source: Source): string {
  if (EXTENSIONS.includes(source.format)) return source.format;
  return { audio: 'wav', image: 'png', table: 'txt', array: 'npy' }[source.kind];
}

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

/** Channels with `axes` axes each. A lone array with one more axis is split along its last, if that is short enough. */
function withAxes({ channels, source }: Signals, axes: number, most: number, format: string): Channel[] {
  const [{ shape }] = channels;
  const count = shape[axes];
  if (shape.length === axes && (channels.length <= most || source.kind === 'audio')) return channels;
  if (channels.length === 1 && shape.length === axes + 1 && count <= most) {
    return deinterleave(channels[0]).map((signal) => ({ name: '', ...signal }));
  }
  throw new DualtreeError(
    `A .${format} file cannot hold ${counted(channels.length, 'channel')} of shape ${showShape(shape)}. ` +
      `Write a .${extensionFor(source)} file${source.kind === 'array' ? '' : ' or a .npy array'}.`,
  );
}

async function writeAudio(path: string, format: string, signals: Signals): Promise<string[]> {
  const { source } = signals;
  const samples = withAxes(signals, 1, source.kind === 'image' ? 0 : MOST_ARRAY_CHANNELS, format).map(
    ({ data }) => data,
  );
  if (source.rate === undefined) throw new DualtreeError('Audio needs a sample rate, and there is none. Give --rate.');
  const rate = Math.round(source.rate);
  const warnings = rate === source.rate ? [] : [`the rate of ${source.rate} Hz is rounded to a whole number.`];
  if (source.kind !== 'audio' && samples.some((data) => peakOf(data) > 1)) {
    warnings.push('the values keep their units and pass full scale 1, so a player will clip them.');
  }
  const audio: AudioSource =
    source.kind === 'audio' ? { ...source, rate } : { kind: 'audio', format, rate, encoding: 'float', depth: 32 };
  const written =
    format in ENCODERS
      ? writeCompressed(path, format, samples, audio)
      : writeWav(path, { source: audio, channels: samples.length, frames: samples[0].length }, [samples]);
  return [...warnings, ...(await written)];
}

async function writeImage(path: string, format: ImageFormat, signals: Signals): Promise<string[]> {
  const { source } = signals;
  const channels = withAxes(signals, 2, 4, format);
  const wide = source.kind === 'image' && source.depth === 32;
  if (format === 'tiff' && (wide || (source.kind === 'array' && !/(b1|u1|u2)$/.test(source.dtype)))) {
    await writeAtomically(path, floatTiffPieces(channels));
    return [];
  }
  if (wide) throw new DualtreeError(`A ${format} file cannot hold the source's 32-bit pixels. Write a .tif or a .npy.`);
  const warnings: string[] = [];
  let depth: 8 | 16 = source.kind === 'image' && source.depth === 16 ? 16 : 8;
  if (source.kind === 'array') {
    const peak = Math.max(...channels.map(({ data }) => peakOf(data)));
    if (source.dtype.endsWith('u2') || peak >= 255.5) depth = 16;
    const outside = channels.some(({ data }) => data.some((value) => value < -0.5 || value >= 2 ** depth));
    if (outside || peak < 1.5)
      warnings.push(`the values are not rescaled, but rounded and clamped to 0..${2 ** depth - 1}.`);
  }
  if (depth === 16 && (format === 'jpeg' || format === 'webp')) warnings.push(`${format} holds 8 of the 16 bits.`);
  if (format === 'jpeg' && channels.length % 2 === 0) warnings.push('jpeg has no alpha channel, so it is dropped.');
  const profile = source.kind === 'image' ? source.profile : undefined;
  await writeAtomically(path, await encodeImage(channels, format, { depth, profile }));
  return warnings;
}

function writeArray(path: string, format: string, array: Signal, source: Source): Promise<void> {
  const dtype = source.kind === 'array' ? source.dtype : array.data instanceof Float32Array ? '<f4' : '<f8';
  if (format === 'npy') return writeAtomically(path, npyPieces(array, dtype));
  const size = npySize(array, dtype);
  return withOutput(path, (output) => writeZip(output, [{ name: 'arr_0.npy', size, pieces: npyPieces(array, dtype) }]));
}

/**
 * Writes channels to a file, or to standard output for `-`, keeping the source's rate, depth, encoding and layout
 * as far as the format allows. Integers are rounded and clamped. The file appears only when complete.
 * Returns warnings.
 */
export async function writeSignals(path: string, signals: Signals): Promise<string[]> {
  if (!Array.isArray(signals?.channels) || !signals.channels.every((one) => one?.data && Array.isArray(one.shape)))
    throw new DualtreeError(
      'Expected { channels, source } as readSignals gives them, with { data, shape } for a channel.',
    );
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
  const format = outputFormat(path, source);
  if (AUDIO.includes(format)) return writeAudio(path, format, signals);
  if (format in IMAGES) return writeImage(path, IMAGES[format], signals);
  if (TABLES.includes(format))
    await writeAtomically(path, tablePieces(withAxes(signals, 1, Infinity, format), source, format));
  else await writeArray(path, format, interleave(channels), source);
  return [];
}
