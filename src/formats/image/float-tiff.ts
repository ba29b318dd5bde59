/** An uncompressed TIFF of 32-bit floats, as microscopes and GIS tools write. sharp reads these, but cannot write them. */
import { DualtreeError } from '../../core/errors.js';
import type { Signal } from '../../core/signal.js';
import { type Field, pack } from '../fields.js';
import { interleave } from '../samples.js';

const [SHORT, LONG] = [3, 4];
/** After the header come two lists of four shorts, which tags point to, and then the pixels. */
const [DEPTHS_AT, FORMATS_AT, PIXELS_AT] = [8, 16, 24];
const IEEE_FLOAT = 3;

export function floatTiffPieces(channels: readonly Signal[]): Uint8Array[] {
  const [height, width] = channels[0].shape;
  const count = channels.length;
  const size = 4 * width * height * count;
  if (size > 2 ** 32 - 1024) throw new DualtreeError('A TIFF holds at most 4 GiB. Write a .npy array.');
  const pixels = Float32Array.from(interleave(channels).data);
  const four = (value: number): Field[] => Array(4).fill([2, value]);
  // Up to two shorts stand in the tag itself.
  const perChannel = (value: number, at: number): number[] => [
    SHORT,
    count,
    count > 2 ? at : value * (count === 2 ? 0x10001 : 1),
  ];
  const tags = {
    width: [256, LONG, 1, width],
    height: [257, LONG, 1, height],
    bitsPerSample: [258, ...perChannel(32, DEPTHS_AT)],
    uncompressed: [259, SHORT, 1, 1],
    greyOrRgb: [262, SHORT, 1, count < 3 ? 1 : 2],
    stripOffset: [273, LONG, 1, PIXELS_AT],
    samplesPerPixel: [277, SHORT, 1, count],
    rowsPerStrip: [278, LONG, 1, height],
    stripBytes: [279, LONG, 1, size],
    ...(count % 2 === 0 && { alpha: [338, SHORT, 1, 2] }),
    sampleFormat: [339, ...perChannel(IEEE_FLOAT, FORMATS_AT)],
  };
  const entries = Object.values(tags).map(([tag, type, length, value]) =>
    pack([
      [2, tag],
      [2, type],
      [4, length],
      [4, value],
    ]),
  );
  return [
    pack(['II*\0', [4, PIXELS_AT + size], ...four(32), ...four(IEEE_FLOAT)]),
    new Uint8Array(pixels.buffer),
    pack([[2, entries.length], ...entries, [4, 0]]),
  ];
}
