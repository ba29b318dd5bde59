/** Row-major arrays of one to three axes, all treated as having three. */

import { toTriple } from '../../core/signal.js';

/** Every combination of one value for each axis. */
export function combinations(choices: readonly (readonly number[])[]): number[][] {
  return choices.reduce<number[][]>((found, values) => found.flatMap((head) => values.map((v) => [...head, v])), [[]]);
}

/** Copies the box of shape `size` at `start` into `out`. A box that passes an end of the array wraps round. */
export function readBox(
  data: Float64Array | Float32Array,
  shape: readonly number[],
  start: readonly number[],
  size: readonly number[],
  out: Float64Array,
): Float64Array {
  const [planes, rows, columns] = toTriple(shape, 1);
  const [front, top, left] = toTriple(start, 0);
  const [depth, height, width] = toTriple(size, 1);
  const first = left % columns;
  const beforeWrap = Math.min(width, columns - first);
  for (let k = 0, at = 0; k < depth; k++) {
    for (let i = 0; i < height; i++, at += width) {
      const row = (((front + k) % planes) * rows + ((top + i) % rows)) * columns;
      out.set(data.subarray(row + first, row + first + beforeWrap), at);
      if (beforeWrap < width) out.set(data.subarray(row, row + width - beforeWrap), at + beforeWrap);
    }
  }
  return out;
}
