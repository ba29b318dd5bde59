import { describe, expect, test } from 'vitest';
import { float32, float64 } from '../../src/engine/fourier/binary.generated.js';
import { Fft } from '../../src/engine/fourier/fft.js';
import { ROW, SimdModule } from '../../src/engine/simd-module.js';

const LARGEST = 8192;
const SIZES = Array.from({ length: Math.log2(LARGEST) + 1 }, (_, power) => 2 ** power);

describe.each([
  ['float64', float64, 1e-14],
  ['float32', float32, 1e-6],
])('the FFT in %s', (precision, binary, tolerance) => {
  const simd = new SimdModule(binary, precision);
  const fft = new Fft(simd, LARGEST, ROW);
  const [re, im] = [fft.end, fft.end + LARGEST * ROW];
  simd.reserve(im + LARGEST * ROW);
  const [real, imaginary] = [re, im].map((at) =>
    simd.samples.subarray(at / simd.size, (at + LARGEST * ROW) / simd.size),
  );

  test.each(SIZES)('of %i points is the naive sum in every lane, both ways', (size) => {
    const count = size * simd.lanes;
    for (const [direction, sign] of [
      ['forward', -1],
      ['inverse', 1],
    ]) {
      for (let i = 0; i < count; i++) [real[i], imaginary[i]] = [Math.sin(i * i + 1), Math.cos(3 * i * i)];
      const [x, y] = [real.slice(0, count), imaginary.slice(0, count)];
      fft[direction](re, im, size);
      let worst = 0;
      // An odd step reaches every residue of the bins, and the lanes take turns.
      for (let k = 0, lane = 0; k < size; k += 1 + 2 * (size >> 7), lane = (lane + 1) % simd.lanes) {
        let [a, b] = [0, 0];
        for (let n = 0; n < size; n++) {
          const angle = (sign * 2 * Math.PI * ((k * n) % size)) / size;
          const at = n * simd.lanes + lane;
          a += x[at] * Math.cos(angle) - y[at] * Math.sin(angle);
          b += x[at] * Math.sin(angle) + y[at] * Math.cos(angle);
        }
        worst = Math.max(worst, Math.hypot(real[k * simd.lanes + lane] - a, imaginary[k * simd.lanes + lane] - b));
      }
      expect(worst / Math.sqrt(size)).toBeLessThan(tolerance);
    }
  });
});
