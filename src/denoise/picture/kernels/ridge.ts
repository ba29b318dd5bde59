// The ridge regression of one group of patches. ../groups.ts has the mathematics.
import { gram, invert, product, transpose } from './matrix';
import { FLOAT, mulAdd, roundUp, sumOfLanes, VECTOR } from './vector';

/** The least ridge that float32 can invert with, as a share of the Gram matrix's trace. */
const LEAST_RIDGE: f32 = 1e-5;
/** A patch's row is at most two vectors, and a window's row exactly two. */
const WINDOW_ROW: usize = 2 * VECTOR;

/** The group's patches as rows of `width` bytes, less their mean. What a row has to spare is zero. */
function gatherCentred(
  to: usize,
  width: usize,
  plane: usize,
  stride: usize,
  group: usize,
  count: usize,
  side: usize,
): void {
  const end = to + count * width;
  for (let row = to; row < end; row += width, group += FLOAT) {
    let from = plane + load<u32>(group);
    let at = row;
    for (let i: usize = 0; i < side; i++, from += stride, at += side * FLOAT) {
      v128.store(at, v128.load(from));
      v128.store(at, v128.load(from, 16), 16);
    }
    v128.store(at, f32x4.splat(0));
    v128.store(at, f32x4.splat(0), 16);
  }
  const share = f32x4.splat(1 / (count as f32));
  for (let column = to; column < to + width; column += 2 * VECTOR) {
    let left = f32x4.splat(0);
    let right = left;
    for (let at = column; at < end; at += width) {
      left = f32x4.add(left, v128.load(at));
      right = f32x4.add(right, v128.load(at, 16));
    }
    left = f32x4.mul(left, share);
    right = f32x4.mul(right, share);
    for (let at = column; at < end; at += width) {
      v128.store(at, f32x4.sub(v128.load(at), left));
      v128.store(at, f32x4.sub(v128.load(at, 16), right), 16);
    }
  }
}

/** In place, scale (value - offset). */
function rescale(values: usize, end: usize, offset: f32, scale: f32): void {
  const origin = f32x4.splat(offset);
  const factor = f32x4.splat(scale);
  for (; values < end; values += VECTOR) v128.store(values, f32x4.mul(factor, f32x4.sub(v128.load(values), origin)));
}

/** In place, from the Gram matrix G to R = inverse(I + G / ridge) - 1 1' / count. */
function toNoiseWeights(matrix: usize, count: usize, ridge: f32): void {
  const width = count * FLOAT;
  const end = matrix + count * width;
  let trace: f32 = 0;
  for (let at = matrix; at < end; at += width + FLOAT) trace += load<f32>(at);
  const safe = max(max(ridge, LEAST_RIDGE * trace), 1e-30);
  rescale(matrix, end, 0, 1 / safe);
  for (let at = matrix; at < end; at += width + FLOAT) store<f32>(at, load<f32>(at) + 1);
  invert(matrix, width);
  // Under a raised ridge this gives ridge / (safe + eigenvalue) of each component: never more than the true ridge takes.
  rescale(matrix, end, 1 / (count as f32), ridge / safe);
}

/** The share of the noise's variance that a patch's estimate keeps: the squared norm of its row of I - R. */
function noiseLeft(row: usize, width: usize, diagonal: usize): f32 {
  let squares = f32x4.splat(0);
  for (let at = row; at < row + width; at += VECTOR) squares = mulAdd(squares, v128.load(at), v128.load(at));
  return sumOfLanes(squares) + 1 - 2 * load<f32>(row + diagonal);
}

function scatter(
  sums: usize,
  weights: usize,
  stride: usize,
  patch: usize,
  side: usize,
  window: usize,
  weight: f32,
): void {
  const factor = f32x4.splat(weight);
  for (
    let i: usize = 0;
    i < side;
    i++, sums += stride, weights += stride, patch += side * FLOAT, window += WINDOW_ROW
  ) {
    const left = f32x4.mul(factor, v128.load(window));
    const right = f32x4.mul(factor, v128.load(window, 16));
    v128.store(sums, mulAdd(v128.load(sums), left, v128.load(patch)));
    v128.store(sums, mulAdd(v128.load(sums, 16), right, v128.load(patch, 16)), 16);
    v128.store(weights, f32x4.add(v128.load(weights), left));
    v128.store(weights, f32x4.add(v128.load(weights, 16), right), 16);
  }
}

/**
 * Adds the noise that is found in each of a group's patches into `sums`, weighted, and the weight into `weights`.
 * `count` is a multiple of 8, and `side` at most 8. `work` holds four matrices of count x 64 values, and 8 values more.
 */
export function regress(
  sums: usize,
  weights: usize,
  noisy: usize,
  pilot: usize,
  variances: usize,
  stride: usize,
  group: usize,
  count: usize,
  side: usize,
  window: usize,
  ridge: f32,
  work: usize,
): void {
  const area = side * side;
  const patchWidth = roundUp(area * FLOAT, 2 * VECTOR);
  const groupWidth = count * FLOAT;
  const matrix = work;
  const found = matrix + count * groupWidth;
  const patches = found + count * patchWidth;
  const columns = patches + count * patchWidth;

  let variance: f32 = 0;
  const centre = variances + (side / 2) * (stride + FLOAT);
  for (let i: usize = 0; i < groupWidth; i += FLOAT) variance += load<f32>(centre + load<u32>(group + i));
  gatherCentred(patches, patchWidth, pilot, stride, group, count, side);
  transpose(columns, groupWidth, patches, patchWidth);
  gram(matrix, columns, groupWidth, area);
  toNoiseWeights(matrix, count, (ridge * (area as f32) * variance) / (count as f32));
  // R annuls the mean patch, but only to rounding, which a bright patch would make large.
  gatherCentred(patches, patchWidth, noisy, stride, group, count, side);
  product(found, matrix, groupWidth, patches, patchWidth, count);
  for (let i: usize = 0; i < count; i++) {
    const at = load<u32>(group + i * FLOAT) as usize;
    const left = noiseLeft(matrix + i * groupWidth, groupWidth, i * FLOAT);
    scatter(sums + at, weights + at, stride, found + i * patchWidth, side, window, 1 / (left * left));
  }
}
