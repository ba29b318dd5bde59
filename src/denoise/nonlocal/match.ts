/** Block matching: for patches on a grid, the patches nearby that are most alike. */
import type { Samples } from '../../core/signal.js';

/** The side of a patch. */
export const SIDE = 8;
/** How far a match may lie, along each axis. */
const RADIUS = 12;

/** As many as even a corner has candidates for, in fours. Zero for an image that is too small to have any. */
export function mostPatches(shape: readonly number[]): number {
  const [rows, columns] = shape.map((length) => Math.max(0, Math.min(length - SIDE, RADIUS) + 1));
  return 4 * Math.floor((rows * columns) / 4);
}

/** The last patch is flush with the edge, so that every pixel is covered. */
function grid(length: number, step: number): number[] {
  return Array.from({ length: Math.ceil((length - SIDE) / step) + 1 }, (_, i) => Math.min(i * step, length - SIDE));
}

/** Nearest first. Near patches tend to match well, and then most others are dismissed after a row or two. */
function displacements(): Int32Array {
  const pairs: number[][] = [];
  for (let dy = -RADIUS; dy <= RADIUS; dy++) for (let dx = -RADIUS; dx <= RADIUS; dx++) pairs.push([dy, dx]);
  return Int32Array.from(pairs.sort(([a, b], [c, d]) => a * a + b * b - c * c - d * d).flat());
}

/**
 * Over every other row and column, and only until it reaches `limit`. This is faster than all pixels and no worse,
 * since the noise in the others then has no say in the choice.
 */
function distance(image: Samples, width: number, first: number, second: number, limit: number): number {
  let sum = 0;
  for (let row = 0, a = first, b = second; row < SIDE && sum < limit; row += 2, a += 2 * width, b += 2 * width) {
    const d0 = image[a] - image[b];
    const d1 = image[a + 2] - image[b + 2];
    const d2 = image[a + 4] - image[b + 4];
    const d3 = image[a + 6] - image[b + 6];
    sum += d0 * d0 + d1 * d1 + (d2 * d2 + d3 * d3);
  }
  return sum;
}

/**
 * Where each patch starts in the image, `size` to a group and the best first. The first is the patch on the grid.
 * `tick` is told what share of the work was just done.
 */
export function findGroups(
  image: Samples,
  shape: readonly number[],
  step: number,
  size: number,
  tick: (share: number) => void,
): Int32Array {
  const [height, width] = shape;
  const [rows, columns] = shape.map((length) => grid(length, step));
  const starts = new Int32Array(rows.length * columns.length * size);
  const distances = new Float64Array(size);
  const moves = displacements();
  let at = 0;
  for (const y of rows) {
    for (const x of columns) {
      const reference = y * width + x;
      let limit = Infinity;
      distances.fill(limit);
      for (let move = 0; move < moves.length; move += 2) {
        const v = y + moves[move];
        const u = x + moves[move + 1];
        if (v < 0 || u < 0 || v > height - SIDE || u > width - SIDE) continue;
        const found = distance(image, width, reference, v * width + u, limit);
        if (found >= limit) continue;
        let rank = size - 1;
        for (; rank > 0 && distances[rank - 1] > found; rank--) {
          distances[rank] = distances[rank - 1];
          starts[at + rank] = starts[at + rank - 1];
        }
        distances[rank] = found;
        starts[at + rank] = v * width + u;
        limit = distances[size - 1];
      }
      at += size;
    }
    tick(1 / rows.length);
  }
  return starts;
}
