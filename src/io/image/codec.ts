/** Pictures through sharp, with their stored values. Left alone, it would drop to 8 bits, make grey RGB and apply the profile. */
import type { Metadata, Sharp } from 'sharp';
import { DualtreeError } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import type { Precision } from '../../core/signal.js';
import { jfifResolution } from '../../formats/image/jpeg.js';
import { splitPixels } from '../../formats/image/pixels.js';
import { labelPng, pngResolution } from '../../formats/image/png.js';
import { firstFrameOnly } from '../../formats/image/read.js';
import { readExif } from '../../formats/image/tiff/directory.js';
import { checkLimit, LIMITS } from '../../formats/limits.js';
import type { ImageCodec, ImageFormat, ImageSource, Pixels, ReadResult, Resolution } from '../../formats/types.js';
import { failure, loadSharp } from './sharp.js';

/** The most pixels that one byte can stand for: 1-bit rows at deflate's best, or a bit for each JPEG block. */
const PIXELS_PER_BYTE: Readonly<Record<string, number>> = { png: 8 * 1032, jpeg: 8 * 64 * 4 };
/** The colour spaces whose values are taken as they are. */
const PLAIN_SPACES = ['b-w', 'grey16', 'srgb', 'rgb16', 'rgb', 'scrgb'];

const unreadable = failure('the image is damaged, cut short or of a kind that cannot be decoded');

/** The colour space in which sharp leaves values of this depth alone. */
function spaceFor(grey: boolean, depth: 8 | 16): string {
  if (depth === 8) return grey ? 'b-w' : 'srgb';
  return grey ? 'grey16' : 'rgb16';
}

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

async function decodePixels(image: Sharp, meta: Metadata, depth: 8 | 16): Promise<Pixels> {
  const { data, info } = await image
    .autoOrient()
    // sharp drops the alpha of 8-bit grey, so that goes by way of RGBA.
    .toColourspace(spaceFor(meta.channels === 1, depth))
    .raw({ depth: depth === 8 ? 'uchar' : 'ushort' })
    .toBuffer({ resolveWithObject: true })
    .catch(unreadable);
  const { width, height, channels } = info;
  return {
    data: depth === 8 ? data : new Uint16Array(data.buffer, data.byteOffset, data.length / 2),
    width,
    height,
    channels,
  };
}

/** sharp's own figure is rounded, the same on both axes, and made up where the file has none. */
function resolutionOf(bytes: Uint8Array, { format, exif, orientation = 1 }: Metadata): Resolution | undefined {
  const stored = format === 'png' ? pngResolution(bytes) : (jfifResolution(bytes) ?? readExif(exif).resolution);
  return stored && orientation > 4 ? { ...stored, x: stored.y, y: stored.x } : stored;
}

async function decode(bytes: Uint8Array, precision?: Precision, page?: number): Promise<ReadResult> {
  const sharp = loadSharp();
  const open = (failOn: 'warning' | 'error', ignoreIcc = true): Sharp =>
    sharp(bytes, { ignoreIcc, limitInputPixels: false, failOn, page });
  const meta = await open('error').metadata().catch(unreadable);
  await checkClaim(open('error'), meta, bytes.length);
  const plain = PLAIN_SPACES.includes(meta.space);
  if (plain && (meta.channels > 4 || !['uchar', 'ushort'].includes(meta.depth)))
    throw new DualtreeError(
      `its ${meta.channels} channels of type ${meta.depth} cannot be decoded. Save them as a .npy array.`,
    );
  const depth = meta.depth === 'uchar' ? 8 : 16;
  const warnings: string[] = [];
  // libjpeg only warns, both of a camera's harmless oddities and of damage that it paints over.
  const {
    data,
    width,
    height,
    channels: stride,
  } = await decodePixels(open(meta.format === 'jpeg' ? 'warning' : 'error', plain), meta, depth).catch((error) => {
    if (meta.format !== 'jpeg') throw error;
    warnings.push(`it may be damaged: ${String(error.cause?.message).trim().split('\n')[0]}.`);
    return decodePixels(open('error', plain), meta, depth);
  });
  const offsets = meta.channels === 2 && stride === 4 ? [0, 3] : Array.from({ length: stride }, (_, c) => c);
  const channels = splitPixels(data, offsets, [height, width], precision);

  const source: ImageSource = { kind: 'image', format: meta.format, depth };
  if (channels.length % 2 === 0) source.alpha = channels.length - 1;
  if (meta.icc && plain) source.profile = meta.icc.toString('base64');
  const resolution = resolutionOf(bytes, meta);
  if (resolution) source.resolution = resolution;
  if (!plain) warnings.push(`its ${meta.space.toUpperCase()} colours were converted to RGB.`);
  if (page === undefined && meta.pages && meta.pages > 1) warnings.push(firstFrameOnly(meta.pages));
  return { channels, source, warnings };
}

function inFormat(image: Sharp, format: ImageFormat, quality: number): Sharp {
  if (format === 'jpeg') return image.jpeg({ quality, chromaSubsampling: '4:4:4' });
  return format === 'webp' ? image.webp({ lossless: true, exact: true }) : image.png({ adaptiveFiltering: true });
}

/** Only JPEG loses anything, by its `quality` from 1 to 100. */
export async function encodePixels(
  pixels: Pixels,
  format: Exclude<ImageFormat, 'tiff'>,
  profile?: string,
  quality = 95,
): Promise<Buffer> {
  const sharp = loadSharp();
  const failed = failure(`The image cannot be written as ${format.toUpperCase()}`);
  const { data, width, height, channels } = pixels;
  const space = spaceFor(channels < 3, data instanceof Uint16Array ? 16 : 8);
  const raw = { width, height, channels: channels as 1 | 2 | 3 | 4 };
  const image = sharp(data, { raw, limitInputPixels: false }).toColourspace(space);
  if (!profile) return inFormat(image, format, quality).toBuffer().catch(failed);
  // sharp attaches a profile only by converting the pixels to it, but it keeps one that a PNG brings along.
  const png = Buffer.concat(labelPng(await image.png({ compressionLevel: 0 }).toBuffer().catch(failed), { profile }));
  const tagged = sharp(png, { limitInputPixels: false, failOn: 'error' }).keepIccProfile().toColourspace(space);
  return inFormat(tagged, format, quality).toBuffer().catch(failed);
}

export const sharpCodec: ImageCodec = { decode, encode: encodePixels };
