/** Images with their stored values. Left alone, sharp would drop to 8 bits, make grey RGB and apply the profile. */
import type { Metadata, Sharp } from 'sharp';
import { DualtreeError } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import type { Precision } from '../../core/signal.js';
import { checkLimit, LIMITS } from '../../formats/limits.js';
import { checkFinite, pickChannel } from '../../formats/samples.js';
import type { ImageSource, ReadResult } from '../../formats/types.js';
import { failure, imageNames, loadSharp, spaceFor } from './sharp.js';

const unreadable = failure('the image is damaged, cut short or of a kind that cannot be decoded');

/** The most pixels that one byte can stand for: 1-bit rows at deflate's best, or a bit for each JPEG block. */
const PIXELS_PER_BYTE: Readonly<Record<string, number>> = { png: 8 * 1032, jpeg: 8 * 64 * 4 };

/** Refuses a header that claims more than the file holds, before the pixels' memory is asked for. */
async function checkClaim(image: Sharp, { format, width, height }: Metadata, bytes: number): Promise<void> {
  const pixels = width * height;
  checkLimit(pixels, LIMITS.pixels, 'pixel', 'Cut it into tiles.');
  if (pixels > bytes * (PIXELS_PER_BYTE[format] ?? Infinity)) {
    throw new DualtreeError(`it is cut short: ${counted(bytes, 'byte')} cannot hold ${width} x ${height} pixels.`);
  }
  // A large picture in a small file may be honest. Decoding down to its last pixel tells, a few rows at a time.
  if (pixels > 2 ** 24 && pixels > 32 * bytes) {
    await image
      .extract({ left: width - 1, top: height - 1, width: 1, height: 1 })
      .raw()
      .toBuffer()
      .catch(unreadable);
  }
}

/** The colour spaces whose values are taken as they are. */
const PLAIN_SPACES = ['b-w', 'grey16', 'srgb', 'rgb16', 'rgb', 'scrgb'];
const SIGNED_OFFSET = 32768;

interface Pixels {
  /** Interleaved. */
  values: ArrayLike<number>;
  stride: number;
  shape: number[];
}

async function decode(image: Sharp, meta: Metadata, depth: ImageSource['depth']): Promise<Pixels> {
  // sharp drops the alpha of 8-bit grey, so that goes by way of RGBA.
  const space = depth === 32 ? meta.space : spaceFor(meta.channels === 1, depth);
  // It would also clamp signed 16-bit values at 0.
  if (depth === 32 && meta.depth === 'short') image.linear(1, SIGNED_OFFSET);
  const { data, info } = await image
    .autoOrient()
    .toColourspace(space)
    .raw({ depth: depth === 8 ? 'uchar' : depth === 16 ? 'ushort' : 'double' })
    .toBuffer({ resolveWithObject: true })
    .catch(unreadable);
  const Values = depth === 8 ? Uint8Array : depth === 16 ? Uint16Array : Float64Array;
  const values = new Values(data.buffer as ArrayBuffer, data.byteOffset, data.length / Values.BYTES_PER_ELEMENT);
  if (depth === 32 && meta.depth === 'short') for (let i = 0; i < values.length; i++) values[i] -= SIGNED_OFFSET;
  return { values, stride: info.channels, shape: [info.height, info.width] };
}

function depthOf({ depth, channels, hasAlpha }: Metadata, plain: boolean): ImageSource['depth'] {
  if (depth === 'uchar' && (channels <= 4 || !plain)) return 8;
  if (!plain) return 16;
  if (channels > 4 || (depth !== 'ushort' && hasAlpha && (depth === 'short' || channels === 2))) {
    throw new DualtreeError(`its ${channels} channels of type ${depth} cannot be decoded. Save them as a .npy array.`);
  }
  return depth === 'ushort' ? 16 : 32;
}

function unreadableHeader(error: Error): never {
  if (!/whole number of bytes/.test(error.message)) unreadable(error);
  throw new DualtreeError('sharp cannot decode a TIFF of this depth. Convert it: magick INPUT -depth 16 converted.tif');
}

export async function readImage(bytes: Uint8Array, precision?: Precision): Promise<ReadResult> {
  const sharp = await loadSharp();
  const open = (failOn: 'warning' | 'error', ignoreIcc = true): Sharp =>
    sharp(bytes, { ignoreIcc, limitInputPixels: false, failOn });
  const meta = await open('error').metadata().catch(unreadableHeader);
  await checkClaim(open('error'), meta, bytes.length);
  const plain = PLAIN_SPACES.includes(meta.space);
  const depth = depthOf(meta, plain);
  const warnings: string[] = [];
  // libjpeg only warns, both of a camera's harmless oddities and of damage that it paints over.
  const { values, stride, shape } = await decode(
    open(meta.format === 'jpeg' ? 'warning' : 'error', plain),
    meta,
    depth,
  ).catch((error) => {
    if (meta.format !== 'jpeg') throw error;
    warnings.push(`it may be damaged: ${String(error.cause?.message).trim().split('\n')[0]}.`);
    return decode(open('error', plain), meta, depth);
  });
  const offsets = meta.channels === 2 && stride === 4 ? [0, 3] : Array.from({ length: stride }, (_, c) => c);
  const channels = imageNames(offsets.length).map((name, c) => ({
    name,
    data: pickChannel(values, offsets[c], stride, precision),
    shape,
  }));
  if (depth === 32) for (const channel of channels) checkFinite(channel, `the ${channel.name} channel`);

  const source: ImageSource = { kind: 'image', format: meta.format, depth };
  if (channels.length % 2 === 0) source.alpha = channels.length - 1;
  if (meta.icc && plain) source.profile = meta.icc.toString('base64');
  if (!plain) warnings.push(`its ${meta.space.toUpperCase()} colours were converted to RGB.`);
  if ((meta.pages ?? 1) > 1) warnings.push(`only the first of its ${meta.pages} pages or frames is read.`);
  return { channels, source, warnings };
}
