/** What an image's channels stand for, and their way to and from interleaved pixels. */
import { DualtreeError, quote } from '../../core/errors.js';
import { allocate, type Precision, type Samples, type Signal } from '../../core/signal.js';
import { checkLimit, LIMITS } from '../limits.js';
import { checkSampleCount } from '../samples.js';
import type { Channel, ImageSource, Pixels, ReadResult } from '../types.js';

export interface SampleType {
  kind: 'uint' | 'int' | 'float';
  bits: number;
}

const SAMPLE_TYPE = /^(?:u?int(?:[1-9]|[12]\d|3[0-2]|64)|float(?:16|32|64))$/;
const TYPE_OF_DEPTH = { 8: 'uint8', 16: 'uint16', 32: 'float32' } as const;

export function isSampleType({ kind, bits }: SampleType): boolean {
  return SAMPLE_TYPE.test(kind + bits);
}

export function sampleTypeOf({ depth, sampleType = TYPE_OF_DEPTH[depth] }: ImageSource): SampleType {
  if (typeof sampleType !== 'string' || !SAMPLE_TYPE.test(sampleType))
    throw new DualtreeError(`The source's sampleType must be such as uint12 or float64, not ${quote(sampleType)}.`);
  const [kind, bits] = sampleType.split(/(\d+)/);
  return { kind: kind as SampleType['kind'], bits: Number(bits) };
}

/** The reverse of `sampleTypeOf`. */
export function depthOf({ kind, bits }: SampleType): Pick<ImageSource, 'depth' | 'sampleType'> {
  const depth = kind !== 'uint' || bits > 16 ? 32 : bits > 8 ? 16 : 8;
  return kind + bits === TYPE_OF_DEPTH[depth] ? { depth } : { depth, sampleType: kind + bits };
}

/** What a stored value is multiplied by: fewer than 8 bits are stretched to 0..255. */
export function stretchOf({ kind, bits }: SampleType): number {
  return kind === 'uint' && bits < 8 ? 255 / (2 ** bits - 1) : 1;
}

/** Whether a sample that counts from white can be made to count from black, and back, exactly. */
export function isInvertible({ kind, bits }: SampleType): boolean {
  return kind === 'uint' && bits <= 32;
}

/** The value of white. Floats, and signed or wide integers, have none. */
export function whiteOf(source: ImageSource): number | undefined {
  return source.depth === 32 ? undefined : 2 ** Math.max(8, sampleTypeOf(source).bits) - 1;
}

/** The first `colours` channels are grey or RGB. The others are `extra` bands of their own, and perhaps alpha. */
export interface Bands {
  colours: 1 | 3;
  extra: number;
  alpha?: number;
}

/** The count decides where the source does not fit it, as after a caller has dropped a channel. */
export function bandsOf(source: Pick<ImageSource, 'alpha' | 'extraBands'>, count: number): Bands {
  if (!source.extraBands && count <= 4)
    return { colours: count < 3 ? 1 : 3, extra: 0, alpha: count % 2 === 0 ? count - 1 : undefined };
  const alpha = source.alpha && source.alpha < count ? source.alpha : undefined;
  const others = count - (alpha === undefined ? 0 : 1);
  const colours = others - (source.extraBands ?? 0) === 3 ? 3 : 1;
  return { colours, extra: others - colours, alpha };
}

/** Whether the first three of `count` channels are red, green and blue. */
export function isColour(source: ImageSource, count: number): boolean {
  return bandsOf(source, count).colours === 3;
}

/** Channels of zeros for a decoder to fill, once their size has passed the limits. */
export function emptyChannels(bands: Bands, shape: readonly number[], precision?: Precision): Channel[] {
  const { colours, extra, alpha } = bands;
  const count = colours + extra + (alpha === undefined ? 0 : 1);
  const [height, width] = shape.slice(-2);
  const length = height * width * (shape.length > 2 ? shape[0] : 1);
  checkLimit(height * width, LIMITS.pixels, 'pixel', 'Cut it into tiles.');
  checkSampleCount(length * count);
  const names = colours === 3 ? ['red', 'green', 'blue'] : extra === 0 ? ['grey'] : [];
  return Array.from({ length: count }, (_, c) => ({
    name: c === alpha ? 'alpha' : (names[c] ?? `band ${c + 1}`),
    data: allocate(length, precision),
    shape,
  }));
}

/** The channels of interleaved values. `offsets` are their places within a pixel. */
export function splitPixels(
  values: ArrayLike<number>,
  offsets: readonly number[],
  shape: readonly [number, number],
  precision?: Precision,
): Channel[] {
  const channels = emptyChannels(bandsOf({}, offsets.length), shape, precision);
  const stride = values.length / (shape[0] * shape[1]);
  channels.forEach(({ data }, c) => {
    for (let i = 0, at = offsets[c]; i < data.length; i++, at += stride) data[i] = values[at];
  });
  return channels;
}

/** Interleaves channels of shape [height, width], times `scale`, rounded and clamped. */
export function joinPixels(channels: readonly Signal[], depth: 8 | 16, scale = 1): Pixels {
  const count = channels.length;
  const [height, width] = channels[0].shape;
  const pixels = new (depth === 8 ? Uint8Array : Uint16Array)(height * width * count);
  const highest = 2 ** depth - 1;
  channels.forEach(({ data }, c) => {
    for (let i = 0; i < data.length; i++) pixels[i * count + c] = Math.max(0, Math.min(highest, data[i] * scale + 0.5));
  });
  return { data: pixels, width, height, channels: count };
}

/** Turns an image as Exif's and TIFF's orientation, from 1 to 8, asks. */
export function turnUpright(image: ReadResult, orientation: number): void {
  if (!(orientation >= 2 && orientation <= 8)) return;
  const { channels, source } = image;
  const [height, width] = channels[0].shape.slice(-2);
  const transposed = orientation > 4;
  const across = [2, 3, 7, 8].includes(orientation) ? -1 : 1;
  const down = [3, 4, 6, 7].includes(orientation) ? -width : width;
  const corner = (across < 0 ? width - 1 : 0) + (down < 0 ? (height - 1) * width : 0);
  const [rows, columns, rowStep, columnStep] = transposed
    ? [width, height, across, down]
    : [height, width, down, across];
  let stored: Samples | undefined;
  for (const channel of channels) {
    const { data } = channel;
    for (let page = 0; page < data.length; page += height * width) {
      stored ??= data.slice(0, height * width);
      stored.set(data.subarray(page, page + height * width));
      for (let y = 0, to = page; y < rows; y++)
        for (let x = 0; x < columns; x++) data[to++] = stored[corner + y * rowStep + x * columnStep];
    }
    channel.shape = [...channel.shape.slice(0, -2), rows, columns];
  }
  if (transposed && source.kind === 'image' && source.resolution)
    source.resolution = { ...source.resolution, x: source.resolution.y, y: source.resolution.x };
}

export function damaged(why: string): DualtreeError {
  return new DualtreeError(`the image is damaged or cut short: ${why}.`);
}

export function isOutOfMemory(error: unknown): boolean {
  return error instanceof RangeError && /allocat/i.test(error.message);
}
