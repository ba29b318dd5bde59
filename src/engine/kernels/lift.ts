import { add, mul, mulAdd, REAL, Real, ROW, splat, storeRow, VECTOR } from './vector';

/** Strides of one row and of two, as types of that size: an offset in a load must be known when it is compiled. */
type One = u8;
type Two = u16;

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
    let rows = count & ~7;
    // The steps of the default level 1, by the digits of their strides in rows. Others take the general loop.
    const strides = (100 * outStride + 10 * baseStride + sourceStride) / ROW;
    const centred = odd > taps + REAL;
    if (strides === 211 && !centred) liftOddTaps<Two, One, One, void>(out, base, source, rows, taps, odd);
    else if (strides === 212 && !centred) liftOddTaps<Two, One, Two, void>(out, base, source, rows, taps, odd);
    else if (strides === 222 && !centred) liftOddTaps<Two, Two, Two, void>(out, base, source, rows, taps, odd);
    else if (strides === 122 && centred) liftOddTaps<One, Two, Two, Real>(out, base, source, rows, taps, odd);
    else rows = 0;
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
 * `lift` for taps at distances 1 and 3, from `odd` on, and at 0 unless `Centre` is void. It takes a multiple
 * of eight rows. Loads are what limits it, and four outputs that lie two rows apart need only seven source rows.
 */
function liftOddTaps<Out, Base, Source, Centre>(
  out: usize,
  base: usize,
  source: usize,
  count: i32,
  taps: usize,
  odd: usize,
): void {
  const scale = splat(taps);
  const centre = add(splat(taps + 2 * REAL), splat(taps + 2 * REAL));
  const near = splat(odd + REAL);
  const far = splat(odd + 3 * REAL);
  source -= 3 * sizeof<Source>() * ROW;
  // Rows 0, 2, 4 and 6, then 1, 3, 5 and 7, then 8, 10, 12 and 14, and so on.
  for (let rows: usize = 1; count > 0; count -= 4, rows ^= 6) {
    for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
      const to = out + lane;
      const onto = base + lane;
      const from = source + lane;
      const a = v128.load(from);
      const b = v128.load(from, 2 * sizeof<Source>() * ROW);
      const c = v128.load(from, 4 * sizeof<Source>() * ROW);
      const d = v128.load(from, 6 * sizeof<Source>() * ROW);
      let x = mul(scale, v128.load(onto));
      if (!isVoid<Centre>()) x = mulAdd(x, centre, v128.load(from, 3 * sizeof<Source>() * ROW));
      v128.store(to, mulAdd(mulAdd(x, near, add(b, c)), far, add(a, d)));
      const e = v128.load(from, 8 * sizeof<Source>() * ROW);
      x = mul(scale, v128.load(onto, 2 * sizeof<Base>() * ROW));
      if (!isVoid<Centre>()) x = mulAdd(x, centre, v128.load(from, 5 * sizeof<Source>() * ROW));
      v128.store(to, mulAdd(mulAdd(x, near, add(c, d)), far, add(b, e)), 2 * sizeof<Out>() * ROW);
      const f = v128.load(from, 10 * sizeof<Source>() * ROW);
      x = mul(scale, v128.load(onto, 4 * sizeof<Base>() * ROW));
      if (!isVoid<Centre>()) x = mulAdd(x, centre, v128.load(from, 7 * sizeof<Source>() * ROW));
      v128.store(to, mulAdd(mulAdd(x, near, add(d, e)), far, add(c, f)), 4 * sizeof<Out>() * ROW);
      const g = v128.load(from, 12 * sizeof<Source>() * ROW);
      x = mul(scale, v128.load(onto, 6 * sizeof<Base>() * ROW));
      if (!isVoid<Centre>()) x = mulAdd(x, centre, v128.load(from, 9 * sizeof<Source>() * ROW));
      v128.store(to, mulAdd(mulAdd(x, near, add(e, f)), far, add(d, g)), 6 * sizeof<Out>() * ROW);
    }
    out += rows * sizeof<Out>() * ROW;
    base += rows * sizeof<Base>() * ROW;
    source += rows * sizeof<Source>() * ROW;
  }
}
