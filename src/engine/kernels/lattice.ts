import { mul, mulAdd, mulSub, REAL, ROW, splat } from './vector';

/**
 * The last two layers of a lattice, from one panel to another. The first is `rotate`'s, on rows 0 and 1, 2 and 3, ...
 * The second, on rows 1 and 2, 3 and 4, ..., is any matrix, and so also scales. `weights` holds the tangent, and then
 * the matrix by rows. The two outputs of a group lie side by side.
 */
export function finishLattice(row: usize, out: usize, groups: i32, weights: usize): void {
  const t = splat(weights);
  const p = splat(weights + REAL);
  const q = splat(weights + 2 * REAL);
  const r = splat(weights + 3 * REAL);
  const s = splat(weights + 4 * REAL);
  let b0 = mulSub(v128.load(row, 64), t, v128.load(row, 0));
  let b1 = mulSub(v128.load(row, 80), t, v128.load(row, 16));
  let b2 = mulSub(v128.load(row, 96), t, v128.load(row, 32));
  let b3 = mulSub(v128.load(row, 112), t, v128.load(row, 48));
  for (; groups > 0; groups--, out += 2 * ROW) {
    row += 2 * ROW;
    let x = v128.load(row, 0);
    let y = v128.load(row, 64);
    let a = mulAdd(x, t, y);
    v128.store(out, mulAdd(mul(p, b0), q, a), 0);
    v128.store(out, mulAdd(mul(r, b0), s, a), 64);
    b0 = mulSub(y, t, x);
    x = v128.load(row, 16);
    y = v128.load(row, 80);
    a = mulAdd(x, t, y);
    v128.store(out, mulAdd(mul(p, b1), q, a), 16);
    v128.store(out, mulAdd(mul(r, b1), s, a), 80);
    b1 = mulSub(y, t, x);
    x = v128.load(row, 32);
    y = v128.load(row, 96);
    a = mulAdd(x, t, y);
    v128.store(out, mulAdd(mul(p, b2), q, a), 32);
    v128.store(out, mulAdd(mul(r, b2), s, a), 96);
    b2 = mulSub(y, t, x);
    x = v128.load(row, 48);
    y = v128.load(row, 112);
    a = mulAdd(x, t, y);
    v128.store(out, mulAdd(mul(p, b3), q, a), 48);
    v128.store(out, mulAdd(mul(r, b3), s, a), 112);
    b3 = mulSub(y, t, x);
  }
}
