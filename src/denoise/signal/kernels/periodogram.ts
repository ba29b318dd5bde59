import { fftOfReversed, nextReversed } from '../../../engine/fourier/kernels/fft';
import { add, mul, mulAdd, mulSub, REAL, Real, ROW, splat, sub, VECTOR } from '../../../engine/kernels/vector';

/** Windows one vector of lanes: less its weighted mean, over its peak, even samples to `re` and odd ones to `im`. */
function windowFrames(re: usize, im: usize, peaks: usize, rows: usize, size: usize, window: usize): void {
  const first = v128.load(rows);
  let mean = v128.splat<Real>(0);
  let peak = mean;
  for (let n: usize = 0; n < size; n++) {
    const x = sub(v128.load(rows + n * ROW), first);
    mean = mulAdd(mean, splat(window + n * REAL), x);
    peak = v128.pmax<Real>(peak, v128.abs<Real>(x));
  }
  v128.store(peaks, peak);
  const least = v128.splat<Real>((REAL === 4 ? 1e-37 : 1e-307) as Real);
  const scale = v128.div<Real>(v128.splat<Real>(1), v128.pmax<Real>(peak, least));
  for (let n: usize = 0, row: usize = 0; n < size; n += 2, row = nextReversed(row, size / 2)) {
    const even = mul(scale, sub(sub(v128.load(rows + n * ROW), first), mean));
    const odd = mul(scale, sub(sub(v128.load(rows + n * ROW, ROW), first), mean));
    v128.store(re + row * ROW, mul(splat(window + n * REAL), even));
    v128.store(im + row * ROW, mul(splat(window + n * REAL + REAL), odd));
  }
}

/**
 * The spectrum of a real frame in each lane, by a complex transform of half the size. The window adds up to 1, and
 * `turns` has cos and sin of 2 pi k / size. Each frame is scaled to a peak of 1, and `peaks` gets what it had. `rows`
 * gets size / 2 real parts and then as many imaginary parts, and `powers` their squared magnitudes. `work` is as large
 * as `rows`.
 */
export function realSpectra(
  rows: usize,
  powers: usize,
  peaks: usize,
  size: usize,
  window: usize,
  turns: usize,
  twiddles: usize,
  work: usize,
): void {
  const part = (size / 2) * ROW;
  for (let i: usize = 0; i < ROW; i += VECTOR)
    windowFrames(work + i, work + part + i, peaks + i, rows + i, size, window);
  fftOfReversed(work, work + part, (size / 2) as i32, twiddles);
  const half = v128.splat<Real>(0.5);
  for (let at: usize = 0; at < part; turns += 2 * REAL) {
    const cos = splat(turns);
    const sin = splat(turns + REAL);
    for (let twin = work + ((part - at) & (part - 1)), end = at + ROW; at < end; at += VECTOR, twin += VECTOR) {
      const a = v128.load(work + at);
      const b = v128.load(work + part + at);
      const c = v128.load(twin);
      const d = v128.load(twin + part);
      const re = mul(half, mulSub(mulAdd(add(a, c), cos, add(b, d)), sin, sub(a, c)));
      const im = mul(half, mulSub(mulSub(sub(b, d), cos, sub(a, c)), sin, add(b, d)));
      v128.store(rows + at, re);
      v128.store(rows + part + at, im);
      v128.store(powers + at, mulAdd(mul(re, re), im, im));
    }
  }
}
