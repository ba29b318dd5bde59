import { deflateSync } from 'node:zlib';
import type { Sharp } from 'sharp';
import type { Signal } from '../../core/signal.js';
import { crc32 } from '../../formats/crc32.js';
import { pack } from '../../formats/fields.js';
import { failure, loadSharp, spaceFor } from './sharp.js';

export type ImageFormat = 'png' | 'jpeg' | 'tiff' | 'webp';

export interface ImageOptions {
  /** The values run to 255 (the default) or to 65535. JPEG and WebP scale the latter down. */
  depth?: 8 | 16;
  /** Of a JPEG, from 1 to 100. */
  quality?: number;
  /** An ICC profile to attach, in base 64. */
  profile?: string;
}

/** The signature and the IHDR chunk. */
const PNG_HEAD = 33;

function quantize(channels: readonly Signal[], depth: 8 | 16, scale: number): Uint8Array | Uint16Array {
  const count = channels.length;
  const pixels = new (depth === 8 ? Uint8Array : Uint16Array)(channels[0].data.length * count);
  const highest = 2 ** depth - 1;
  channels.forEach(({ data }, c) => {
    for (let i = 0; i < data.length; i++) pixels[i * count + c] = Math.max(0, Math.min(highest, data[i] * scale + 0.5));
  });
  return pixels;
}

function withProfile(png: Buffer, profile: string): Buffer {
  const chunk = pack(['iCCPicc\0\0', deflateSync(Buffer.from(profile, 'base64'))]);
  return pack(
    [png.subarray(0, PNG_HEAD), [4, chunk.length - 4], chunk, [4, crc32(chunk)], png.subarray(PNG_HEAD)],
    true,
  );
}

function inFormat(image: Sharp, format: ImageFormat, quality: number): Sharp {
  if (format === 'jpeg') return image.jpeg({ quality, chromaSubsampling: '4:4:4' });
  if (format === 'webp') return image.webp({ lossless: true, exact: true });
  return format === 'tiff' ? image.tiff({ compression: 'deflate' }) : image.png({ adaptiveFiltering: true });
}

/**
 * The bytes of an image file, from one to four channels of shape [height, width]: grey or RGB, then alpha.
 * Values are rounded and clamped. Only JPEG loses anything more, and it drops alpha.
 */
export async function encodeImage(
  all: readonly Signal[],
  format: ImageFormat,
  options: ImageOptions = {},
): Promise<Buffer> {
  const sharp = await loadSharp();
  const failed = failure(`The image cannot be written as ${format.toUpperCase()}`);
  const { depth: given = 8, quality = 95, profile } = options;
  const channels = format === 'jpeg' && all.length % 2 === 0 ? all.slice(0, -1) : all;
  const depth = format === 'png' || format === 'tiff' ? given : 8;
  const [height, width] = channels[0].shape;
  const space = spaceFor(channels.length < 3, depth);
  const image = sharp(quantize(channels, depth, depth < given ? 1 / 257 : 1), {
    raw: { width, height, channels: channels.length as 1 | 2 | 3 | 4 },
    limitInputPixels: false,
  }).toColourspace(space);
  if (profile === undefined) return inFormat(image, format, quality).toBuffer().catch(failed);
  // sharp attaches a profile only by converting the pixels to it, but it keeps one that a PNG brings along.
  const encoder = format === 'png' ? inFormat(image, format, quality) : image.png({ compressionLevel: 0 });
  const png = withProfile(await encoder.toBuffer().catch(failed), profile);
  if (format === 'png') return png;
  const tagged = sharp(png, { limitInputPixels: false, failOn: 'error' }).keepIccProfile().toColourspace(space);
  return inFormat(tagged, format, quality).toBuffer().catch(failed);
}
