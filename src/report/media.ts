/** Pictures and sounds, embedded in the page. */

import { encode as encodePng } from 'fast-png';
import type { Samples, Signal } from '../core/signal.js';
import { encodeWav } from '../formats/wav/encode.js';
import { type Html, html } from './html.js';
import { caption } from './page.js';
import { withFigure } from './plot/standalone.js';

/** Below this width, a picture's pixels are shown as squares and not smoothed. */
const COARSE_WIDTH = 130;
/** As many as a call can take as arguments. */
const BYTES_AT_ONCE = 8192;

export function dataUrl(type: string, bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += BYTES_AT_ONCE)
    text += String.fromCharCode(...bytes.subarray(at, at + BYTES_AT_ONCE));
  return `data:${type};base64,${btoa(text)}`;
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
}

/** A figure of an image that is encoded already. */
export function imageFigure(source: string, [height, width]: readonly number[], title: string, note?: string): Html {
  const pixels = width < COARSE_WIDTH && html` class="pixels"`;
  const figure = html`<figure class="picture"><img src="${source}" width="${width}" height="${height}" alt="${title}"${pixels}>${caption(title, note)}</figure>`;
  return withFigure(figure, () => {
    const zoom = Math.ceil(COARSE_WIDTH / width);
    const body = html`<image x="8" width="${zoom * width}" height="${zoom * height}"${pixels} href="${source}"/>`;
    return { title, note, width: zoom * width + 16, height: zoom * height, body };
  });
}

/** A figure from channels of shape [height, width]: grey, or red, green and blue; then alpha. */
export function picture(channels: readonly Signal[], { title, note, white = 255, side = 512 }: PictureOptions): Html {
  const small = channels.map((channel) => shrink(channel, side, 255 / white));
  const [height, width] = small[0].shape;
  const data = Uint8ClampedArray.from(
    { length: height * width * small.length },
    (_, i) => small[i % small.length].data[Math.floor(i / small.length)],
  );
  return imageFigure(
    dataUrl('image/png', encodePng({ width, height, data, channels: small.length })),
    [height, width],
    title,
    note,
  );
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
