import { mul, mulAdd, mulSub, REAL, Real, splat, storeRow } from './vector';

/** A tap is three slots, each the size of a number. Offsets are in bytes, from the current source row. */
const TAP: usize = 3 * REAL;

/** Two filters from the same loads. Each tap is [offset, weight in A, weight in B]. */
export function filterPair(
  source: usize,
  sourceStep: usize,
  outA: usize,
  outB: usize,
  outStep: usize,
  count: i32,
  taps: usize,
  tapsEnd: usize,
): void {
  if (tapsEnd === taps + 2 * TAP) {
    filterTwoTaps(source, sourceStep, outA, outB, outStep, count, taps);
    return;
  }
  for (; count > 0; count--, source += sourceStep, outA += outStep, outB += outStep) {
    const zero = i32x4.splat(0);
    let a0 = zero;
    let a1 = zero;
    let a2 = zero;
    let a3 = zero;
    let b0 = zero;
    let b1 = zero;
    let b2 = zero;
    let b3 = zero;
    let tap = taps;
    do {
      const row = source + load<i32>(tap);
      const a = v128.load_splat<Real>(tap, REAL);
      const b = v128.load_splat<Real>(tap, 2 * REAL);
      const x0 = v128.load(row, 0);
      const x1 = v128.load(row, 16);
      const x2 = v128.load(row, 32);
      const x3 = v128.load(row, 48);
      a0 = mulAdd(a0, a, x0);
      b0 = mulAdd(b0, b, x0);
      a1 = mulAdd(a1, a, x1);
      b1 = mulAdd(b1, b, x1);
      a2 = mulAdd(a2, a, x2);
      b2 = mulAdd(b2, b, x2);
      a3 = mulAdd(a3, a, x3);
      b3 = mulAdd(b3, b, x3);
      tap += TAP;
    } while (tap < tapsEnd);
    storeRow(outA, a0, a1, a2, a3);
    storeRow(outB, b0, b1, b2, b3);
  }
}

/** `filterPair` with its weights in registers, for the two taps that a whole lattice leaves. */
function filterTwoTaps(
  source: usize,
  step: usize,
  outA: usize,
  outB: usize,
  outStep: usize,
  count: i32,
  taps: usize,
): void {
  const a0 = splat(taps + REAL);
  const b0 = splat(taps + 2 * REAL);
  const a1 = splat(taps + TAP + REAL);
  const b1 = splat(taps + TAP + 2 * REAL);
  let first = source + load<i32>(taps);
  let second = source + load<i32>(taps, TAP);
  for (; count > 0; count--, first += step, second += step, outA += outStep, outB += outStep) {
    let x = v128.load(first, 0);
    let y = v128.load(second, 0);
    v128.store(outA, mulAdd(mul(a0, x), a1, y), 0);
    v128.store(outB, mulAdd(mul(b0, x), b1, y), 0);
    x = v128.load(first, 16);
    y = v128.load(second, 16);
    v128.store(outA, mulAdd(mul(a0, x), a1, y), 16);
    v128.store(outB, mulAdd(mul(b0, x), b1, y), 16);
    x = v128.load(first, 32);
    y = v128.load(second, 32);
    v128.store(outA, mulAdd(mul(a0, x), a1, y), 32);
    v128.store(outB, mulAdd(mul(b0, x), b1, y), 32);
    x = v128.load(first, 48);
    y = v128.load(second, 48);
    v128.store(outA, mulAdd(mul(a0, x), a1, y), 48);
    v128.store(outB, mulAdd(mul(b0, x), b1, y), 48);
  }
}

/**
 * Two layers of rotations (a, b) -> (a + t b, b - t a) in place: on rows 0 and 1, 2 and 3, ..., then on rows 1 and 2,
 * 3 and 4, ... It takes `pairs` + 1 pairs of rows, and leaves junk in the first row and the last.
 */
export function rotate(row: usize, stride: usize, pairs: i32, tangents: usize): void {
  const s = splat(tangents);
  const t = splat(tangents + REAL);
  let odd = row + stride;
  let b0 = mulSub(v128.load(odd, 0), s, v128.load(row, 0));
  let b1 = mulSub(v128.load(odd, 16), s, v128.load(row, 16));
  let b2 = mulSub(v128.load(odd, 32), s, v128.load(row, 32));
  let b3 = mulSub(v128.load(odd, 48), s, v128.load(row, 48));
  for (; pairs > 0; pairs--, odd += 2 * stride) {
    const even = odd + stride;
    const next = even + stride;
    let x = v128.load(even, 0);
    let y = v128.load(next, 0);
    let a = mulAdd(x, s, y);
    v128.store(odd, mulAdd(b0, t, a), 0);
    v128.store(even, mulSub(a, t, b0), 0);
    b0 = mulSub(y, s, x);
    x = v128.load(even, 16);
    y = v128.load(next, 16);
    a = mulAdd(x, s, y);
    v128.store(odd, mulAdd(b1, t, a), 16);
    v128.store(even, mulSub(a, t, b1), 16);
    b1 = mulSub(y, s, x);
    x = v128.load(even, 32);
    y = v128.load(next, 32);
    a = mulAdd(x, s, y);
    v128.store(odd, mulAdd(b2, t, a), 32);
    v128.store(even, mulSub(a, t, b2), 32);
    b2 = mulSub(y, s, x);
    x = v128.load(even, 48);
    y = v128.load(next, 48);
    a = mulAdd(x, s, y);
    v128.store(odd, mulAdd(b3, t, a), 48);
    v128.store(even, mulSub(a, t, b3), 48);
    b3 = mulSub(y, s, x);
  }
}
