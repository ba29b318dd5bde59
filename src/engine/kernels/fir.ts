import { add, mul, mulAdd, mulSub, REAL, Real, splat, storeRow } from './vector';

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

/**
 * A lifting step: out = scale * base + a symmetric filter of source, which adds the two rows of equal taps before
 * it multiplies. `taps` holds the scale, then [distance, weight] up to `tapsEnd`. `out` may be `base`.
 */
export function lift(
  out: usize,
  outStride: usize,
  base: usize,
  baseStride: usize,
  source: usize,
  sourceStride: usize,
  count: i32,
  taps: usize,
  tapsEnd: usize,
): void {
  const odd = taps + (load<usize>(taps, REAL) === 0 ? 3 : 1) * REAL;
  if (
    odd + 4 * REAL === tapsEnd &&
    load<usize>(odd) === sourceStride &&
    load<usize>(odd, 2 * REAL) === 3 * sourceStride
  ) {
    const rows = count & ~3;
    if (odd > taps + REAL) liftOddTaps<Real>(out, outStride, base, baseStride, source, sourceStride, rows, taps, odd);
    else liftOddTaps<void>(out, outStride, base, baseStride, source, sourceStride, rows, taps, odd);
    out += rows * outStride;
    base += rows * baseStride;
    source += rows * sourceStride;
    count -= rows;
  }
  const scale = splat(taps);
  for (; count > 0; count--, out += outStride, base += baseStride, source += sourceStride) {
    let s0 = mul(scale, v128.load(base, 0));
    let s1 = mul(scale, v128.load(base, 16));
    let s2 = mul(scale, v128.load(base, 32));
    let s3 = mul(scale, v128.load(base, 48));
    for (let tap = taps + REAL; tap < tapsEnd; tap += 2 * REAL) {
      const distance = load<i32>(tap);
      const left = source - distance;
      const right = source + distance;
      const c = v128.load_splat<Real>(tap, REAL);
      s0 = mulAdd(s0, c, add(v128.load(left, 0), v128.load(right, 0)));
      s1 = mulAdd(s1, c, add(v128.load(left, 16), v128.load(right, 16)));
      s2 = mulAdd(s2, c, add(v128.load(left, 32), v128.load(right, 32)));
      s3 = mulAdd(s3, c, add(v128.load(left, 48), v128.load(right, 48)));
    }
    storeRow(out, s0, s1, s2, s3);
  }
}

/**
 * `lift` for taps at distances 1 and 3, from `odd` on, and perhaps 0: all of the default level 1. It takes a multiple
 * of four rows. Loads are what limits it, and outputs two rows apart share three of their four.
 */
function liftOddTaps<Centre>(
  out: usize,
  outStride: usize,
  base: usize,
  baseStride: usize,
  source: usize,
  sourceStride: usize,
  count: i32,
  taps: usize,
  odd: usize,
): void {
  const scale = splat(taps);
  const centre = add(splat(taps + 2 * REAL), splat(taps + 2 * REAL));
  const near = splat(odd + REAL);
  const far = splat(odd + 3 * REAL);
  const two = sourceStride << 1;
  let s0 = source - two - sourceStride;
  // Rows 0 and 2, then 1 and 3, then 4 and 6, and so on.
  for (let rows: usize = 1; count > 0; count -= 2, rows ^= 2) {
    const out2 = out + (outStride << 1);
    const base2 = base + (baseStride << 1);
    const s1 = s0 + two;
    const s2 = s1 + two;
    const s3 = s2 + two;
    const s4 = s3 + two;
    let x = mul(scale, v128.load(base, 0));
    let y = mul(scale, v128.load(base2, 0));
    if (!isVoid<Centre>()) {
      x = mulAdd(x, centre, v128.load(s1 + sourceStride, 0));
      y = mulAdd(y, centre, v128.load(s2 + sourceStride, 0));
    }
    let b = v128.load(s1, 0);
    let c = v128.load(s2, 0);
    let d = v128.load(s3, 0);
    v128.store(out, mulAdd(mulAdd(x, near, add(b, c)), far, add(v128.load(s0, 0), d)), 0);
    v128.store(out2, mulAdd(mulAdd(y, near, add(c, d)), far, add(b, v128.load(s4, 0))), 0);
    x = mul(scale, v128.load(base, 16));
    y = mul(scale, v128.load(base2, 16));
    if (!isVoid<Centre>()) {
      x = mulAdd(x, centre, v128.load(s1 + sourceStride, 16));
      y = mulAdd(y, centre, v128.load(s2 + sourceStride, 16));
    }
    b = v128.load(s1, 16);
    c = v128.load(s2, 16);
    d = v128.load(s3, 16);
    v128.store(out, mulAdd(mulAdd(x, near, add(b, c)), far, add(v128.load(s0, 16), d)), 16);
    v128.store(out2, mulAdd(mulAdd(y, near, add(c, d)), far, add(b, v128.load(s4, 16))), 16);
    x = mul(scale, v128.load(base, 32));
    y = mul(scale, v128.load(base2, 32));
    if (!isVoid<Centre>()) {
      x = mulAdd(x, centre, v128.load(s1 + sourceStride, 32));
      y = mulAdd(y, centre, v128.load(s2 + sourceStride, 32));
    }
    b = v128.load(s1, 32);
    c = v128.load(s2, 32);
    d = v128.load(s3, 32);
    v128.store(out, mulAdd(mulAdd(x, near, add(b, c)), far, add(v128.load(s0, 32), d)), 32);
    v128.store(out2, mulAdd(mulAdd(y, near, add(c, d)), far, add(b, v128.load(s4, 32))), 32);
    x = mul(scale, v128.load(base, 48));
    y = mul(scale, v128.load(base2, 48));
    if (!isVoid<Centre>()) {
      x = mulAdd(x, centre, v128.load(s1 + sourceStride, 48));
      y = mulAdd(y, centre, v128.load(s2 + sourceStride, 48));
    }
    b = v128.load(s1, 48);
    c = v128.load(s2, 48);
    d = v128.load(s3, 48);
    v128.store(out, mulAdd(mulAdd(x, near, add(b, c)), far, add(v128.load(s0, 48), d)), 48);
    v128.store(out2, mulAdd(mulAdd(y, near, add(c, d)), far, add(b, v128.load(s4, 48))), 48);
    out += rows * outStride;
    base += rows * baseStride;
    s0 += rows * sourceStride;
  }
}
