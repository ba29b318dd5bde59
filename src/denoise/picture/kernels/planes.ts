// Arithmetic on planes of values, row after row with no gaps.
import { FLOAT, mulAdd, VECTOR } from './vector';

/** to = a + share (b - a) */
export function blend(to: usize, a: usize, b: usize, share: f32, count: usize): void {
  const t = f32x4.splat(share);
  for (let i: usize = 0; i < count * FLOAT; i += VECTOR) {
    const from = v128.load(a + i);
    v128.store(to + i, mulAdd(from, t, f32x4.sub(v128.load(b + i), from)));
  }
}

/** to = a - b */
export function subtract(to: usize, a: usize, b: usize, count: usize): void {
  for (let i: usize = 0; i < count * FLOAT; i += VECTOR)
    v128.store(to + i, f32x4.sub(v128.load(a + i), v128.load(b + i)));
}

/** to = from - sums / weights */
export function subtractRatio(to: usize, from: usize, sums: usize, weights: usize, count: usize): void {
  for (let i: usize = 0; i < count * FLOAT; i += VECTOR)
    v128.store(to + i, f32x4.sub(v128.load(from + i), f32x4.div(v128.load(sums + i), v128.load(weights + i))));
}

/** to[row][column] = from[rowStarts[row] + columnOffsets[column]], where both tables count bytes. */
export function lookUp(
  to: usize,
  from: usize,
  rowStarts: usize,
  rows: usize,
  columnOffsets: usize,
  columns: usize,
): void {
  for (let row: usize = 0; row < rows; row++, to += columns * FLOAT) {
    const start = from + load<u32>(rowStarts + row * FLOAT);
    for (let i: usize = 0; i < columns * FLOAT; i += FLOAT)
      store<f32>(to + i, load<f32>(start + load<u32>(columnOffsets + i)));
  }
}

/** The function through `points` pairs (x, y) in order of x, straight between them and constant outside, at each of `xs`. */
export function interpolate(to: usize, xs: usize, count: usize, curve: usize, points: i32): void {
  const first = v128.load32_splat(curve, 4);
  for (let i: usize = 0; i < count * FLOAT; i += VECTOR) v128.store(to + i, first);
  for (; points > 1; points--, curve += 2 * FLOAT) {
    const width = load<f32>(curve, 8) - load<f32>(curve);
    const start = v128.load32_splat(curve);
    const before = v128.load32_splat(curve, 4);
    const rise = f32x4.sub(v128.load32_splat(curve, 12), before);
    const scale = f32x4.splat(1 / max<f32>(width, 1e-20));
    const one = f32x4.splat(1);
    for (let i: usize = 0; i < count * FLOAT; i += VECTOR) {
      const x = v128.load(xs + i);
      const y = mulAdd(before, rise, f32x4.pmin(f32x4.mul(f32x4.sub(x, start), scale), one));
      v128.store(to + i, v128.bitselect(y, v128.load(to + i), f32x4.gt(x, start)));
    }
  }
}

function neighbours(index: i32, length: i32, radius: i32, step: i32): i32 {
  return min(radius, index / step) + 1 + min(radius, (length - 1 - index) / step);
}

/** The mean over a box of values `step` apart, cut off at the edges. `work` holds 2 (columns + radius step + 8) values. */
export function boxMean(to: usize, from: usize, rows: i32, columns: i32, radius: i32, step: i32, work: usize): void {
  const stride = (columns as usize) * FLOAT;
  const right = (step as usize) * FLOAT;
  const down = (step as usize) * stride;
  const reach = (radius as usize) * right;
  const shares = work;
  const sums = shares + stride + VECTOR;
  for (let column = 0; column < columns; column++)
    store<f32>(shares + (column as usize) * FLOAT, 1 / (neighbours(column, columns, radius, step) as f32));
  for (let i: usize = 0; i < reach; i += FLOAT) store<f32>(sums + i, 0);
  for (let row = 0; row < rows; row++, to += stride) {
    const count = neighbours(row, rows, radius, step);
    const top = from + ((row - min(radius, row / step) * step) as usize) * stride;
    for (let i: usize = 0; i < stride; i += VECTOR) {
      let sum = v128.load(top + i);
      for (let k = 1, at = top + i + down; k < count; k++, at += down) sum = f32x4.add(sum, v128.load(at));
      v128.store(sums + reach + i, sum);
    }
    for (let i: usize = 0; i < reach; i += FLOAT) store<f32>(sums + reach + stride + i, 0);
    const share = f32x4.splat(1 / (count as f32));
    for (let i: usize = 0; i < stride; i += VECTOR) {
      let sum = v128.load(sums + i);
      for (let along = right; along <= 2 * reach; along += right) sum = f32x4.add(sum, v128.load(sums + i + along));
      v128.store(to + i, f32x4.mul(sum, f32x4.mul(share, v128.load(shares + i))));
    }
  }
}
