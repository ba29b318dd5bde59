import { DualtreeError } from '../../core/errors.js';
import { counted } from '../../core/format.js';
import type { Precision } from '../../core/signal.js';
import { latin1 } from '../fields.js';
import type { ImageCodec, ReadResult } from '../types.js';
import { canvasCodec } from './canvas.js';
import { isOutOfMemory } from './pixels.js';
import { countPngFrames, decodePng } from './png.js';
import { decodeTiff } from './tiff/read.js';

export function firstFrameOnly(frames: number): string {
  return `only the first of its ${counted(frames, 'frame')} is read. For all, make it a TIFF of pages: magick INPUT -coalesce frames.tif`;
}

async function decodeByContent(bytes: Uint8Array, precision?: Precision, codec?: ImageCodec): Promise<ReadResult> {
  const head = latin1(bytes, 0, 4);
  if (/^(II|MM)/.test(head)) return decodeTiff(bytes, precision, codec);
  if (head !== '\x89PNG') return (codec ?? canvasCodec).decode(bytes, precision);
  const image = codec ? await codec.decode(bytes, precision) : decodePng(bytes, precision);
  const frames = countPngFrames(bytes);
  if (frames > 1) image.warnings.push(firstFrameOnly(frames).replace('INPUT', 'APNG:INPUT'));
  return image;
}

/** An image with its stored values. With no codec, what is neither PNG nor TIFF needs a browser. */
export async function decodeImage(bytes: Uint8Array, precision?: Precision, codec?: ImageCodec): Promise<ReadResult> {
  try {
    return await decodeByContent(bytes, precision, codec);
  } catch (error) {
    if (!isOutOfMemory(error)) throw error;
    throw new DualtreeError('there is not enough memory for its pixels. Cut it into tiles.', { cause: error });
  }
}
