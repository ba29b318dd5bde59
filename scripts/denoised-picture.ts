/** Redraws docs/images/denoised.png: a sample with simulated camera noise, beside what `denoiseRgb` makes of it unaided. */
import sharp from 'sharp';
import { denoiseRgb, type Signal } from '../src/index.js';
import { readSignals } from '../src/io/index.js';
import { withCameraNoise } from '../test/denoise/picture/support.js';
import { picturePsnr } from './floors.js';

const TARGET = 'docs/images/denoised.png';
const GAP = 8;

const { channels: clean } = await readSignals('samples/chelsea.png');
const noisy: Signal[] = clean.map((channel, c) =>
  withCameraNoise(channel, (value: number) => 6 + Math.sqrt(value), c + 1),
);
const panels = [noisy, denoiseRgb(noisy)];

const [height, side] = clean[0].shape;
const width = 2 * side + GAP;
const pixels = new Uint8ClampedArray(height * width * 3).fill(255);
for (const [p, panel] of panels.entries())
  for (const [c, { data }] of panel.entries())
    for (const [i, value] of data.entries())
      pixels[3 * (Math.floor(i / side) * width + p * (side + GAP) + (i % side)) + c] = value;
await sharp(pixels, { raw: { width, height, channels: 3 } })
  .png({ compressionLevel: 9, adaptiveFiltering: true })
  .toFile(TARGET);
console.log(`${TARGET}: ${panels.map((panel) => picturePsnr(clean, panel).toFixed(1)).join(' dB to ')} dB`);
