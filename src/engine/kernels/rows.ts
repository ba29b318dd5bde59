import { add, mul, mulAdd, neg, Real, ROW, storeRow, sub, VECTOR } from './vector';

// A table has an i32 for each row of a window: 0 for a row of zeros, k for stored row k - 1, -k for its negative.

function copyRow(to: usize, from: usize): void {
  storeRow(to, v128.load(from, 0), v128.load(from, 16), v128.load(from, 32), v128.load(from, 48));
}

export function copyRows(to: usize, toStride: usize, from: usize, fromStride: usize, count: i32): void {
  for (; count > 0; count--, to += toStride, from += fromStride) copyRow(to, from);
}

/** Fills a window from the stored rows that a table names. */
export function extendRows(to: usize, toStride: usize, from: usize, fromStride: usize, count: i32, table: usize): void {
  for (; count > 0; count--, to += toStride, table += 4) {
    const entry = load<i32>(table);
    if (entry > 0) {
      copyRow(to, from + (entry - 1) * fromStride);
    } else {
      const row = from + (-entry - 1) * fromStride;
      for (let i: usize = 0; i < ROW; i += VECTOR) v128.store(to + i, entry ? neg(v128.load(row + i)) : i32x4.splat(0));
    }
  }
}

/** The transpose of `extendRows`: it adds a window onto the rows that it came from. */
export function foldRows(to: usize, from: usize, count: i32, table: usize): void {
  for (; count > 0; count--, from += ROW, table += 4) {
    const entry = load<i32>(table);
    if (entry !== 0) addMultiple(to + (abs(entry) - 1) * ROW, from, entry > 0 ? 1 : -1);
  }
}

/** Each term is three i32: a row of the window, a stored row and a weight. `folds` is 1 to add onto the stored rows. */
export function addTerms(
  to: usize,
  toStride: usize,
  from: usize,
  fromStride: usize,
  count: i32,
  terms: usize,
  folds: i32,
): void {
  for (; count > 0; count--, terms += 12) {
    const target = to + load<i32>(terms + 4 * folds) * toStride;
    addMultiple(target, from + load<i32>(terms + 4 - 4 * folds) * fromStride, load<i32>(terms, 8));
  }
}

function addMultiple(to: usize, from: usize, weight: i32): void {
  const c = v128.splat<Real>(weight as Real);
  for (let i: usize = 0; i < ROW; i += VECTOR) v128.store(to + i, mulAdd(v128.load(to + i), c, v128.load(from + i)));
}

function rootHalf(): v128 {
  return v128.splat<Real>(Math.SQRT1_2 as Real);
}

/** to = from / sqrt(2) */
export function scaleRows(to: usize, toStride: usize, from: usize, fromStride: usize, count: i32): void {
  const k = rootHalf();
  for (; count > 0; count--, to += toStride, from += fromStride) {
    const x0 = mul(k, v128.load(from, 0));
    const x1 = mul(k, v128.load(from, 16));
    storeRow(to, x0, x1, mul(k, v128.load(from, 32)), mul(k, v128.load(from, 48)));
  }
}

/** sum = (a + b) / sqrt(2) and difference = (a - b) / sqrt(2) */
export function mixRows(
  sum: usize,
  difference: usize,
  toStride: usize,
  a: usize,
  b: usize,
  fromStride: usize,
  count: i32,
): void {
  const k = rootHalf();
  for (; count > 0; count--, sum += toStride, difference += toStride, a += fromStride, b += fromStride) {
    for (let i: usize = 0; i < ROW; i += VECTOR) {
      const x = v128.load(a + i);
      const y = v128.load(b + i);
      v128.store(sum + i, mul(k, add(x, y)));
      v128.store(difference + i, mul(k, sub(x, y)));
    }
  }
}
