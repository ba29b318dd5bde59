/** What each image format can hold of a source, and what has to be said about the rest. */
import { DualtreeError } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import { formatShape, type Signal } from '../../core/signal.js';
import { peakOf } from '../../numeric/norms.js';
import { deinterleave } from '../samples.js';
import type { ImageCodec, ImageFormat, ImageSource, Signals, Source } from '../types.js';
import { canvasCodec } from './canvas.js';
import { labelJpeg } from './jpeg.js';
import { bandsOf, depthOf, joinPixels, sampleTypeOf, whiteOf } from './pixels.js';
import { labelPng, pixelsToPng } from './png.js';
import { tiffPieces } from './tiff/write.js';

const MOST_COLOURS = 4;
const LARGEST_FLOAT: Readonly<Record<number, number>> = { 16: 65504, 32: 3.4028234663852886e38, 64: Infinity };
/** The share of its range by which float32 may move a value of an array. It is a 16-bit picture's step. */
const FLOAT32_TOLERANCE = 2 ** -16;

/** An array's last axis holds its colours, if it is short enough. */
function planesOf({ channels, source }: Signals, format: ImageFormat): Signal[] {
  const [{ shape }] = channels;
  const split =
    source.kind !== 'image' && channels.length === 1 && shape.length > 2 && shape[shape.length - 1] <= MOST_COLOURS;
  const planes = split ? deinterleave(channels[0]) : channels;
  const axes = planes[0].shape.length;
  const extra = source.kind === 'image' ? bandsOf(source, planes.length).extra : 0;
  const plain = axes === 2 && planes.length <= MOST_COLOURS && (extra === 0 || (extra === 2 && planes.length === 3));
  const fitsTiff = axes === 2 || axes === 3;
  if (plain || (format === 'tiff' && fitsTiff)) return planes;
  const fix = fitsTiff ? 'tif' : { audio: 'wav', table: 'txt', image: 'npy', array: 'npy' }[source.kind];
  throw new DualtreeError(
    `A .${format} file cannot hold ${counted(channels.length, extra > 0 ? 'band' : 'channel')} of shape ${formatShape(shape)}. ` +
      `Write a .${fix} file${fix === 'npy' ? '' : ' or a .npy array'}.`,
  );
}

function survivesFloat32({ data }: Signal, whole: boolean): boolean {
  let [low, high, error] = [Infinity, -Infinity, 0];
  for (let i = 0; i < data.length; i++) {
    low = Math.min(low, data[i]);
    high = Math.max(high, data[i]);
    error = Math.max(error, Math.abs(Math.fround(data[i]) - data[i]));
  }
  return whole ? error < 0.5 : error < Infinity && error <= FLOAT32_TOLERANCE * (high - low || Math.abs(high));
}

/** The image that holds an array's values, unscaled. */
function imageOfArray(planes: readonly Signal[], source: Source, format: ImageFormat, warnings: string[]): ImageSource {
  const dtype = source.kind === 'array' ? source.dtype : '<f8';
  if (format === 'tiff' && !/(b1|u1|u2)$/.test(dtype)) {
    const single = planes.every((plane) => survivesFloat32(plane, !dtype.includes('f')));
    return { kind: 'image', format, ...depthOf({ kind: 'float', bits: single ? 32 : 64 }) };
  }
  const peak = Math.max(...planes.map(({ data }) => peakOf(data)));
  const depth = dtype.endsWith('u2') || peak >= 255.5 ? 16 : 8;
  const outside = planes.some(({ data }) => data.some((value) => value < -0.5 || value >= 2 ** depth));
  if (outside || peak < 1.5)
    warnings.push(`the values are not rescaled, but rounded and clamped to 0..${2 ** depth - 1}.`);
  return { kind: 'image', format, depth };
}

/** Floats get more bits where they would become infinite. */
function withRoom(planes: readonly Signal[], image: ImageSource, warnings: string[]): ImageSource {
  const { kind, bits } = sampleTypeOf(image);
  if (kind !== 'float') return image;
  const peak = planes.reduce((most, { data }) => Math.max(most, peakOf(data)), 0);
  if (peak <= LARGEST_FLOAT[bits]) return image;
  const wider = peak <= LARGEST_FLOAT[32] ? 32 : 64;
  warnings.push(`the values pass the range of float${bits}, and are written as float${wider}.`);
  return { ...image, sampleType: `float${wider}` };
}

/** Only TIFF can say that colours are multiplied by alpha. */
function withoutPremultiplying(planes: readonly Signal[], white: number): Signal[] {
  const alpha = planes[planes.length - 1];
  const divided = ({ data, shape }: Signal): Signal => ({
    data: data.map((value, i) => (alpha.data[i] > 0 ? (value * white) / alpha.data[i] : 0)),
    shape,
  });
  return [...planes.slice(0, -1).map(divided), alpha];
}

/** The bytes of an image file. Integers are rounded and clamped. With no codec, JPEG and WebP need a browser. */
export async function imagePieces(
  signals: Signals,
  format: ImageFormat,
  codec?: ImageCodec,
): Promise<{ pieces: Iterable<Uint8Array>; warnings: string[] }> {
  const { source } = signals;
  const warnings: string[] = [];
  let planes = planesOf(signals, format);
  const image = source.kind === 'image' ? source : imageOfArray(planes, source, format, warnings);
  if (format === 'tiff') return { pieces: tiffPieces(planes, withRoom(planes, image, warnings)), warnings };

  const { kind, bits } = sampleTypeOf(image);
  const white = whiteOf(image);
  if (white === undefined) {
    const type = `${bits}-bit ${kind === 'int' ? 'signed ' : ''}pixels`;
    throw new DualtreeError(`A ${format} file cannot hold the source's ${type}. Write a .tif or a .npy.`);
  }
  const { extra, alpha } = bandsOf(image, planes.length);
  const depth = format === 'png' && white > 255 ? 16 : 8;
  if (extra > 0) warnings.push(`${format} takes the three bands for red, green and blue.`);
  if (depth < bits) warnings.push(`${format} holds 8 of the ${bits} bits.`);
  if (alpha && image.tiff?.premultiplied) planes = withoutPremultiplying(planes, white);
  if (alpha && format === 'jpeg') {
    warnings.push('jpeg has no alpha channel, so it is dropped.');
    planes = planes.slice(0, -1);
  }
  const pixels = joinPixels(planes, depth, depth < bits ? 255 / white : 1);
  if (format === 'png')
    return { pieces: labelPng(codec ? await codec.encode(pixels, format) : pixelsToPng(pixels), image), warnings };
  if (image.profile && !codec) warnings.push('a canvas drops the colour profile. A PNG or a TIFF keeps it.');
  const bytes = await (codec ?? canvasCodec).encode(pixels, format, image.profile);
  return { pieces: format === 'jpeg' ? labelJpeg(bytes, image.resolution) : [bytes], warnings };
}
