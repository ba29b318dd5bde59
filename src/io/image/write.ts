import type { Signal } from '../../core/signal.js';
import { joinPixels } from '../../formats/image/pixels.js';
import { encodePixels } from './codec.js';

/** One to four channels of shape [height, width] as a picture of 8 bits. `quality` is a JPEG's. */
export function encodeImage(
  channels: readonly Signal[],
  format: 'png' | 'jpeg',
  { quality }: { quality?: number } = {},
): Promise<Buffer> {
  const shown = format === 'jpeg' && channels.length % 2 === 0 ? channels.slice(0, -1) : channels;
  return encodePixels(joinPixels(shown, 8), format, undefined, quality);
}
