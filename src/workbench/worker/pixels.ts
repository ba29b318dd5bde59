/** Planes of samples as a bitmap. */
import type { Samples } from '../../index.js';
import type { Box } from '../model/file.js';

/** A box of a picture, with one pixel for every `step` along each side. */
export interface Window extends Box {
  step: number;
}

export interface Shading {
  /** The value that is black, and the grey levels to a unit above it. */
  black: number;
  gain: number;
  /** Planes to subtract first. */
  less?: Samples[];
}

export function extremesOf(planes: readonly Samples[]): [least: number, most: number] {
  let [least, most] = [Infinity, -Infinity];
  for (const plane of planes)
    for (let i = 0; i < plane.length; i++) {
      if (plane[i] < least) least = plane[i];
      if (plane[i] > most) most = plane[i];
    }
  return [least, most];
}

/** Two samples on a diagonal stand for each pixel of a reduced picture, which is quick and keeps most aliasing out. */
function shadeRow(out: Uint8ClampedArray, at: number, row: RowSource, { black, gain }: Shading): void {
  const { plane, less, start, count, step, across } = row;
  const half = gain / 2;
  const offset = black * gain;
  for (let x = 0, i = start; x < count; x++, i += step, at += 4) {
    const j = x < count - 1 ? i + across : i;
    out[at] = (less ? plane[i] + plane[j] - less[i] - less[j] : plane[i] + plane[j]) * half - offset;
  }
}

interface RowSource {
  plane: Samples;
  less?: Samples;
  start: number;
  count: number;
  step: number;
  /** From a pixel's first sample to its second. */
  across: number;
}

export interface Layers {
  planes: readonly Samples[];
  planeWidth: number;
  shading: Shading;
  alpha?: { plane: Samples; opaque: number };
}

export function imageFor({ height, width, step }: Window): ImageData {
  const image = new ImageData(Math.ceil(width / step), Math.ceil(height / step));
  image.data.fill(255);
  return image;
}

/** Shades the image of a window: all of it, or the rows that a box of the picture touches. */
export function shade(image: ImageData, layers: Layers, window: Window, changed: Box = window): ImageData {
  const { planes, planeWidth, shading, alpha } = layers;
  const { top, left, step } = window;
  const { data, height: rows, width: count } = image;
  const end = Math.min(rows, (changed.top + changed.height - top) / step);
  for (let y = Math.max(0, Math.floor((changed.top - top) / step)); y < end; y++) {
    const start = (top + y * step) * planeWidth + left;
    const across = y < rows - 1 ? (step >> 1) * (planeWidth + 1) : 0;
    for (let c = 0; c < 3; c++) {
      const p = c % planes.length;
      const row = { plane: planes[p], less: shading.less?.[p], start, count, step, across };
      shadeRow(data, 4 * y * count + c, row, shading);
    }
    if (alpha) {
      const row = { plane: alpha.plane, less: undefined, start, count, step, across };
      shadeRow(data, 4 * y * count + 3, row, { black: 0, gain: 255 / alpha.opaque });
    }
  }
  return image;
}

export const render = (layers: Layers, window: Window): Promise<ImageBitmap> =>
  createImageBitmap(shade(imageFor(window), layers, window));
