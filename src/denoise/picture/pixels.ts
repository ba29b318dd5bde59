/** A picture's samples: into float32 for the kernels, and the noise that they find back out of the result. */
import { dataOf, finiteCopy, type Input } from '../../core/input.js';
import { type Precision, precisionOf, type Samples, sizeOf } from '../../core/signal.js';
import { modulo } from '../../engine/extension.js';
import { quantile } from './noise/statistics.js';
import { type Region, shapeOfRegion, type TileRegion } from './regions.js';

/** A channel's middle value is taken from about this many samples. */
const MIDDLE_SAMPLES = 255;

function extremesOf(data: Samples): [least: number, greatest: number] {
  let least = data[0];
  let greatest = least;
  for (let i = 1, { length } = data; i < length; i++) {
    const value = data[i];
    if (value < least) least = value;
    else if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

function middleOf(data: Samples): number {
  const sample = Array.from({ length: MIDDLE_SAMPLES }, (_, i) => data[Math.floor((i * data.length) / MIDDLE_SAMPLES)]);
  return quantile(sample, 0.5);
}

function normaliseRun(
  to: Float32Array,
  at: number,
  from: Samples,
  start: number,
  count: number,
  middle: number,
  range: number,
): void {
  // Halves keep the difference of any two finite values finite.
  for (let i = 0; i < count; i++) to[at + i] = (0.5 * from[start + i] - 0.5 * middle) / (0.5 * range);
}

function subtractRun(to: Samples, at: number, noise: Float32Array, start: number, count: number, range: number): void {
  for (let i = 0; i < count; i++) to[at + i] -= noise[start + i] * range;
}

function countClipped(
  to: Float32Array,
  at: number,
  from: Samples,
  start: number,
  count: number,
  [least, greatest]: readonly number[],
  share: number,
): void {
  for (let i = 0; i < count; i++) if (from[start + i] === least || from[start + i] === greatest) to[at + i] += share;
}

/**
 * The kernels see each channel less its middle value, in units of the picture's range. So float32 serves any scale and
 * offset, and the result keeps the input's precision.
 */
export class Pixels {
  /** Copies of the channels, from which the noise is subtracted. */
  readonly results: Samples[];
  /** The greatest sample less the least, or 1 if they are equal. */
  readonly range: number;
  /** The brightness, in the picture's units, that the kernels see as 0. */
  readonly origin: number;
  private readonly sources: Samples[];
  private readonly extremes: readonly number[];
  private readonly middles: number[];

  constructor(
    inputs: readonly Input[],
    readonly shape: readonly number[],
    precision: Precision,
  ) {
    const given = inputs.map(dataOf);
    this.results = given.map((data) => finiteCopy({ data, shape }, precision));
    this.sources = given.map((data, c) => (precisionOf(data) ? (data as Samples) : this.results[c].slice()));
    const extremes = this.sources.flatMap(extremesOf);
    this.extremes = [Math.min(...extremes), Math.max(...extremes)];
    this.range = Math.min(this.extremes[1] - this.extremes[0], Number.MAX_VALUE) || 1;
    this.middles = this.sources.map(middleOf);
    this.origin = this.middles.reduce((sum, middle) => sum + middle / Math.sqrt(this.middles.length), 0);
  }

  /** A plane for each channel, in `storage` if that is given. */
  cut(region: Region, storage?: Float32Array): Float32Array[] {
    const size = sizeOf(shapeOfRegion(region));
    return this.sources.map((source, c) => {
      const plane = storage?.subarray(c * size, (c + 1) * size) ?? new Float32Array(size);
      this.forEachRun(region, (at, start, count) =>
        normaliseRun(plane, at, source, start, count, this.middles[c], this.range),
      );
      return plane;
    });
  }

  /** At each pixel, the share of its samples that are the picture's least or greatest value. */
  clipped(region: Region): Float32Array {
    const plane = new Float32Array(sizeOf(shapeOfRegion(region)));
    for (const source of this.sources)
      this.forEachRun(region, (at, start, count) =>
        countClipped(plane, at, source, start, count, this.extremes, 1 / this.sources.length),
      );
    return plane;
  }

  /** Takes the noise that was found in a padded tile out of its core. */
  subtract(
    { core: [[top, bottom], [left, right]], padded: [[firstRow], [firstColumn, endColumn]] }: TileRegion,
    noise: readonly Float32Array[],
  ): void {
    for (const [c, result] of this.results.entries()) {
      for (let row = top; row < bottom; row++) {
        const start = (row - firstRow) * (endColumn - firstColumn) + left - firstColumn;
        subtractRun(result, row * this.shape[1] + left, noise[c], start, right - left, this.range);
      }
    }
  }

  /** Visits a region's stretches of adjacent pixels, by their index in it and in the picture. Past an edge, it wraps. */
  private forEachRun(
    [[top, bottom], [left, right]]: Region,
    visit: (at: number, start: number, count: number) => void,
  ): void {
    const [height, width] = this.shape;
    for (let row = top, at = 0; row < bottom; row++) {
      for (let column = left; column < right; ) {
        const count = Math.min(right - column, width - modulo(column, width));
        visit(at, modulo(row, height) * width + modulo(column, width), count);
        at += count;
        column += count;
      }
    }
  }
}
