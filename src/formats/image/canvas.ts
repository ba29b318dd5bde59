/** JPEG, WebP, GIF and AVIF through a browser's own codecs, which have 8 bits and no profiles. */
import { DualtreeError } from '../../core/errors.js';
import { latin1 } from '../fields.js';
import { checkLimit, LIMITS } from '../limits.js';
import type { ImageCodec, ImageSource } from '../types.js';
import { damaged, splitPixels } from './pixels.js';

/** Each format by its first bytes, and by those of a file that may have several frames. */
const FORMATS: readonly [format: string, still: RegExp, animated?: RegExp][] = [
  ['jpeg', /^\xff\xd8/],
  ['webp', /^RIFF/, /^.{30}ANIM/s],
  ['gif', /^GIF/, /^/],
  ['heif', /^.{4}ftyp/s, /^.{8}avis/s],
];

function contextFor(width: number, height: number): OffscreenCanvasRenderingContext2D {
  const context = new OffscreenCanvas(width, height).getContext('2d');
  if (!context) throw new DualtreeError(`This browser has no canvas of ${width} x ${height} pixels.`);
  return context;
}

function checkCanvas(format: string): void {
  if (typeof OffscreenCanvas === 'function' && typeof createImageBitmap === 'function') return;
  throw new DualtreeError(
    `${format.toUpperCase()} needs a browser's canvas, or in Node readSignals and writeSignals of dualtree/io. PNG and TIFF work anywhere.`,
  );
}

export const canvasCodec: ImageCodec = {
  async decode(bytes, precision) {
    const head = latin1(bytes, 0, 64);
    const [format, , animated] = FORMATS.find(([, still]) => still.test(head)) ?? ['image'];
    checkCanvas(format);
    const bitmap = await createImageBitmap(new Blob([bytes as BlobPart]), {
      colorSpaceConversion: 'none',
      premultiplyAlpha: 'none',
    }).catch(() => {
      throw damaged('this browser cannot decode it');
    });
    const { width, height } = bitmap;
    checkLimit(width * height, LIMITS.pixels, 'pixel', 'Cut it into tiles.');
    const context = contextFor(width, height);
    context.drawImage(bitmap, 0, 0);
    bitmap.close();
    const { data } = context.getImageData(0, 0, width, height);
    let [grey, opaque] = [format === 'jpeg', true];
    for (let i = 0; i < data.length; i += 4) {
      grey &&= data[i] === data[i + 1] && data[i] === data[i + 2];
      opaque &&= data[i + 3] === 255;
    }
    const source: ImageSource = { kind: 'image', format, depth: 8, ...(opaque ? {} : { alpha: 3 }) };
    const warnings = opaque ? [] : ['a canvas rounds the colours of transparent pixels. A PNG or a TIFF keeps them.'];
    if (animated?.test(head)) warnings.push('if it has several frames, only the first is read.');
    const offsets = grey ? [0] : opaque ? [0, 1, 2] : [0, 1, 2, 3];
    return { channels: splitPixels(data, offsets, [height, width], precision), source, warnings };
  },

  async encode({ data, width, height, channels }, format) {
    checkCanvas(format);
    const context = contextFor(width, height);
    const image = context.createImageData(width, height);
    for (let from = 0, to = 0; from < data.length; from += channels, to += 4) {
      for (let c = 0; c < 3; c++) image.data[to + c] = data[channels < 3 ? from : from + c];
      image.data[to + 3] = channels % 2 === 0 ? data[from + channels - 1] : 255;
    }
    context.putImageData(image, 0, 0);
    const type = `image/${format}`;
    const blob = await context.canvas.convertToBlob({ type, quality: format === 'jpeg' ? 0.95 : 1 });
    if (blob.type !== type) throw new DualtreeError(`This browser cannot write ${format}. Write a PNG.`);
    return new Uint8Array(await blob.arrayBuffer());
  },
};
