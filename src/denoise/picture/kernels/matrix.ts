// Small dense matrices, row by row. Widths are in bytes.
import { FLOAT, mulAdd, VECTOR } from './vector';

/** 4 rows by 8 columns of a'b. */
function productBlock(to: usize, a: usize, aEnd: usize, aWidth: usize, b: usize, bWidth: usize): void {
  let p0 = f32x4.splat(0);
  let p1 = p0;
  let q0 = p0;
  let q1 = p0;
  let r0 = p0;
  let r1 = p0;
  let s0 = p0;
  let s1 = p0;
  do {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let factor = v128.load32_splat(a);
    p0 = mulAdd(p0, factor, left);
    p1 = mulAdd(p1, factor, right);
    factor = v128.load32_splat(a, 4);
    q0 = mulAdd(q0, factor, left);
    q1 = mulAdd(q1, factor, right);
    factor = v128.load32_splat(a, 8);
    r0 = mulAdd(r0, factor, left);
    r1 = mulAdd(r1, factor, right);
    factor = v128.load32_splat(a, 12);
    s0 = mulAdd(s0, factor, left);
    s1 = mulAdd(s1, factor, right);
    a += aWidth;
    b += bWidth;
  } while (a < aEnd);
  storePair(to, p0, p1);
  storePair(to + bWidth, q0, q1);
  storePair(to + 2 * bWidth, r0, r1);
  storePair(to + 3 * bWidth, s0, s1);
}

function storePair(to: usize, left: v128, right: v128): void {
  v128.store(to, left);
  v128.store(to, right, 16);
}

/** to = a'b, for matrices of `depth` rows. The columns of `a` come in fours, and those of `b` in eights. */
export function product(to: usize, a: usize, aWidth: usize, b: usize, bWidth: usize, depth: usize): void {
  for (let i: usize = 0; i < aWidth; i += VECTOR, to += 4 * bWidth)
    for (let j: usize = 0; j < bWidth; j += 2 * VECTOR)
      productBlock(to + j, a + i, a + depth * aWidth, aWidth, b + j, bWidth);
}

/** to = a'a. Only the blocks up to the diagonal are multiplied, and the rest are their mirror images. */
export function gram(to: usize, a: usize, width: usize, depth: usize): void {
  for (let i: usize = 0; i < width; i += VECTOR) {
    const rows = to + (i / FLOAT) * width;
    for (let j: usize = 0; j <= i; j += 2 * VECTOR)
      productBlock(rows + j, a + i, a + depth * width, width, a + j, width);
    for (let j: usize = 0; j < (i & ~(2 * VECTOR - 1)); j += VECTOR)
      transposeBlock(to + (j / FLOAT) * width + i, width, rows + j, width);
  }
}

function transposeBlock(to: usize, toWidth: usize, from: usize, fromWidth: usize): void {
  const a = v128.load(from);
  const b = v128.load(from + fromWidth);
  const c = v128.load(from + 2 * fromWidth);
  const d = v128.load(from + 3 * fromWidth);
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  v128.store(to + toWidth, v128.shuffle<f64>(abLow, cdLow, 1, 3));
  v128.store(to + 2 * toWidth, v128.shuffle<f64>(abHigh, cdHigh, 0, 2));
  v128.store(to + 3 * toWidth, v128.shuffle<f64>(abHigh, cdHigh, 1, 3));
}

export function transpose(to: usize, toWidth: usize, from: usize, fromWidth: usize): void {
  for (let i: usize = 0; i < toWidth; i += VECTOR)
    for (let j: usize = 0; j < fromWidth; j += VECTOR)
      transposeBlock(to + (j / FLOAT) * toWidth + i, toWidth, from + (i / FLOAT) * fromWidth + j, fromWidth);
}

/** One step of Gauss-Jordan within four pivot rows: on row `pivot` of them, whose diagonal lies in the vector at `column`. */
function eliminateWithin(rows: usize, width: usize, column: usize, pivot: usize): void {
  const p = rows + pivot * width;
  const a = rows + ((pivot + 1) & 3) * width;
  const b = rows + ((pivot + 2) & 3) * width;
  const c = rows + ((pivot + 3) & 3) * width;
  const at = column + pivot * FLOAT;
  const scale = f32x4.div(f32x4.splat(1), v128.load32_splat(p + at));
  const fa = v128.load32_splat(a + at);
  const fb = v128.load32_splat(b + at);
  const fc = v128.load32_splat(c + at);
  // The inverse takes the place of the matrix, so the pivot's column starts again as the identity's.
  const lane = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(pivot as i32));
  v128.store(p + column, v128.bitselect(f32x4.splat(1), v128.load(p + column), lane));
  v128.store(a + column, v128.andnot(v128.load(a + column), lane));
  v128.store(b + column, v128.andnot(v128.load(b + column), lane));
  v128.store(c + column, v128.andnot(v128.load(c + column), lane));
  for (let j: usize = 0; j < width; j += VECTOR) {
    const row = f32x4.mul(scale, v128.load(p + j));
    v128.store(p + j, row);
    v128.store(a + j, f32x4.sub(v128.load(a + j), f32x4.mul(fa, row)));
    v128.store(b + j, f32x4.sub(v128.load(b + j), f32x4.mul(fb, row)));
    v128.store(c + j, f32x4.sub(v128.load(c + j), f32x4.mul(fc, row)));
  }
}

/** Clears the vector at `column` from two rows, with four finished pivot rows. */
function eliminateFrom(a: usize, pivots: usize, width: usize, column: usize): void {
  const b = a + width;
  const a0 = v128.load32_splat(a + column);
  const a1 = v128.load32_splat(a + column, 4);
  const a2 = v128.load32_splat(a + column, 8);
  const a3 = v128.load32_splat(a + column, 12);
  const b0 = v128.load32_splat(b + column);
  const b1 = v128.load32_splat(b + column, 4);
  const b2 = v128.load32_splat(b + column, 8);
  const b3 = v128.load32_splat(b + column, 12);
  v128.store(a + column, f32x4.splat(0));
  v128.store(b + column, f32x4.splat(0));
  for (let j: usize = 0; j < width; j += VECTOR) {
    const p0 = v128.load(pivots + j);
    const p1 = v128.load(pivots + j + width);
    const p2 = v128.load(pivots + j + 2 * width);
    const p3 = v128.load(pivots + j + 3 * width);
    v128.store(a + j, f32x4.sub(v128.load(a + j), mulAdd(mulAdd(mulAdd(f32x4.mul(a0, p0), a1, p1), a2, p2), a3, p3)));
    v128.store(b + j, f32x4.sub(v128.load(b + j), mulAdd(mulAdd(mulAdd(f32x4.mul(b0, p0), b1, p1), b2, p2), b3, p3)));
  }
}

/** In place, by Gauss-Jordan elimination, four pivots at a time. A positive definite matrix needs no search for them. */
export function invert(matrix: usize, width: usize): void {
  const end = matrix + (width / FLOAT) * width;
  for (let column: usize = 0, pivots = matrix; column < width; column += VECTOR, pivots += 4 * width) {
    for (let pivot: usize = 0; pivot < 4; pivot++) eliminateWithin(pivots, width, column, pivot);
    for (let row = matrix; row < end; row += 2 * width)
      if (row - pivots >= 4 * width) eliminateFrom(row, pivots, width, column);
  }
}
