/** Where a large picture is cut: into tiles to denoise, and into windows to measure its noise. */
import { sizeOf } from '../../core/signal.js';

/** Rows or columns from `start` up to `end`. */
export type Span = readonly [start: number, end: number];
/** Rows and columns. */
export type Region = readonly Span[];

export interface TileRegion {
  /** The pixels that the tile's result is used for. */
  readonly core: Region;
  /** Those and a margin. Where the boundary wraps, it may reach past the picture's edges. */
  readonly padded: Region;
}

/** The longest side of a core. A thread needs about 100 bytes for each pixel of its tile. */
const TILE_SIDE = 1024;
/** Cores start at multiples of this, so that five levels of coefficients lie where the whole picture's would. */
const ALIGNMENT = 32;
/** Past this distance, a cut changes the result by far less than the noise that is left. */
const MARGIN = 64;

/** The noise is measured on about this many pixels at most. */
const MOST_MEASURED = 2 ** 21;
const WINDOW_SIDE = 256;

export function shapeOfRegion(region: Region): number[] {
  return region.map(([start, end]) => end - start);
}

function crossed<T>([rows, columns]: readonly T[][]): T[][] {
  return rows.flatMap((row) => columns.map((column) => [row, column]));
}

function coresAlong(length: number): Span[] {
  const count = Math.ceil((length - 2 * MARGIN) / TILE_SIDE);
  if (count <= 1) return [[0, length]];
  const edge = (i: number): number => (i < count ? ALIGNMENT * Math.round((i * length) / count / ALIGNMENT) : length);
  return Array.from({ length: count }, (_, i) => [edge(i), edge(i + 1)]);
}

/** They depend on the picture alone, and never on who does the work. */
export function tilesOf(shape: readonly number[], wraps: boolean): TileRegion[] {
  const pad = ([start, end]: Span, axis: number): Span =>
    wraps && end - start < shape[axis]
      ? [start - MARGIN, end + MARGIN]
      : [Math.max(0, start - MARGIN), Math.min(shape[axis], end + MARGIN)];
  return crossed(shape.map(coresAlong)).map((core) => ({ core, padded: core.map(pad) }));
}

/** The whole of a small picture, or regions of one shape that are spread evenly over a large one. */
export function windowsOf(shape: readonly number[]): Region[] {
  if (sizeOf(shape) <= MOST_MEASURED) return [shape.map((length) => [0, length])];
  const sides = shape.map((length) => Math.min(length, WINDOW_SIDE));
  const [tall, wide] = shape.map((length, axis) => Math.floor(length / sides[axis]));
  const wanted = MOST_MEASURED / sizeOf(sides);
  const rows = Math.min(tall, Math.ceil(Math.sqrt((wanted * tall) / wide)), Math.ceil(wanted));
  const counts = [rows, Math.min(wide, Math.ceil(wanted / rows))];
  return crossed(
    shape.map((length, axis) =>
      Array.from({ length: counts[axis] }, (_, i): Span => {
        const start = Math.floor(((i + 0.5) * length) / counts[axis] - sides[axis] / 2);
        return [start, start + sides[axis]];
      }),
    ),
  );
}
