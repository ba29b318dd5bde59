import { expect, test } from 'vitest';
import { cwt, scalogram } from '../../src/transform/continuous/index.js';
import { CwtStream } from '../../src/transform/continuous/stream.js';
import { maxError, noise } from '../support/numbers.js';

test.each([
  ['morse', undefined],
  ['morse2000', [7001, 29_000]],
  ['mexh', [0, 20_000]],
])('a column of the scalogram with %s is the root mean square of the CWT under it', (wavelet, time) => {
  const x = noise(40_000);
  const options = { wavelet, frequencies: [0.4, 0.1, 0.02, 0.003] };
  const { data } = cwt(x, options).coefficients;
  const { magnitudes, extremes, span, hop } = scalogram(x, { ...options, time, width: 10 });
  const [rows, columns] = magnitudes.shape;
  expect([span, columns]).toEqual([time ?? [0, 40_000], Math.ceil((span[1] - span[0]) / hop)]);
  for (let column = 0; column < columns - 1; column++) {
    const from = span[0] + column * hop;
    const under = x.subarray(from, from + hop);
    expect([extremes.data[column], extremes.data[columns + column]]).toEqual([Math.min(...under), Math.max(...under)]);
    for (let row = 0; row < rows; row++) {
      const exact = Math.hypot(...data.subarray(2 * (row * x.length + from), 2 * (row * x.length + from + hop)));
      expect(Math.abs((magnitudes.data[row * columns + column] * Math.sqrt(hop)) / exact - 1)).toBeLessThan(0.08);
    }
  }
});

test('a click is as strong wherever it falls', () => {
  const energies = [50_000, 50_001, 50_002, 50_777, 61_234].map((at) => {
    const x = new Float64Array(100_000);
    x[at] = 1;
    return Math.hypot(...scalogram(x, { frequencies: [0.3], width: 20 }).magnitudes.data);
  });
  expect(Math.min(...energies) / Math.max(...energies)).toBeGreaterThan(0.98);
});

test('sound is shown from 20 Hz, with a wavelet that suits the stretch', () => {
  const x = noise(160_000);
  const { frequencies, wavelet } = scalogram(x, { rate: 8000 });
  expect([wavelet, Math.floor(frequencies.at(-1))]).toEqual(['morse2000', 20]);
  expect(scalogram(x, { rate: 8000, time: [3, 3.5] }).wavelet).toBe('morse');
  expect(() => scalogram(x, { rate: 8000, time: [30, 40] })).toThrow(/holds no sample: the signal ends at 20/);
});

test.each([
  [1, 1, undefined],
  [300, 7, undefined],
  [30_000, 1000, undefined],
  [30_000, 4097, [12_001, 15_000]],
  [30_000, 999, [5, 50]],
  [30_000, 30_000, [29_000, 40_000]],
])('%i samples in blocks of %i give the columns of cwt', (length, block, time) => {
  const x = noise(length);
  const options = { wavelet: 'cgau1', frequencies: [0.3, 0.002], hop: 3 };
  const stream = new CwtStream(length, { ...options, time });
  for (let at = 0; at < stream.needed; at += block) stream.push(x.slice(at, at + block));
  const { coefficients, start } = stream.finish();
  const whole = cwt(x, options).coefficients;
  const from = 2 * (whole.shape[1] + start / 3);
  const count = 2 * coefficients.shape[1];
  expect(maxError(coefficients.data.subarray(count), whole.data.subarray(from, from + count))).toBeLessThan(1e-10);
});
