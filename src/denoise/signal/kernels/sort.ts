import { mul, REAL, Real, ROW, splat, storeRow, VECTOR } from '../../../engine/kernels/vector';

function order(low: usize, high: usize): void {
  const a = v128.load(low);
  const b = v128.load(high);
  v128.store(low, v128.pmin<Real>(a, b));
  v128.store(high, v128.pmax<Real>(b, a));
}

/** Batcher's merge exchange, whose comparisons do not depend on the data, so that it sorts all lanes at once. */
function sortRows(panel: usize, count: i32): void {
  const top = 1 << (31 - clz(max(1, count - 1)));
  for (let bit = top; bit > 0; bit >>= 1) {
    for (let next = top, first = 0, distance = bit; distance > 0; distance = next - bit, next >>= 1, first = bit) {
      // The rows whose index has `bit` as `first` has it.
      for (let i = first; i < count - distance; i = (((i | bit) + 1) & ~bit) | first) {
        const low = panel + i * ROW;
        const high = low + distance * ROW;
        inline.always(order(low, high));
        inline.always(order(low + VECTOR, high + VECTOR));
        inline.always(order(low + 2 * VECTOR, high + 2 * VECTOR));
        inline.always(order(low + 3 * VECTOR, high + 3 * VECTOR));
      }
    }
  }
}

/** Multiplies each row of a matrix by its weight, and sorts each column. `sorted` gets a panel for each ROW of columns. */
export function sortColumns(
  sorted: usize,
  matrix: usize,
  pitch: usize,
  width: usize,
  count: i32,
  weights: usize,
): void {
  for (let column: usize = 0; column < width; column += ROW, sorted += count * ROW) {
    for (let i = 0; i < count; i++) {
      const weight = splat(weights + i * REAL);
      const from = matrix + i * pitch + column;
      storeRow(
        sorted + i * ROW,
        mul(weight, v128.load(from, 0)),
        mul(weight, v128.load(from, 16)),
        mul(weight, v128.load(from, 32)),
        mul(weight, v128.load(from, 48)),
      );
    }
    sortRows(sorted, count);
  }
}
