/** Pictures and sounds, embedded in the page. */

import type { Samples, Signal } from '../core/signal.js';
import { encodeWav } from '../formats/wav/write.js';
import { encodeImage } from '../io/image/write.js';
import { type Html, html } from './html.js';
import { caption } from './page.js';

/** Below this width, a picture's pixels are shown as squares and not smoothed. */
const COARSE_WIDTH = 130;
const FEW_PIXELS = 80 ** 2;

export function dataUrl(type: string, bytes: Buffer): string {
  return `data:${type};base64,${bytes.toString('base64')}`;
}

/** A [height, width] signal within `side` pixels each way, by the means of blocks, and times `gain`. */
export function shrink({ data, shape: [height, width] }: Signal, side: number, gain = 1): Signal {
  const factor = Math.max(1, height / side, width / side);
  const [rows, columns] = [height, width].map((length) => Math.max(1, Math.round(length / factor)));
  const sums = new Float64Array(rows * columns);
  const counts = new Uint32Array(sums.length);
  const columnOf = Uint32Array.from({ length: width }, (_, j) => Math.floor((j * columns) / width));
  for (let i = 0; i < height; i++) {
    const row = Math.floor((i * rows) / height) * columns;
    for (let j = 0; j < width; j++) {
      sums[row + columnOf[j]] += data[i * width + j];
      counts[row + columnOf[j]]++;
    }
  }
  return { data: sums.map((sum, i) => (gain * sum) / counts[i]), shape: [rows, columns] };
}

export interface PictureOptions {
  title: string;
  note?: string;
  /** The value that shows as white. The default is 255. */
  white?: number;
  /** A larger picture is shrunk to this many pixels each way. The default is 512. */
  side?: number;
  /** `jpeg` takes about a fifth of the room of `png`, and is the default for all but the smallest pictures. */
  format?: 'png' | 'jpeg';
}

/** A figure from channels of shape [height, width]: grey, or red, green and blue; then alpha. */
export async function picture(channels: readonly Signal[], options: PictureOptions): Promise<Html> {
  const { title, note, white = 255, side = 512 } = options;
  const small = channels.map((channel) => shrink(channel, side, 255 / white));
  const [height, width] = small[0].shape;
  const format = options.format ?? (height * width > FEW_PIXELS ? 'jpeg' : 'png');
  const source = dataUrl(`image/${format}`, await encodeImage(small, format, { quality: 88 }));
  return html`<figure class="picture"><img src="${source}" width="${width}" height="${height}" alt="${title}"${
    width < COARSE_WIDTH && html` class="pixels"`
  }>${caption(title, note)}</figure>`;
}

export interface PlayerOptions {
  title: string;
  note?: string;
  /** In hertz. */
  rate: number;
}

/** A player for channels at full scale 1. Each sample adds 2.7 bytes to the page, so pass an excerpt. */
export function audioPlayer(channels: readonly Samples[], { title, note, rate }: PlayerOptions): Html {
  const wav = encodeWav(channels, { kind: 'audio', format: 'wav', rate: Math.round(rate), encoding: 'pcm', depth: 16 });
  return html`<figure class="player">${caption(title, note)}<audio controls preload="none" aria-label="${title}" src="${dataUrl('audio/wav', wav)}"></audio></figure>`;
}
