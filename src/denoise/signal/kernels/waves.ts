// Sums over a complex wave of `count` samples, which must fill whole vectors.
import { mulAdd, mulSub, REAL, Real, VECTOR } from '../../../engine/kernels/vector';

/** Adds the real part of the wave times x + i y. */
export function addWave(sum: usize, re: usize, im: usize, count: i32, x: Real, y: Real): void {
  const xs = v128.splat<Real>(x);
  const ys = v128.splat<Real>(y);
  for (let at: usize = 0, end = (count as usize) * REAL; at < end; at += VECTOR)
    v128.store(sum + at, mulSub(mulAdd(v128.load(sum + at), xs, v128.load(re + at)), ys, v128.load(im + at)));
}

/** The sum of products. */
export function dot(a: usize, b: usize, count: i32): Real {
  let sum = v128.splat<Real>(0);
  for (let at: usize = 0, end = (count as usize) * REAL; at < end; at += VECTOR)
    sum = mulAdd(sum, v128.load(a + at), v128.load(b + at));
  let total = v128.extract_lane<Real>(sum, 0) + v128.extract_lane<Real>(sum, 1);
  if (REAL === 4) total += (f32x4.extract_lane(sum, 2) + f32x4.extract_lane(sum, 3)) as Real;
  return total;
}
