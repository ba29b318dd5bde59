// AssemblyScript, not TypeScript: scripts/build-kernels.ts compiles this folder. ../fir.ts declares the exports.
import { add, mul, mulAdd, mulSub, REAL, Real, ROW, splat, storeRow } from '../../../engine/kernels/vector';

// Filters that do not decimate. Neighbouring samples then do the same work, so these run along a plain array and need
// no panel. `spacing` is the bytes from tap to tap. Each covers `bytes` of its outputs, rounded up to whole rows.

/** Two filters of one source. Each tap is [weight in a, weight in b]. */
export function split(
  a: usize,
  b: usize,
  source: usize,
  spacing: usize,
  bytes: i32,
  taps: usize,
  tapsEnd: usize,
): void {
  for (; bytes > 0; bytes -= ROW as i32, source += ROW, a += ROW, b += ROW) {
    let p = splat(taps);
    let q = splat(taps + REAL);
    let x = v128.load(source, 0);
    let a0 = mul(p, x);
    let b0 = mul(q, x);
    x = v128.load(source, 16);
    let a1 = mul(p, x);
    let b1 = mul(q, x);
    x = v128.load(source, 32);
    let a2 = mul(p, x);
    let b2 = mul(q, x);
    x = v128.load(source, 48);
    let a3 = mul(p, x);
    let b3 = mul(q, x);
    let row = source;
    let tap = taps + 2 * REAL;
    do {
      row += spacing;
      p = splat(tap);
      q = v128.load_splat<Real>(tap, REAL);
      x = v128.load(row, 0);
      a0 = mulAdd(a0, p, x);
      b0 = mulAdd(b0, q, x);
      x = v128.load(row, 16);
      a1 = mulAdd(a1, p, x);
      b1 = mulAdd(b1, q, x);
      x = v128.load(row, 32);
      a2 = mulAdd(a2, p, x);
      b2 = mulAdd(b2, q, x);
      x = v128.load(row, 48);
      a3 = mulAdd(a3, p, x);
      b3 = mulAdd(b3, q, x);
      tap += 2 * REAL;
    } while (tap < tapsEnd);
    storeRow(a, a0, a1, a2, a3);
    storeRow(b, b0, b1, b2, b3);
  }
}

function weigh(p: v128, a: v128, q: v128, b: v128): v128 {
  return mulAdd(mul(p, a), q, b);
}

/** The transpose of `split`: it reads backwards from each sample. */
export function merge(a: usize, b: usize, out: usize, spacing: usize, bytes: i32, taps: usize, tapsEnd: usize): void {
  for (; bytes > 0; bytes -= ROW as i32, out += ROW, a += ROW, b += ROW) {
    let p = splat(taps);
    let q = splat(taps + REAL);
    let s0 = weigh(p, v128.load(a, 0), q, v128.load(b, 0));
    let s1 = weigh(p, v128.load(a, 16), q, v128.load(b, 16));
    let s2 = weigh(p, v128.load(a, 32), q, v128.load(b, 32));
    let s3 = weigh(p, v128.load(a, 48), q, v128.load(b, 48));
    let x = a;
    let y = b;
    let tap = taps + 2 * REAL;
    do {
      x -= spacing;
      y -= spacing;
      p = splat(tap);
      q = v128.load_splat<Real>(tap, REAL);
      s0 = add(s0, weigh(p, v128.load(x, 0), q, v128.load(y, 0)));
      s1 = add(s1, weigh(p, v128.load(x, 16), q, v128.load(y, 16)));
      s2 = add(s2, weigh(p, v128.load(x, 32), q, v128.load(y, 32)));
      s3 = add(s3, weigh(p, v128.load(x, 48), q, v128.load(y, 48)));
      tap += 2 * REAL;
    } while (tap < tapsEnd);
    storeRow(out, s0, s1, s2, s3);
  }
}

/**
 * Two layers of a lattice, in place. The first rotates (a, b) to (a + s b, b - s a), and the second pairs each new b
 * with the new a that lies `spacing` ahead.
 */
export function rotate(a: usize, b: usize, spacing: usize, bytes: i32, tangents: usize): void {
  const s = splat(tangents);
  const t = splat(tangents + REAL);
  for (; bytes > 0; bytes -= ROW as i32, a += ROW, b += ROW) {
    const aheadA = a + spacing;
    const aheadB = b + spacing;
    let u = mulAdd(v128.load(aheadA, 0), s, v128.load(aheadB, 0));
    let v = mulSub(v128.load(b, 0), s, v128.load(a, 0));
    v128.store(a, mulSub(u, t, v), 0);
    v128.store(b, mulAdd(v, t, u), 0);
    u = mulAdd(v128.load(aheadA, 16), s, v128.load(aheadB, 16));
    v = mulSub(v128.load(b, 16), s, v128.load(a, 16));
    v128.store(a, mulSub(u, t, v), 16);
    v128.store(b, mulAdd(v, t, u), 16);
    u = mulAdd(v128.load(aheadA, 32), s, v128.load(aheadB, 32));
    v = mulSub(v128.load(b, 32), s, v128.load(a, 32));
    v128.store(a, mulSub(u, t, v), 32);
    v128.store(b, mulAdd(v, t, u), 32);
    u = mulAdd(v128.load(aheadA, 48), s, v128.load(aheadB, 48));
    v = mulSub(v128.load(b, 48), s, v128.load(a, 48));
    v128.store(a, mulSub(u, t, v), 48);
    v128.store(b, mulAdd(v, t, u), 48);
  }
}

/** `split` for two filters that are symmetric about one sample. The taps run outwards from it. */
export function splitSymmetric(
  a: usize,
  b: usize,
  source: usize,
  spacing: usize,
  bytes: i32,
  taps: usize,
  tapsEnd: usize,
): void {
  for (; bytes > 0; bytes -= ROW as i32, source += ROW, a += ROW, b += ROW) {
    let p = splat(taps);
    let q = splat(taps + REAL);
    let x = v128.load(source, 0);
    let a0 = mul(p, x);
    let b0 = mul(q, x);
    x = v128.load(source, 16);
    let a1 = mul(p, x);
    let b1 = mul(q, x);
    x = v128.load(source, 32);
    let a2 = mul(p, x);
    let b2 = mul(q, x);
    x = v128.load(source, 48);
    let a3 = mul(p, x);
    let b3 = mul(q, x);
    let left = source;
    let right = source;
    let tap = taps + 2 * REAL;
    do {
      left -= spacing;
      right += spacing;
      p = splat(tap);
      q = v128.load_splat<Real>(tap, REAL);
      x = add(v128.load(left, 0), v128.load(right, 0));
      a0 = mulAdd(a0, p, x);
      b0 = mulAdd(b0, q, x);
      x = add(v128.load(left, 16), v128.load(right, 16));
      a1 = mulAdd(a1, p, x);
      b1 = mulAdd(b1, q, x);
      x = add(v128.load(left, 32), v128.load(right, 32));
      a2 = mulAdd(a2, p, x);
      b2 = mulAdd(b2, q, x);
      x = add(v128.load(left, 48), v128.load(right, 48));
      a3 = mulAdd(a3, p, x);
      b3 = mulAdd(b3, q, x);
      tap += 2 * REAL;
    } while (tap < tapsEnd);
    storeRow(a, a0, a1, a2, a3);
    storeRow(b, b0, b1, b2, b3);
  }
}

/** The transpose of `splitSymmetric`. It skips the taps of zero that make the shorter filter as long as the other. */
export function mergeSymmetric(
  a: usize,
  b: usize,
  out: usize,
  spacing: usize,
  bytes: i32,
  taps: usize,
  tapsEnd: usize,
): void {
  const endA = nonzeroEnd(taps, tapsEnd);
  const endB = nonzeroEnd(taps + REAL, tapsEnd + REAL);
  for (; bytes > 0; bytes -= ROW as i32, out += ROW, a += ROW, b += ROW) {
    const p = splat(taps);
    const q = splat(taps + REAL);
    let s0 = weigh(p, v128.load(a, 0), q, v128.load(b, 0));
    let s1 = weigh(p, v128.load(a, 16), q, v128.load(b, 16));
    let s2 = weigh(p, v128.load(a, 32), q, v128.load(b, 32));
    let s3 = weigh(p, v128.load(a, 48), q, v128.load(b, 48));
    for (let tap = taps + 2 * REAL, left = a - spacing, right = a + spacing; tap < endA; tap += 2 * REAL) {
      const c = splat(tap);
      s0 = mulAdd(s0, c, add(v128.load(left, 0), v128.load(right, 0)));
      s1 = mulAdd(s1, c, add(v128.load(left, 16), v128.load(right, 16)));
      s2 = mulAdd(s2, c, add(v128.load(left, 32), v128.load(right, 32)));
      s3 = mulAdd(s3, c, add(v128.load(left, 48), v128.load(right, 48)));
      left -= spacing;
      right += spacing;
    }
    for (let tap = taps + 3 * REAL, left = b - spacing, right = b + spacing; tap < endB; tap += 2 * REAL) {
      const c = splat(tap);
      s0 = mulAdd(s0, c, add(v128.load(left, 0), v128.load(right, 0)));
      s1 = mulAdd(s1, c, add(v128.load(left, 16), v128.load(right, 16)));
      s2 = mulAdd(s2, c, add(v128.load(left, 32), v128.load(right, 32)));
      s3 = mulAdd(s3, c, add(v128.load(left, 48), v128.load(right, 48)));
      left -= spacing;
      right += spacing;
    }
    storeRow(out, s0, s1, s2, s3);
  }
}

function nonzeroEnd(taps: usize, end: usize): usize {
  while (end > taps && load<Real>(end - 2 * REAL) === 0) end -= 2 * REAL;
  return end;
}
