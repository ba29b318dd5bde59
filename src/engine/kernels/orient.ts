import { highHalves, highPairs, lowHalves, lowPairs, SIDE, STRETCH } from './transpose';
import { add, mul, REAL, Real, ROW, sub, VECTOR } from './vector';

// A slab is `bytes` of complex numbers. Slabs u and v of the two trees alternate in `trees`.
// A slab of float32 can end in the middle of a vector; the spill is overwritten by the next slab.

function swapParts(z: v128): v128 {
  return REAL === 8 ? v128.shuffle<f64>(z, z, 1, 0) : v128.shuffle<f32>(z, z, 1, 0, 3, 2);
}

/** Multiplies swapped parts into j z / sqrt(2). */
function quarterTurn(): v128 {
  const k = Math.SQRT1_2;
  return REAL === 8 ? f64x2(-k, k) : f32x4(-k as f32, k as f32, -k as f32, k as f32);
}

/** plus = (u + j v) / sqrt(2) and minus = (u - j v) / sqrt(2): the two orientations that mirror each other. */
export function orient(plus: usize, minus: usize, trees: usize, bytes: usize, pairs: i32): void {
  const k = v128.splat<Real>(Math.SQRT1_2 as Real);
  const turn = quarterTurn();
  for (; pairs > 0; pairs--, plus += bytes, minus += bytes, trees += 2 * bytes) {
    for (let i: usize = 0; i < bytes; i += VECTOR) {
      const u = mul(k, v128.load(trees + i));
      const jv = mul(turn, swapParts(v128.load(trees + bytes + i)));
      v128.store(plus + i, add(u, jv));
      v128.store(minus + i, sub(u, jv));
    }
  }
}

/** The inverse of `orient`, which is also its transpose. */
export function unorient(plus: usize, minus: usize, trees: usize, bytes: usize, pairs: i32): void {
  const k = v128.splat<Real>(Math.SQRT1_2 as Real);
  const turn = quarterTurn();
  const last = (bytes - 1) & ~(VECTOR - 1);
  for (; pairs > 0; pairs--, plus += bytes, minus += bytes, trees += 2 * bytes) {
    // The last vector goes first, for the start of v to overwrite the spill of u.
    for (let i = last as isize; i >= 0; i -= VECTOR) {
      const p = v128.load(plus + i);
      const m = v128.load(minus + i);
      v128.store(trees + i, mul(k, add(p, m)));
      v128.store(trees + bytes + i, mul(turn, swapParts(sub(m, p))));
    }
  }
}

// Along the rows of an image, u and v are neighbouring lanes of a panel, and real and imaginary parts neighbouring
// rows. The kernels below orient them during the transposition, which has them in registers anyway.

/** `swapped` is v with its parts swapped. */
function storeOriented(plus: usize, minus: usize, u: v128, swapped: v128): void {
  const real = mul(v128.splat<Real>(Math.SQRT1_2 as Real), u);
  const jv = mul(quarterTurn(), swapped);
  v128.store(plus, add(real, jv));
  v128.store(minus, sub(real, jv));
}

function orientSquare(plus: usize, minus: usize, pitch: usize, from: usize, stride: usize): void {
  const a = v128.load(from);
  const b = v128.load(from + stride);
  if (SIDE === 2) {
    storeOriented(plus, minus, lowHalves(a, b), highHalves(b, a));
  } else {
    const c = v128.load(from + 2 * stride);
    const d = v128.load(from + 3 * stride);
    const ab01 = lowPairs(a, b);
    const cd01 = lowPairs(c, d);
    const ab23 = highPairs(a, b);
    const cd23 = highPairs(c, d);
    storeOriented(plus, minus, lowHalves(ab01, cd01), swapParts(highHalves(ab01, cd01)));
    storeOriented(plus + pitch, minus + pitch, lowHalves(ab23, cd23), swapParts(highHalves(ab23, cd23)));
  }
}

/** `rowsToLines` and `orient` in one: a panel's lanes become half as many lines of plus, and of minus. */
export function rowsToOriented(plus: usize, minus: usize, pitch: usize, rows: usize, stride: usize, count: i32): void {
  const apart = minus - plus;
  for (let end = (count - 1) & -(SIDE as i32); end >= 0; end -= STRETCH) {
    const start = max(0, end + (SIDE as i32) - STRETCH);
    for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
      let to = plus + (lane / REAL / 2) * pitch + end * REAL;
      let from = rows + lane + end * stride;
      for (let at = end; at >= start; at -= SIDE as i32, to -= VECTOR, from -= SIDE * stride)
        orientSquare(to, to + apart, pitch, from, stride);
    }
  }
}

function treeU(plus: v128, minus: v128): v128 {
  return mul(v128.splat<Real>(Math.SQRT1_2 as Real), add(plus, minus));
}

function treeV(plus: v128, minus: v128): v128 {
  return mul(quarterTurn(), swapParts(sub(minus, plus)));
}

function unorientSquare(to: usize, stride: usize, plus: usize, minus: usize, pitch: usize): void {
  const a = treeU(v128.load(plus), v128.load(minus));
  const b = treeV(v128.load(plus), v128.load(minus));
  if (SIDE === 2) {
    v128.store(to, lowHalves(a, b));
    v128.store(to + stride, highHalves(a, b));
  } else {
    const c = treeU(v128.load(plus + pitch), v128.load(minus + pitch));
    const d = treeV(v128.load(plus + pitch), v128.load(minus + pitch));
    v128.store(to, lowHalves(lowPairs(a, b), lowPairs(c, d)));
    v128.store(to + stride, highHalves(lowPairs(a, b), lowPairs(c, d)));
    v128.store(to + 2 * stride, lowHalves(highPairs(a, b), highPairs(c, d)));
    v128.store(to + 3 * stride, highHalves(highPairs(a, b), highPairs(c, d)));
  }
}

/** The reverse: `unorient` and `linesToRows` in one. */
export function orientedToRows(plus: usize, minus: usize, pitch: usize, rows: usize, stride: usize, count: i32): void {
  const band = (SIDE / 2) * pitch;
  for (; count > 0; count -= SIDE as i32, rows += SIDE * stride, plus += VECTOR, minus += VECTOR) {
    unorientSquare(rows, stride, plus, minus, pitch);
    unorientSquare(rows + 16, stride, plus + band, minus + band, pitch);
    unorientSquare(rows + 32, stride, plus + 2 * band, minus + 2 * band, pitch);
    unorientSquare(rows + 48, stride, plus + 3 * band, minus + 3 * band, pitch);
  }
}
