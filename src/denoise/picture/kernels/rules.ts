// The local rules of ../../rules/local.ts, with a noise variance for each coefficient. Each gives the share of a
// coefficient that is noise, which is 1 less its gain.
import { FLOAT, mulAdd, VECTOR } from './vector';

/** Keeps 0 / 0 away. */
const TINY: f32 = 1e-30;
const SQRT_3: f32 = 1.7320508;

/** The mean square of each coefficient's `parts`: 1 for a real band, and 2 for a complex one. */
export function energies(to: usize, band: usize, count: usize, parts: i32): void {
  const half = f32x4.splat(0.5);
  for (let i: usize = 0; i < count * FLOAT; i += VECTOR) {
    if (parts === 1) v128.store(to + i, f32x4.mul(v128.load(band + i), v128.load(band + i)));
    else {
      const a = v128.load(band + 2 * i);
      const b = v128.load(band + 2 * i, 16);
      const real = v128.shuffle<f32>(a, b, 0, 2, 4, 6);
      const imaginary = v128.shuffle<f32>(a, b, 1, 3, 5, 7);
      v128.store(to + i, f32x4.mul(half, mulAdd(f32x4.mul(real, real), imaginary, imaginary)));
    }
  }
}

/** Each coefficient times its own real factor. */
export function multiply(to: usize, band: usize, factors: usize, count: usize, parts: i32): void {
  for (let i: usize = 0; i < count * FLOAT; i += VECTOR) {
    const f = v128.load(factors + i);
    if (parts === 1) v128.store(to + i, f32x4.mul(f, v128.load(band + i)));
    else {
      v128.store(to + 2 * i, f32x4.mul(v128.shuffle<f32>(f, f, 0, 0, 1, 1), v128.load(band + 2 * i)));
      v128.store(to + 2 * i, f32x4.mul(v128.shuffle<f32>(f, f, 2, 2, 3, 3), v128.load(band + 2 * i, 16)), 16);
    }
  }
}

/** In place, from the signal's energies: noise / (signal + noise), where the noise is `scale` times the variance. */
export function wienerShares(values: usize, variances: usize, scale: f32, count: usize): void {
  const factor = f32x4.splat(scale);
  const tiny = f32x4.splat(TINY);
  for (let i: usize = 0; i < count * FLOAT; i += VECTOR) {
    const noise = f32x4.mul(factor, v128.load(variances + i));
    v128.store(values + i, f32x4.div(noise, f32x4.add(f32x4.add(v128.load(values + i), tiny), noise)));
  }
}

/** In place, from local means of energy: Sendur and Selesnick's soft threshold on a coefficient and its parent. */
export function bivariateShares(means: usize, own: usize, parents: usize, variances: usize, count: usize): void {
  const zero = f32x4.splat(0);
  const tiny = f32x4.splat(TINY);
  const root3 = f32x4.splat(SQRT_3);
  for (let i: usize = 0; i < count * FLOAT; i += VECTOR) {
    const variance = v128.load(variances + i);
    const signal = f32x4.pmax(f32x4.sub(v128.load(means + i), variance), zero);
    const size = f32x4.sqrt(f32x4.mul(f32x4.add(v128.load(own + i), v128.load(parents + i)), signal));
    const threshold = f32x4.mul(root3, variance);
    v128.store(means + i, f32x4.div(threshold, f32x4.pmax(f32x4.add(size, tiny), threshold)));
  }
}
