// The steps of a filter around its FFT. They serve float64 alone, where a vector holds one complex number.
import { ROW, VECTOR } from '../../kernels/vector';
import { nextReversed } from './fft';

/** The bytes of an entry of `interpolate`: 14 weights, and the bytes from its first sample to the next entry's. */
const ENTRY: usize = 15 * 8;

function addRow(to: usize, gain: v128, from: usize): void {
  v128.store(to, f64x2.add(v128.load(to, 0), f64x2.mul(gain, v128.load(from, 0))), 0);
  v128.store(to, f64x2.add(v128.load(to, 16), f64x2.mul(gain, v128.load(from, 16))), 16);
  v128.store(to, f64x2.add(v128.load(to, 32), f64x2.mul(gain, v128.load(from, 32))), 32);
  v128.store(to, f64x2.add(v128.load(to, 48), f64x2.mul(gain, v128.load(from, 48))), 48);
}

/**
 * Weighs `count` bins of a spectrum of `size`, from `bin` on, and folds them into `folded` bins in bit-reversed order.
 * Their inverse transform is every (size / folded)-th sample of the filter's output. In both spectra, the imaginary
 * parts follow the real ones.
 */
export function weighBins(
  to: usize,
  folded: usize,
  from: usize,
  size: usize,
  gains: usize,
  bin: usize,
  count: i32,
): void {
  memory.fill(to, 0, 2 * folded * ROW);
  let reversed: usize = 0;
  for (let bit: usize = 1; bit < folded; bit *= 2) reversed = 2 * reversed + (bin & bit ? 1 : 0);
  for (; count > 0; count--, bin++, gains += 8, reversed = nextReversed(reversed, folded)) {
    const gain = v128.load64_splat(gains);
    const source = from + (bin & (size - 1)) * ROW;
    inline.always(addRow(to + reversed * ROW, gain, source));
    inline.always(addRow(to + (folded + reversed) * ROW, gain, source + size * ROW));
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

function tapPair(line: usize, entry: usize, pair: usize): v128 {
  return f64x2.add(
    f64x2.mul(v128.load64_splat(entry + 16 * pair), v128.load(line + 32 * pair)),
    f64x2.mul(v128.load64_splat(entry + 16 * pair + 8), v128.load(line + 32 * pair + 16)),
  );
}

/** Makes `count` complex numbers, each from 14 neighbours in a line, going round a table from `entry` on. */
export function interpolate(to: usize, line: usize, count: i32, entry: usize, table: usize, tableEnd: usize): void {
  for (; count > 0; count--, to += VECTOR) {
    const a = f64x2.add(inline.always(tapPair(line, entry, 0)), inline.always(tapPair(line, entry, 1)));
    const b = f64x2.add(inline.always(tapPair(line, entry, 2)), inline.always(tapPair(line, entry, 3)));
    const c = f64x2.add(inline.always(tapPair(line, entry, 4)), inline.always(tapPair(line, entry, 5)));
    v128.store(to, f64x2.add(f64x2.add(a, b), f64x2.add(c, inline.always(tapPair(line, entry, 6)))));
    line += load<i32>(entry + ENTRY - 8);
    entry += ENTRY;
    if (entry === tableEnd) entry = table;
  }
}
