import { add, mulAdd, neg, REAL, splat, sub } from './vector';

// Both recursions run in place, from a state of two rows. A negative stride runs them backwards in time.
// They write `count` rows and read two more.

// From the complex allpass to the real sweep. Equations are those of Zhang and Yoshikawa, "Design of symmetric
// orthonormal wavelet filters using a single complex allpass filter".
//
// 1. By (2), with a gain of sqrt(2), the zero-phase lowpass and highpass of a real x are the real and imaginary parts
//    of y = sqrt(2) A x. Decimation keeps Re y at even n, and Im y at odd n.
// 2. By (7), A is exp(j pi/4) times, for each pole j b, a causal factor (1 + j b z) / (1 - j b / z) and the same with
//    1/z for z. The causal one takes u to w by w[n] = u[n] + j b (w[n-1] + u[n+1]).
// 3. That recursion mixes the real part at a row only with the imaginary part at its neighbours:
//      Re w[n] = Re u[n] - b (Im w[n-1] + Im u[n+1]),    Im w[n] = Im u[n] + b (Re w[n-1] + Re u[n+1]).
//    So the parts that decimation keeps, v[n] = Re at even n and Im at odd n, never meet the others. In place,
//      v[n] += c[n] (v[n-1] + v[n+1]),    c[n] = -b at even n and +b at odd n.
//    The anticausal factor is the same update, run backwards.
// 4. The cascade's input is sqrt(2) exp(j pi/4) x = (1 + j) x, whose parts are both x. So v starts as x itself.

/**
 * Two sweeps v[n] += c[n] (v[n-1] + v[n+1]), where c changes its sign from row to row. The second sweep, g,
 * trails the first, f, by one row: that halves the memory traffic and doubles the independent chains.
 * The state is f at the first row, and g at the row before it.
 */
export function sweepWss(row: usize, stride: usize, count: i32, weights: usize, state: usize): void {
  let cf = neg(splat(weights));
  let cg = splat(weights + REAL);
  let f0 = v128.load(state, 0);
  let f1 = v128.load(state, 16);
  let f2 = v128.load(state, 32);
  let f3 = v128.load(state, 48);
  let g0 = v128.load(state, 64);
  let g1 = v128.load(state, 80);
  let g2 = v128.load(state, 96);
  let g3 = v128.load(state, 112);
  for (; count > 0; count--) {
    const next = row + stride;
    const ahead = next + stride;
    let f = mulAdd(v128.load(next, 0), cf, add(f0, v128.load(ahead, 0)));
    g0 = mulAdd(f0, cg, add(g0, f));
    f0 = f;
    v128.store(row, g0, 0);
    f = mulAdd(v128.load(next, 16), cf, add(f1, v128.load(ahead, 16)));
    g1 = mulAdd(f1, cg, add(g1, f));
    f1 = f;
    v128.store(row, g1, 16);
    f = mulAdd(v128.load(next, 32), cf, add(f2, v128.load(ahead, 32)));
    g2 = mulAdd(f2, cg, add(g2, f));
    f2 = f;
    v128.store(row, g2, 32);
    f = mulAdd(v128.load(next, 48), cf, add(f3, v128.load(ahead, 48)));
    g3 = mulAdd(f3, cg, add(g3, f));
    f3 = f;
    v128.store(row, g3, 48);
    cf = neg(cf);
    cg = neg(cg);
    row = next;
  }
}

/**
 * v[n] += b1 (v[n+1] - v[n-1]) + b2 (v[n+2] - v[n-2]): the second-order allpass (b2 + b1 / z + 1 / z^2) /
 * (1 + b1 / z + b2 / z^2), advanced by two rows. The state is the last output and the one before.
 */
export function sweepHss(row: usize, stride: usize, count: i32, weights: usize, state: usize): void {
  const b1 = splat(weights);
  const b2 = splat(weights + REAL);
  let y0 = v128.load(state, 0);
  let y1 = v128.load(state, 16);
  let y2 = v128.load(state, 32);
  let y3 = v128.load(state, 48);
  let z0 = v128.load(state, 64);
  let z1 = v128.load(state, 80);
  let z2 = v128.load(state, 96);
  let z3 = v128.load(state, 112);
  for (; count > 0; count--) {
    const next = row + stride;
    const ahead = next + stride;
    let v = mulAdd(v128.load(row, 0), b2, sub(v128.load(ahead, 0), z0));
    z0 = y0;
    y0 = mulAdd(v, b1, sub(v128.load(next, 0), y0));
    v128.store(row, y0, 0);
    v = mulAdd(v128.load(row, 16), b2, sub(v128.load(ahead, 16), z1));
    z1 = y1;
    y1 = mulAdd(v, b1, sub(v128.load(next, 16), y1));
    v128.store(row, y1, 16);
    v = mulAdd(v128.load(row, 32), b2, sub(v128.load(ahead, 32), z2));
    z2 = y2;
    y2 = mulAdd(v, b1, sub(v128.load(next, 32), y2));
    v128.store(row, y2, 32);
    v = mulAdd(v128.load(row, 48), b2, sub(v128.load(ahead, 48), z3));
    z3 = y3;
    y3 = mulAdd(v, b1, sub(v128.load(next, 48), y3));
    v128.store(row, y3, 48);
    row = next;
  }
}
