import { add, mul, mulAdd, REAL, ROW, splat } from './vector';

/**
 * Two lifting steps: on the odd rows, and then on the even. `weights` holds the scales of the odd and the even rows, then
 * a weight for each step. Turn i writes what rows 2i and 2i + 1 become, and the first even one is junk. It may work in
 * place. All four steps in one pass are slower: the processor cannot look far enough ahead to overlap their latency.
 */
export function liftTwice(rows: usize, evenOut: usize, oddOut: usize, turns: i32, weights: usize): void {
  const oddScale = splat(weights);
  const evenScale = splat(weights + REAL);
  const a = splat(weights + 2 * REAL);
  const b = splat(weights + 3 * REAL);
  let even0 = v128.load(rows, 0);
  let even1 = v128.load(rows, 16);
  let even2 = v128.load(rows, 32);
  let even3 = v128.load(rows, 48);
  let odd0 = even0;
  let odd1 = even1;
  let odd2 = even2;
  let odd3 = even3;
  for (; turns > 0; turns--, rows += 2 * ROW, evenOut += 2 * ROW, oddOut += 2 * ROW) {
    let next = v128.load(rows, 128);
    let odd = mulAdd(mul(oddScale, v128.load(rows, 64)), a, add(even0, next));
    v128.store(evenOut, mulAdd(mul(evenScale, even0), b, add(odd0, odd)), 0);
    v128.store(oddOut, odd, 0);
    even0 = next;
    odd0 = odd;
    next = v128.load(rows, 144);
    odd = mulAdd(mul(oddScale, v128.load(rows, 80)), a, add(even1, next));
    v128.store(evenOut, mulAdd(mul(evenScale, even1), b, add(odd1, odd)), 16);
    v128.store(oddOut, odd, 16);
    even1 = next;
    odd1 = odd;
    next = v128.load(rows, 160);
    odd = mulAdd(mul(oddScale, v128.load(rows, 96)), a, add(even2, next));
    v128.store(evenOut, mulAdd(mul(evenScale, even2), b, add(odd2, odd)), 32);
    v128.store(oddOut, odd, 32);
    even2 = next;
    odd2 = odd;
    next = v128.load(rows, 176);
    odd = mulAdd(mul(oddScale, v128.load(rows, 112)), a, add(even3, next));
    v128.store(evenOut, mulAdd(mul(evenScale, even3), b, add(odd3, odd)), 48);
    v128.store(oddOut, odd, 48);
    even3 = next;
    odd3 = odd;
  }
}
