// A complex transform in each lane of two panels, one of real and one of imaginary parts: decimation in time, radix 4.
import { add, mul, mulAdd, mulSub, REAL, ROW, splat, sub, VECTOR } from '../../kernels/vector';

/** The bytes of one butterfly's twiddles: w, w^2 and w^3, each as a real and an imaginary part. */
const TWIDDLES: usize = 6 * REAL;
/** A transform of this many bytes in each panel fits the first-level cache, and is done pass by pass. */
const CACHED: usize = 128 * ROW;

function swapRows(a: usize, b: usize): void {
  for (let i: usize = 0; i < ROW; i += VECTOR) {
    const x = v128.load(a + i);
    v128.store(a + i, v128.load(b + i));
    v128.store(b + i, x);
  }
}

/** The successor of `index` when counting to `size` with the bits reversed. The last is followed by 0. */
export function nextReversed(index: usize, size: usize): usize {
  const kept = ((1 << (32 - clz<u32>((~index & (size - 1)) as u32))) - 1) as usize;
  return (index & kept) | ((kept + 1) >> 1);
}

function joinPairs(panel: usize, bytes: usize): void {
  for (const end = panel + bytes; panel < end; panel += 2 * ROW) {
    for (let at = panel; at < panel + ROW; at += VECTOR) {
      const a = v128.load(at);
      const b = v128.load(at, ROW);
      v128.store(at, add(a, b));
      v128.store(at, sub(a, b), ROW);
    }
  }
}

function butterfly(re: usize, im: usize, quarter: usize, w: usize, turned: bool): void {
  // Bit reversal leaves the samples 4n, 4n + 2, 4n + 1 and 4n + 3 in the four quarters.
  let br = v128.load(re + quarter);
  let bi = v128.load(im + quarter);
  if (turned) {
    const real = mulSub(mul(splat(w + 2 * REAL), br), splat(w + 3 * REAL), bi);
    bi = mulAdd(mul(splat(w + 2 * REAL), bi), splat(w + 3 * REAL), br);
    br = real;
  }
  let cr = v128.load(re + 2 * quarter);
  let ci = v128.load(im + 2 * quarter);
  if (turned) {
    const real = mulSub(mul(splat(w), cr), splat(w + REAL), ci);
    ci = mulAdd(mul(splat(w), ci), splat(w + REAL), cr);
    cr = real;
  }
  let dr = v128.load(re + 3 * quarter);
  let di = v128.load(im + 3 * quarter);
  if (turned) {
    const real = mulSub(mul(splat(w + 4 * REAL), dr), splat(w + 5 * REAL), di);
    di = mulAdd(mul(splat(w + 4 * REAL), di), splat(w + 5 * REAL), dr);
    dr = real;
  }
  const ar = v128.load(re);
  const ai = v128.load(im);
  v128.store(re, add(add(ar, br), add(cr, dr)));
  v128.store(re + 2 * quarter, sub(add(ar, br), add(cr, dr)));
  v128.store(im, add(add(ai, bi), add(ci, di)));
  v128.store(im + 2 * quarter, sub(add(ai, bi), add(ci, di)));
  v128.store(re + quarter, add(sub(ar, br), sub(ci, di)));
  v128.store(re + 3 * quarter, sub(sub(ar, br), sub(ci, di)));
  v128.store(im + quarter, sub(sub(ai, bi), sub(cr, dr)));
  v128.store(im + 3 * quarter, add(sub(ai, bi), sub(cr, dr)));
}

/** Joins each four neighbouring transforms of `quarter` bytes into one. */
function joinQuarters(re: usize, im: usize, bytes: usize, quarter: usize, twiddles: usize): void {
  const first = twiddles + (quarter / ROW - 1) * TWIDDLES;
  for (const end = re + bytes; re < end; re += 4 * quarter, im += 4 * quarter) {
    for (let at: usize = 0; at < ROW; at += VECTOR) inline.always(butterfly(re + at, im + at, quarter, 0, false));
    for (let at = ROW; at < quarter; at += VECTOR)
      inline.always(butterfly(re + at, im + at, quarter, first + (at / ROW) * TWIDDLES, true));
  }
}

/** As `fft`, for rows that are already in bit-reversed order. */
export function fftOfReversed(re: usize, im: usize, size: i32, twiddles: usize): void {
  const bytes = (size as usize) * ROW;
  if (bytes > CACHED) {
    const quarter = bytes / 4;
    for (let at: usize = 0; at < bytes; at += quarter) fftOfReversed(re + at, im + at, size / 4, twiddles);
    joinQuarters(re, im, bytes, quarter, twiddles);
    return;
  }
  let quarter = ROW;
  if (ctz(size) & 1) {
    joinPairs(re, bytes);
    joinPairs(im, bytes);
    quarter *= 2;
  }
  for (; quarter < bytes; quarter *= 4) joinQuarters(re, im, bytes, quarter, twiddles);
}

/** X[k] = sum of x[n] exp(-2 pi i k n / size), in place. With `re` and `im` exchanged it is `size` times the inverse. */
export function fft(re: usize, im: usize, size: i32, twiddles: usize): void {
  for (let row: usize = 0, twin: usize = 0; row < (size as usize); row++, twin = nextReversed(twin, size)) {
    if (row >= twin) continue;
    swapRows(re + row * ROW, re + twin * ROW);
    swapRows(im + row * ROW, im + twin * ROW);
  }
  fftOfReversed(re, im, size, twiddles);
}
