/** The lossy steps of baseline JPEG with no subsampling, by ITU-T T.81 and JFIF. No file is made. */
import type { Signal } from '../core/signal.js';

const SIDE = 8;
const AREA = SIDE * SIDE;

/** The example tables K.1 and K.2, which nearly all encoders scale. */
// biome-ignore format: a table of 8 x 8
const LUMA_STEPS = [
  16, 11, 10, 16, 24, 40, 51, 61, 12, 12, 14, 19, 26, 58, 60, 55, 14, 13, 16, 24, 40, 57, 69, 56,
  14, 17, 22, 29, 51, 87, 80, 62, 18, 22, 37, 56, 68, 109, 103, 77, 24, 35, 55, 64, 81, 104, 113, 92,
  49, 64, 78, 87, 103, 121, 120, 101, 72, 92, 95, 98, 112, 100, 103, 99,
];
// biome-ignore format: the first rows of a table of 8 x 8, whose other entries are 99
const CHROMA_STEPS = [17, 18, 24, 47, 99, 99, 99, 99, 18, 21, 26, 66, 99, 99, 99, 99, 24, 26, 56, 99, 99, 99, 99, 99, 47, 66];

/** The shares of red and blue in the brightness. */
const [RED, BLUE] = [0.299, 0.114];

const toByte = (value: number): number => Math.max(0, Math.min(255, Math.round(value)));

/** Transforms each row and writes it as a column, so that two calls do both axes. */
function transformRows(block: Float64Array, matrix: Float64Array): Float64Array {
  return block.map((_, at) => {
    const [k, row] = [Math.floor(at / SIDE), at % SIDE];
    let sum = 0;
    for (let n = 0; n < SIDE; n++) sum += matrix[k * SIDE + n] * block[row * SIDE + n];
    return sum;
  });
}

/** In place, on values from 0 to 255. Blocks that stick out repeat the last row and column. */
function quantise(
  plane: Float64Array,
  [height, width]: readonly number[],
  table: readonly number[],
  quality: number,
): void {
  // The Independent JPEG Group's scale.
  const percent = quality < 50 ? 5000 / quality : 200 - 2 * quality;
  const steps = Array.from({ length: AREA }, (_, k) => Math.max(1, toByte(((table[k] ?? 99) * percent) / 100)));
  const cosine = (k: number, n: number): number =>
    Math.sqrt((k ? 2 : 1) / SIDE) * Math.cos(((2 * n + 1) * k * Math.PI) / (2 * SIDE));
  const dct = Float64Array.from({ length: AREA }, (_, at) => cosine(Math.floor(at / SIDE), at % SIDE));
  const idct = Float64Array.from({ length: AREA }, (_, at) => cosine(at % SIDE, Math.floor(at / SIDE)));
  for (let top = 0; top < height; top += SIDE) {
    for (let left = 0; left < width; left += SIDE) {
      const pixelAt = (k: number): number =>
        Math.min(top + Math.floor(k / SIDE), height - 1) * width + Math.min(left + (k % SIDE), width - 1);
      const block = Float64Array.from({ length: AREA }, (_, k) => plane[pixelAt(k)] - 128);
      const kept = transformRows(transformRows(block, dct), dct).map(
        (value, k) => steps[k] * Math.round(value / steps[k]),
      );
      const rebuilt = transformRows(transformRows(kept, idct), idct);
      // Backwards, so that a pixel at the edge gets its own value and not that of a repeat.
      for (let k = AREA - 1; k >= 0; k--) plane[pixelAt(k)] = toByte(rebuilt[k] + 128);
    }
  }
}

/** Grey, or red, green and blue, as they come back from a JPEG of this quality. They run from 0 to `white`. */
export function throughJpeg(channels: readonly Signal[], white: number, quality: number): Signal[] {
  const { shape } = channels[0];
  const planes = channels.map(({ data }) => Float64Array.from(data, (value) => toByte((255 * value) / white)));
  const [x, y, z] = planes;
  const isColour = planes.length === 3;
  for (let i = 0; isColour && i < x.length; i++) {
    const luma = RED * x[i] + (1 - RED - BLUE) * y[i] + BLUE * z[i];
    [x[i], y[i], z[i]] = [luma, 128 + (z[i] - luma) / (2 - 2 * BLUE), 128 + (x[i] - luma) / (2 - 2 * RED)].map(toByte);
  }
  for (const [c, plane] of planes.entries())
    quantise(plane, shape, isColour && c > 0 ? CHROMA_STEPS : LUMA_STEPS, quality);
  for (let i = 0; isColour && i < x.length; i++) {
    const [red, blue] = [x[i] + (2 - 2 * RED) * (z[i] - 128), x[i] + (2 - 2 * BLUE) * (y[i] - 128)];
    [x[i], y[i], z[i]] = [red, (x[i] - RED * red - BLUE * blue) / (1 - RED - BLUE), blue].map(toByte);
  }
  return planes.map((plane) => ({ data: plane.map((value) => (value * white) / 255), shape }));
}
