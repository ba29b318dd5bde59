import { REAL, ROW, VECTOR } from './vector';

/** Numbers in a vector: the side of the square that is transposed in registers. */
export const SIDE: usize = VECTOR / REAL;
/** Rows that stay in the first-level cache while their lanes are read. */
export const STRETCH: i32 = 64;

export function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

export function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** Of float32: a0 b0 a1 b1. */
export function lowPairs(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}

/** Of float32: a2 b2 a3 b3. */
export function highPairs(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}

function transposeSquare(to: usize, toStride: usize, from: usize, fromStride: usize): void {
  const a = v128.load(from);
  const b = v128.load(from + fromStride);
  if (SIDE === 2) {
    v128.store(to, lowHalves(a, b));
    v128.store(to + toStride, highHalves(a, b));
  } else {
    const c = v128.load(from + 2 * fromStride);
    const d = v128.load(from + 3 * fromStride);
    const ab01 = lowPairs(a, b);
    const ab23 = highPairs(a, b);
    const cd01 = lowPairs(c, d);
    const cd23 = highPairs(c, d);
    v128.store(to, lowHalves(ab01, cd01));
    v128.store(to + toStride, highHalves(ab01, cd01));
    v128.store(to + 2 * toStride, lowHalves(ab23, cd23));
    v128.store(to + 3 * toStride, highHalves(ab23, cd23));
  }
}

/** Turns a panel's worth of lines, `pitch` bytes apart, into `count` rows. It may write up to three rows more. */
export function linesToRows(rows: usize, stride: usize, lines: usize, pitch: usize, count: i32): void {
  const band = SIDE * pitch;
  for (; count > 0; count -= SIDE as i32, rows += SIDE * stride, lines += VECTOR) {
    transposeSquare(rows, stride, lines, pitch);
    transposeSquare(rows + 16, stride, lines + band, pitch);
    transposeSquare(rows + 32, stride, lines + 2 * band, pitch);
    transposeSquare(rows + 48, stride, lines + 3 * band, pitch);
  }
}

/**
 * The reverse. It starts at the end, so that what spills past one line is overwritten by the next line's start.
 * It finishes a stretch of a few lines before it turns to the others, since all of them may share one cache set.
 */
export function rowsToLines(lines: usize, pitch: usize, rows: usize, stride: usize, count: i32): void {
  for (let end = (count - 1) & -(SIDE as i32); end >= 0; end -= STRETCH) {
    const start = max(0, end + (SIDE as i32) - STRETCH);
    for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
      let to = lines + (lane / REAL) * pitch + end * REAL;
      let from = rows + lane + end * stride;
      for (let at = end; at >= start; at -= SIDE as i32, to -= VECTOR, from -= SIDE * stride)
        transposeSquare(to, pitch, from, stride);
    }
  }
}
