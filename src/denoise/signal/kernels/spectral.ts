// The two passes of the spectral method, at one resolution.
//
// A band is a panel with two rows for each coefficient, its real and its imaginary part. Each lane goes on where the
// lane before it ends, so what follows the last row is the first row, read one number further on. What that brings into
// the start of the first lane and the end of the last is junk, and the caller discards it.
//
// A frame is `size` rows of real parts and then `size` rows of imaginary parts. Frames overlap by half.
import { fftOfReversed, nextReversed } from '../../../engine/fourier/kernels/fft';
import { add, mul, mulAdd, REAL, Real, ROW, splat, sub, VECTOR } from '../../../engine/kernels/vector';

function constant(value: Real): v128 {
  return v128.splat<Real>(value);
}

/** |z / deviation|^2. The scale comes before the square, so that no amplitude is out of range. */
function powerOf(re: usize, im: usize, scale: usize): v128 {
  const x = mul(v128.load(re), v128.load(scale));
  const y = mul(v128.load(im), v128.load(scale));
  return mulAdd(mul(x, x), y, y);
}

function scaleInto(to: usize, from: usize, part: usize, gain: v128): void {
  v128.store(to, mul(gain, v128.load(from)));
  v128.store(to + part, mul(gain, v128.load(from + part)));
}

/** The spectrum of frame `index` of `count`. */
function analyse(frame: usize, band: usize, index: i32, count: i32, size: usize, window: usize, twiddles: usize): void {
  const part = size * ROW;
  let from = band + index * part;
  for (let n: usize = 0, row: usize = 0; n < size; n++, row = nextReversed(row, size), from += 2 * ROW) {
    if (n === size / 2 && index === count - 1) from = band + REAL;
    const weight = splat(window + n * REAL);
    const to = frame + row * ROW;
    for (let i: usize = 0; i < ROW; i += VECTOR) {
      v128.store(to + i, mul(weight, v128.load(from + i)));
      v128.store(to + part + i, mul(weight, v128.load(from + i, ROW)));
    }
  }
  fftOfReversed(frame, frame + part, size as i32, twiddles);
}

/** Adds the second half of one frame and the first half of the next to the band, in one sum, whose order is fixed. */
function addHalves(band: usize, earlier: usize, later: usize, size: usize, window: usize): void {
  const part = size * ROW;
  earlier += part / 2;
  for (let n: usize = 0; n < size / 2; n++, band += 2 * ROW, earlier += ROW, later += ROW) {
    const rising = splat(window + n * REAL);
    const falling = splat(window + (size / 2 + n) * REAL);
    for (let i: usize = 0; i < ROW; i += VECTOR) {
      const re = mulAdd(mul(falling, v128.load(earlier + i)), rising, v128.load(later + i));
      const im = mulAdd(mul(falling, v128.load(earlier + part + i)), rising, v128.load(later + part + i));
      v128.store(band + i, add(v128.load(band + i), re));
      v128.store(band + i, add(v128.load(band + i, ROW), im), ROW);
    }
  }
}

/** Of three frames at `work`, the first holds frame 0 to the end, and the others take turns. */
function slotOf(work: usize, index: i32, size: usize): usize {
  return work + (index === 0 ? 0 : 1 + (index & 1)) * 2 * size * ROW;
}

/** Inverts the spectrum in the slot of frame `index`, whose rows are in bit-reversed order, and adds what is complete. */
function synthesise(
  band: usize,
  work: usize,
  index: i32,
  count: i32,
  size: usize,
  window: usize,
  twiddles: usize,
): void {
  const frame = slotOf(work, index, size);
  fftOfReversed(frame + size * ROW, frame, size as i32, twiddles);
  if (index > 0) addHalves(band + index * size * ROW, slotOf(work, index - 1, size), frame, size, window);
  if (index === count - 1) addHalves(band, frame - REAL, work, size, window);
}

function sumOfThree(before: usize, now: usize, after: usize, at: usize): v128 {
  return add(add(v128.load(before + at), v128.load(now + at)), v128.load(after + at));
}

/**
 * Spectral subtraction, by the power around each bin: three bins in each of three frames. It keeps the band's `spectra`
 * for the second pass. `scales` has the reciprocal of the noise's deviation in each bin, anew for every `group` frames.
 * `windows` has the analysis window and then the synthesis window. `work` has room for four frames and all the powers.
 */
export function subtract(
  pilot: usize,
  band: usize,
  spectra: usize,
  scales: usize,
  group: i32,
  count: i32,
  size: usize,
  windows: usize,
  twiddles: usize,
  work: usize,
  oversubtraction: Real,
): void {
  const part = size * ROW;
  const powers = work + 8 * part;
  for (let index = 0; index < count; index++) {
    const frame = spectra + 2 * index * part;
    const scale = scales + (index / group) * part;
    const power = powers + index * part;
    analyse(frame, band, index, count, size, windows, twiddles);
    for (let at: usize = 0; at < part; at += VECTOR)
      v128.store(power + at, powerOf(frame + at, frame + part + at, scale + at));
  }
  // The weights of the nine powers add up to 12.
  const noise = constant(12 * oversubtraction);
  for (let index = 0; index < count; index++) {
    const now = powers + index * part;
    const before = index > 0 ? now - part : powers + (count - 1) * part - REAL;
    const after = index < count - 1 ? now + part : powers + REAL;
    const frame = spectra + 2 * index * part;
    const slot = slotOf(work, index, size);
    const sums = work + 6 * part + ROW;
    for (let at: usize = 0; at < part; at += VECTOR) v128.store(sums + at, sumOfThree(before, now, after, at));
    // The spectrum is a circle.
    for (let i: usize = 0; i < ROW; i += VECTOR) {
      v128.store(sums - ROW + i, v128.load(sums + part - ROW + i));
      v128.store(sums + part + i, v128.load(sums + i));
    }
    for (let at: usize = 0, row: usize = 0; at < part; row = nextReversed(row, size)) {
      for (let i: usize = 0; i < ROW; i += VECTOR, at += VECTOR) {
        const own = v128.load(sums + at);
        const power = add(add(own, own), add(v128.load(sums + at - ROW), v128.load(sums + at, ROW)));
        const gain = sub(constant(1), v128.div<Real>(noise, v128.pmax<Real>(noise, power)));
        scaleInto(slot + row * ROW + i, frame + at, part, gain);
      }
    }
    synthesise(pilot, work, index, count, size, windows + size * REAL, twiddles);
  }
}

/** Wiener gains, no less than `floor`, that take the pilot for the clean band. */
export function refine(
  result: usize,
  pilot: usize,
  spectra: usize,
  scales: usize,
  group: i32,
  count: i32,
  size: usize,
  windows: usize,
  twiddles: usize,
  work: usize,
  floor: Real,
): void {
  const part = size * ROW;
  const guide = work + 6 * part;
  const one = constant(1);
  for (let index = 0; index < count; index++) {
    const frame = spectra + 2 * index * part;
    const scale = scales + (index / group) * part;
    const slot = slotOf(work, index, size);
    analyse(guide, pilot, index, count, size, windows, twiddles);
    for (let at: usize = 0, row: usize = 0; at < part; row = nextReversed(row, size)) {
      for (let i: usize = 0; i < ROW; i += VECTOR, at += VECTOR) {
        // power / (power + 1), in a form that takes an infinite power.
        const gain = sub(one, v128.div<Real>(one, add(one, powerOf(guide + at, guide + part + at, scale + at))));
        scaleInto(slot + row * ROW + i, frame + at, part, v128.pmax<Real>(gain, constant(floor)));
      }
    }
    synthesise(result, work, index, count, size, windows + size * REAL, twiddles);
  }
}

/** Writes `count` numbers, times `factor` and at most `largest`, down one lane of a panel. */
export function scaleIntoLane(lane: usize, from: usize, count: i32, factor: Real, largest: Real): void {
  for (const end = from + count * REAL; from < end; from += REAL, lane += ROW) {
    const product = v128.pmin<Real>(mul(constant(factor), splat(from)), constant(largest));
    store<Real>(lane, v128.extract_lane<Real>(product, 0));
  }
}
