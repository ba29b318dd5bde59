// The steps of a filter around its FFT. They serve float64 alone, where a vector holds one complex number.
import { mulAdd, ROW, storeRow, VECTOR } from '../../kernels/vector';
import { nextReversed } from './fft';

/** The bytes of an entry of `interpolate`: 14 weights, and the bytes from its first sample to the next entry's. */
const ENTRY: usize = 15 * 8;

function addRow(to: usize, gain: v128, from: usize): void {
  storeRow(
    to,
    mulAdd(v128.load(to, 0), gain, v128.load(from, 0)),
    mulAdd(v128.load(to, 16), gain, v128.load(from, 16)),
    mulAdd(v128.load(to, 32), gain, v128.load(from, 32)),
    mulAdd(v128.load(to, 48), gain, v128.load(from, 48)),
  );
}

/**
 * Weighs `count` bins of a spectrum of `size`, from `bin` on, and folds them into `folded` bins in bit-reversed order.
 * Their inverse transform is every (size / folded)-th sample of the filter's output. In the source, the imaginary
 * parts follow the real ones.
 */
export function weighBins(
  to: usize,
  toImaginary: usize,
  folded: usize,
  from: usize,
  size: usize,
  gains: usize,
  bin: usize,
  count: i32,
): void {
  memory.fill(to, 0, folded * ROW);
  memory.fill(toImaginary, 0, folded * ROW);
  let reversed: usize = 0;
  for (let bit: usize = 1; bit < folded; bit *= 2) reversed = 2 * reversed + (bin & bit ? 1 : 0);
  for (; count > 0; count--, bin++, gains += 8, reversed = nextReversed(reversed, folded)) {
    const gain = v128.load64_splat(gains);
    const source = from + (bin & (size - 1)) * ROW;
    inline.always(addRow(to + reversed * ROW, gain, source));
    inline.always(addRow(toImaginary + reversed * ROW, gain, source + size * ROW));
  }
}

/** Joins `count` rows of each lane into one line of complex numbers, lane after lane. */
export function rowsToComplexLines(line: usize, re: usize, im: usize, count: usize): void {
  const pitch = count * VECTOR;
  for (const end = line + pitch; line < end; line += VECTOR, re += ROW, im += ROW) {
    for (let lane: usize = 0, to = line; lane < ROW; lane += VECTOR, to += 2 * pitch) {
      const real = v128.load(re + lane);
      const imaginary = v128.load(im + lane);
      v128.store(to, v128.shuffle<f64>(real, imaginary, 0, 2));
      v128.store(to + pitch, v128.shuffle<f64>(real, imaginary, 1, 3));
    }
  }
}

/** Makes `count` complex numbers, each from 14 neighbours in a line, going round a table from `entry` on. */
export function interpolate(to: usize, line: usize, count: i32, entry: usize, table: usize, tableEnd: usize): void {
  for (; count > 0; count--, to += VECTOR) {
    // Written out, since only a constant offset is folded into a load.
    let sum = f64x2.mul(v128.load64_splat(entry, 0), v128.load(line, 0));
    sum = mulAdd(sum, v128.load64_splat(entry, 8), v128.load(line, 16));
    sum = mulAdd(sum, v128.load64_splat(entry, 16), v128.load(line, 32));
    sum = mulAdd(sum, v128.load64_splat(entry, 24), v128.load(line, 48));
    sum = mulAdd(sum, v128.load64_splat(entry, 32), v128.load(line, 64));
    sum = mulAdd(sum, v128.load64_splat(entry, 40), v128.load(line, 80));
    sum = mulAdd(sum, v128.load64_splat(entry, 48), v128.load(line, 96));
    sum = mulAdd(sum, v128.load64_splat(entry, 56), v128.load(line, 112));
    sum = mulAdd(sum, v128.load64_splat(entry, 64), v128.load(line, 128));
    sum = mulAdd(sum, v128.load64_splat(entry, 72), v128.load(line, 144));
    sum = mulAdd(sum, v128.load64_splat(entry, 80), v128.load(line, 160));
    sum = mulAdd(sum, v128.load64_splat(entry, 88), v128.load(line, 176));
    sum = mulAdd(sum, v128.load64_splat(entry, 96), v128.load(line, 192));
    sum = mulAdd(sum, v128.load64_splat(entry, 104), v128.load(line, 208));
    v128.store(to, sum);
    line += load<i32>(entry, ENTRY - 8);
    entry += ENTRY;
    if (entry === tableEnd) entry = table;
  }
}

/**
 * `interpolate` for a table that advances by one sample in a round, `rounds` times, rounded up to a multiple of four.
 * Loads are what limits that kernel, and outputs a round apart share their weights and all but one of their samples.
 */
export function upsample(to: usize, line: usize, rounds: i32, table: usize, tableEnd: usize): void {
  const round = ((tableEnd - table) / ENTRY) * VECTOR;
  for (; rounds > 0; rounds -= 4, to += 3 * round, line += 3 * VECTOR) {
    for (let entry = table; entry < tableEnd; entry += ENTRY, to += VECTOR) {
      let x0 = v128.load(line, 0);
      let x1 = v128.load(line, 16);
      let x2 = v128.load(line, 32);
      let sum0 = f64x2.splat(0);
      let sum1 = sum0;
      let sum2 = sum0;
      let sum3 = sum0;
      for (let tap = entry, next = line; tap < entry + ENTRY - 8; tap += 16, next += 32) {
        const x3 = v128.load(next, 48);
        const x4 = v128.load(next, 64);
        const a = v128.load64_splat(tap, 0);
        const b = v128.load64_splat(tap, 8);
        sum0 = mulAdd(mulAdd(sum0, a, x0), b, x1);
        sum1 = mulAdd(mulAdd(sum1, a, x1), b, x2);
        sum2 = mulAdd(mulAdd(sum2, a, x2), b, x3);
        sum3 = mulAdd(mulAdd(sum3, a, x3), b, x4);
        x0 = x2;
        x1 = x3;
        x2 = x4;
      }
      v128.store(to, sum0);
      v128.store(to + round, sum1);
      v128.store(to + 2 * round, sum2);
      v128.store(to + 3 * round, sum3);
      line += load<i32>(entry, ENTRY - 8);
    }
  }
}
