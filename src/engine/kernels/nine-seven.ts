import { add, mul, mulAdd, REAL, ROW, splat, VECTOR } from './vector';

/**
 * Four lifting steps in one pass, on the odd rows, the even, the odd and the even. `weights` holds the scales of the odd
 * and the even rows, then a weight for each step. Turn i writes what rows 2i - 2 and 2i - 1 become, so the first three
 * turns write junk. It takes one vector of the rows at a time, which keeps everything in registers.
 */
export function liftNineSeven(rows: usize, evenOut: usize, oddOut: usize, turns: i32, weights: usize): void {
  const oddScale = splat(weights);
  const evenScale = splat(weights + REAL);
  const a = splat(weights + 2 * REAL);
  const b = splat(weights + 3 * REAL);
  const c = splat(weights + 4 * REAL);
  const d = splat(weights + 5 * REAL);
  const end = <usize>turns * 2 * ROW;
  for (let column: usize = 0; column < ROW; column += VECTOR) {
    let even0 = v128.load(rows + column);
    let odd1 = even0;
    let even1 = even0;
    let odd2 = even0;
    for (let at = column; at < end; at += 2 * ROW) {
      const nextEven0 = v128.load(rows + at, 2 * ROW);
      const nextOdd1 = mulAdd(mul(oddScale, v128.load(rows + at, ROW)), a, add(even0, nextEven0));
      const nextEven1 = mulAdd(mul(evenScale, even0), b, add(odd1, nextOdd1));
      const nextOdd2 = mulAdd(odd1, c, add(even1, nextEven1));
      v128.store(evenOut + at, mulAdd(even1, d, add(odd2, nextOdd2)));
      v128.store(oddOut + at, nextOdd2);
      even0 = nextEven0;
      odd1 = nextOdd1;
      even1 = nextEven1;
      odd2 = nextOdd2;
    }
  }
}
