// Block matching. A candidate's key is its distance as a float32, with its row and column in place of the low bits.
// Positive floats order as their bits do, so keys compare as integers, and no two are equal.
import { FLOAT, mulAdd, roundUp, VECTOR } from './vector';

const COLUMN_BITS = 7;
const PLACE_BITS = 2 * COLUMN_BITS;
const PLACE = (1 << PLACE_BITS) - 1;
const NO_KEY = i32.MAX_VALUE;
/** Keys are dealt into the lanes of this many vectors. A prime, so that the candidates of one column fall apart. */
const HANDS: usize = 17;
/** Ranking this many keys too many costs less than another bisection. */
const SLACK = 6;

function squareInto(sum: v128, candidates: v128, pixel: v128): v128 {
  const difference = f32x4.sub(candidates, pixel);
  return mulAdd(sum, difference, difference);
}

/** Raised by one step, which keeps the lowest keys free for the lead. */
function keysOf(distances: v128, places: v128): v128 {
  return v128.or(i32x4.add(v128.or(distances, i32x4.splat(PLACE)), i32x4.splat(1)), places);
}

/** The keys of 4 rows of 8 candidates, which lie side by side in the lanes. `taps` lists the pixels to compare. */
function measure(
  keys: usize,
  span: usize,
  lead: usize,
  first: usize,
  stride: usize,
  taps: usize,
  tapsEnd: usize,
  place: i32,
): void {
  let a0 = f32x4.splat(0);
  let a1 = a0;
  let b0 = a0;
  let b1 = a0;
  let c0 = a0;
  let c1 = a0;
  let d0 = a0;
  let d1 = a0;
  do {
    const tap = load<u32>(taps) as usize;
    const pixel = v128.load32_splat(lead + tap);
    let at = first + tap;
    a0 = squareInto(a0, v128.load(at), pixel);
    a1 = squareInto(a1, v128.load(at, 16), pixel);
    at += stride;
    b0 = squareInto(b0, v128.load(at), pixel);
    b1 = squareInto(b1, v128.load(at, 16), pixel);
    at += stride;
    c0 = squareInto(c0, v128.load(at), pixel);
    c1 = squareInto(c1, v128.load(at, 16), pixel);
    at += stride;
    d0 = squareInto(d0, v128.load(at), pixel);
    d1 = squareInto(d1, v128.load(at, 16), pixel);
    taps += FLOAT;
  } while (taps < tapsEnd);
  storeKeys(keys, a0, a1, place);
  storeKeys(keys + span, b0, b1, place + (1 << COLUMN_BITS));
  storeKeys(keys + 2 * span, c0, c1, place + (2 << COLUMN_BITS));
  storeKeys(keys + 3 * span, d0, d1, place + (3 << COLUMN_BITS));
}

function storeKeys(keys: usize, left: v128, right: v128, place: i32): void {
  v128.store(keys, keysOf(left, i32x4.add(i32x4.splat(place), i32x4(0, 1, 2, 3))));
  v128.store(keys, keysOf(right, i32x4.add(i32x4.splat(place), i32x4(4, 5, 6, 7))), 16);
}

function countBelow(keys: usize, end: usize, bound: i32): i32 {
  const limit = i32x4.splat(bound);
  let counts = i32x4.splat(0);
  for (; keys < end; keys += VECTOR) counts = i32x4.sub(counts, i32x4.lt_s(v128.load(keys), limit));
  counts = i32x4.add(counts, v128.shuffle<i32>(counts, counts, 2, 3, 0, 1));
  return i32x4.extract_lane(counts, 0) + i32x4.extract_lane(counts, 1);
}

/** By bisection, a bound with `count` keys below it or a few more; or NO_KEY, if there are not so many. */
function boundFor(keys: usize, end: usize, count: i32): i32 {
  let low = 0;
  let high = NO_KEY;
  while (high - low > 1) {
    const middle = low + ((high - low) >> 1);
    const below = countBelow(keys, end, middle);
    if (((below - count) as u32) <= (SLACK as u32)) return middle;
    low = select(middle, low, below < count);
    high = select(high, middle, below < count);
  }
  return high;
}

/** Moves the keys below a bound to the front, and returns their end. */
function keepBelow(keys: usize, end: usize, bound: i32): usize {
  const limit = i32x4.splat(bound);
  let kept = keys;
  for (; keys < end; keys += 4 * VECTOR) {
    const a = i16x8.narrow_i32x4_s(i32x4.lt_s(v128.load(keys), limit), i32x4.lt_s(v128.load(keys, 16), limit));
    const b = i16x8.narrow_i32x4_s(i32x4.lt_s(v128.load(keys, 32), limit), i32x4.lt_s(v128.load(keys, 48), limit));
    for (let found = i8x16.bitmask(i8x16.narrow_i16x8_s(a, b)); found !== 0; found &= found - 1, kept += FLOAT)
      store<i32>(kept, load<i32>(keys + (ctz(found) as usize) * FLOAT));
  }
  return terminate(kept);
}

/** Loops over keys read up to 4 vectors past their end. */
function terminate(end: usize): usize {
  for (let i: usize = 0; i < 4 * VECTOR; i += VECTOR) v128.store(end + i, i32x4.splat(NO_KEY));
  return end;
}

/** Leaves the `count` least keys, and a few more, at the front. Returns their end. */
function keepLeast(keys: usize, end: usize, count: i32): usize {
  // The least key of each hand is one of the keys, so a bound for those few serves for all.
  const least = end + 4 * VECTOR;
  for (let hand: usize = 0; hand < HANDS * VECTOR; hand += VECTOR) {
    let lowest = i32x4.splat(NO_KEY);
    for (let at = keys + hand; at < end; at += HANDS * VECTOR) lowest = i32x4.min_s(lowest, v128.load(at));
    v128.store(least + hand, lowest);
  }
  end = keepBelow(keys, end, boundFor(least, least + HANDS * VECTOR, count));
  return end - keys > ((2 * count) as usize) * FLOAT ? keepBelow(keys, end, boundFor(keys, end, count)) : end;
}

/**
 * Fills `group` with the `count` patches that are most like the lead, nearest first and the lead before all. The
 * candidates are `rows` x `columns`, at most 128 each way, from `corner` on. Patches are given as byte offsets in `guide`.
 */
export function match(
  group: usize,
  count: i32,
  guide: usize,
  stride: usize,
  corner: usize,
  rows: usize,
  columns: usize,
  leadRow: usize,
  leadColumn: usize,
  taps: usize,
  tapsEnd: usize,
  keys: usize,
): void {
  const span = roundUp(columns * FLOAT, 2 * VECTOR);
  const lead = guide + corner + leadRow * stride + leadColumn * FLOAT;
  for (let row: usize = 0; row < rows; row += 4)
    for (let i: usize = 0; i < span; i += 2 * VECTOR) {
      const place = ((row << COLUMN_BITS) + i / FLOAT) as i32;
      measure(keys + row * span + i, span, lead, guide + corner + row * stride + i, stride, taps, tapsEnd, place);
    }
  for (let i = columns * FLOAT; i < span; i += FLOAT)
    for (let row: usize = 0; row < rows; row++) store<i32>(keys + row * span + i, NO_KEY);
  store<i32>(keys + leadRow * span + leadColumn * FLOAT, ((leadRow << COLUMN_BITS) + leadColumn) as i32);

  const end = keepLeast(keys, terminate(keys + rows * span), count);
  for (let at = keys; at < end; at += FLOAT) {
    const key = load<i32>(at);
    const rank = countBelow(keys, end, key);
    const place = (key & PLACE) as usize;
    const offset = corner + (place >> COLUMN_BITS) * stride + (place & ((1 << COLUMN_BITS) - 1)) * FLOAT;
    if (rank < count) store<u32>(group + (rank as usize) * FLOAT, offset as u32);
  }
}
