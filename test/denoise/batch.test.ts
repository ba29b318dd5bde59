import { describe, expect, test } from 'vitest';
import {
  addNoise,
  denoise,
  denoiseRgb,
  dtcwt,
  estimateNoise,
  hardThreshold,
  idtcwt,
  psnr,
  snr,
  softThreshold,
} from '../../src/index.js';
import { dot, maxError } from '../support/numbers.js';
import { BATCH_BANKS, channelsOf, crop, filled, gaussian, methodsFor, pattern, sigmaAt } from './support.js';

describe.each([[[3001]], [[48, 45]], [[20, 17, 18]]])('shape %j', (shape) => {
  const clean = pattern(shape);
  const noisy = addNoise(clean, 3);
  const methods = methodsFor(shape.length);

  test.each(BATCH_BANKS)('every method removes noise with %j', (bank) => {
    for (const method of methods) {
      const result = denoise(noisy, { ...bank, method, sigma: 3 });
      expect(result.shape).toEqual(shape);
      expect(snr(clean, result) - snr(clean, noisy), method).toBeGreaterThan(3);
    }
  });

  test.each(methods)('%s follows the scale and offset of its input, and leaves it unchanged', (method) => {
    const before = noisy.data.slice();
    const { data } = denoise(noisy, { method });
    // A picture's noise is found in float32.
    const rounding = shape.length === 2 && /two-pass|nonlocal/.test(method) ? 1e-5 : 1e-7;
    for (const [scale, offset] of [
      [257, 1e8],
      [3e-200, 0],
      [-7e200, 0],
    ]) {
      const moved = denoise({ data: noisy.data.map((value) => scale * value + offset), shape }, { method });
      expect(
        maxError(
          moved.data.map((value) => (value - offset) / scale),
          data,
        ),
      ).toBeLessThan(rounding);
    }
    expect(noisy.data).toEqual(before);
  });

  test('no noise means no change, and next to none means next to none', () => {
    for (const method of methods)
      for (const sigma of [0, 1e-12, 1e-200])
        expect(maxError(denoise(noisy, { method, sigma }).data, noisy.data)).toBeLessThan(1e-6);
  });

  test('float32 stays float32, and is as good', () => {
    const single = denoise({ data: Float32Array.from(noisy.data), shape }, { sigma: 3 });
    expect(single.data).toBeInstanceOf(Float32Array);
    expect(snr(clean, single)).toBeCloseTo(snr(clean, denoise(noisy, { sigma: 3 })), 2);
  });
});

describe('edge cases', () => {
  test.each([0, 5])('10 x 10 values of %d come back, with no noise found', (value) => {
    const input = filled([10, 10], value);
    expect(estimateNoise(input)).toBe(0);
    for (const method of methodsFor(2))
      for (const sigma of [undefined, 25]) expect(denoise(input, { method, sigma })).toEqual(input);
  });

  test.each([[[128, 127]], [[36_755]]])('%j keeps its size', (shape) => {
    const result = denoise(gaussian(shape));
    expect([result.shape, result.data.length]).toEqual([shape, filled(shape).data.length]);
  });

  test.each([[[1]], [[2]], [[7]], [[2, 2]], [[3, 1]], [[8, 8]], [[9, 9]], [[8, 30]], [[2, 3, 2]]])(
    '%j, smaller than any filter, stays in bounds',
    (shape) => {
      const input = gaussian(shape);
      const [least, greatest] = [Math.min(...input.data), Math.max(...input.data)];
      const slack = (greatest - least) / 10;
      const spread = (data) =>
        Math.sqrt(Math.max(0, dot(data, data) - data.reduce((a, b) => a + b) ** 2 / data.length));
      for (const bank of BATCH_BANKS) {
        for (const method of [undefined, 'two-pass', 'bayes']) {
          for (const options of [{}, { sigma: 1, levels: 12 }, { sigma: 1e300, boundary: 'periodic' }]) {
            const { data } = denoise(input, { ...bank, method, ...options });
            const name = JSON.stringify([bank, method, options]);
            // Shrinkage draws values towards their mean: their spread does not grow, and only ringing leaves their range.
            expect(Math.min(...data), name).toBeGreaterThanOrEqual(least - slack);
            expect(Math.max(...data), name).toBeLessThanOrEqual(greatest + slack);
            expect(spread(data), name).toBeLessThanOrEqual(spread(input.data) * 1.001);
          }
        }
      }
    },
  );

  test('a single row is denoised as a signal', () => {
    const { data } = addNoise(pattern([500]), 1);
    expect(denoise({ data, shape: [1, 500] })).toEqual({ data: denoise(data).data, shape: [1, 500] });
  });

  test('every element type gives the same', () => {
    const values = [1, 9, 3, 4, 8, 2, 7, 7];
    for (const input of [Uint8Array.from(values), Int16Array.from([0, ...values]).subarray(1)])
      expect(denoise(input, { sigma: 2 })).toEqual(denoise(values, { sigma: 2 }));
  });

  test('complex shrinkage keeps the phase', () => {
    const band = { data: Float64Array.of(3, 4, 0, 0), shape: [2] };
    expect(maxError(softThreshold(band, 1).data, [2.4, 3.2, 0, 0])).toBeLessThan(1e-15);
    expect(softThreshold(band, 0)).toEqual(band);
    expect([...hardThreshold(band, 4.5).data]).toEqual([3, 4, 0, 0]);
    expect([...hardThreshold({ ...band, shape: [4] }, 3.5).data]).toEqual([0, 4, 0, 0]);
    expect(() => softThreshold(band, -1)).toThrow(/threshold/);
  });

  test.each([
    [[1, 2, 3, Number.NaN, 4, 5], {}, /index 3 is NaN/],
    [{ data: [1, 2, Infinity, 4], shape: [2, 2] }, {}, /index 2 \(1, 0\) is Infinity/],
    [[1, 1e300], { precision: 'float32' }, /too large for float32/],
    [[], {}, /empty/],
    [{ data: [1, 2, 3], shape: [2, 2] }, {}, /3 values.*needs 4/],
    [[1, 2], { sigma: -1 }, /sigma.*-1/],
    [[1, 2], { sigma: '2' }, /sigma.*"2"/],
    [[1, 2], { sigma: [1, 2], levels: 3 }, /3 levels, not 2/],
    [[1, 2], { levels: 50 }, /1 to 30/],
    [[1, 2], { method: 'magic' }, /bivariate.*"magic"/],
    [[1, 2], { method: 'nonlocal' }, /for images.*spectral/],
    [[1, 2], 25, /options must be an object/],
    [[1, 2], { sigma: 1, method: () => [1] }, /must return 2 values/],
    [[1, 2], { sigma: 1, method: () => [1, Number.NaN] }, /gave NaN at index 1/],
  ])('%j with %j is refused', (input, options, message) => {
    expect(() => denoise(input, options)).toThrow(message);
  });
});

test("a user's rule acts on the true coefficients, in the input's units", () => {
  const input = addNoise(pattern([40, 36]), 3);
  const pyramid = dtcwt(input, { levels: 3 });
  const expected = idtcwt({
    ...pyramid,
    highpasses: pyramid.highpasses.map((bands) => bands.map((band) => softThreshold(band, 2))),
  });
  const rule = (band, { level, band: index, sigma, parent }) => {
    expect(sigma).toBeCloseTo(1.5, 0);
    expect(parent === undefined).toBe(level === 2);
    if (parent) expect(maxError(parent.data, pyramid.highpasses[level + 1][index].data)).toBeLessThan(1e-4);
    return softThreshold(band, 2);
  };
  const inPlace = (band) => band.data.set(softThreshold(band, 2).data);
  for (const method of [rule, inPlace])
    expect(maxError(denoise(input, { levels: 3, sigma: 3, method }).data, expected.data)).toBeLessThan(1e-4);
});

describe('quality', () => {
  // Each is above what FFmpeg's afftdn reaches when it is tuned for that file.
  test.each([
    ['speech.wav', 16.7],
    ['guitar.wav', 24.3],
    ['tabla.wav', 20.8],
  ])('%s goes from 10 dB to over %d dB', async (name, floor) => {
    const [{ data }] = await channelsOf(name);
    expect(snr(data, denoise(addNoise(data, sigmaAt(data, 10))))).toBeGreaterThan(floor);
  });

  test.each(['camera.png', 'brick.png'])('on %s self-similarity adds a quarter of a dB to two passes', async (name) => {
    const clean = crop((await channelsOf(name))[0], 100, 170, 160);
    const noisy = addNoise(clean, 25);
    const [best, twoPass, bayes] = [undefined, 'two-pass', 'bayes'].map((method) =>
      psnr(clean, denoise(noisy, { sigma: 25, method })),
    );
    expect(best).toBeGreaterThan(twoPass + 0.25);
    expect(twoPass).toBeGreaterThan(bayes + 0.5);
  });

  test('colours do better together than apart', async () => {
    const clean = (await channelsOf('chelsea.png')).map((channel) => crop(channel, 80, 130, 96));
    const noisy = clean.map((channel, c) => addNoise(channel, 25, c));
    for (const [c, together] of denoiseRgb(noisy, { sigma: 25 }).entries())
      expect(psnr(clean[c], together)).toBeGreaterThan(psnr(clean[c], denoise(noisy[c], { sigma: 25 })) + 1);
    expect(() => denoiseRgb(noisy.slice(1))).toThrow(/3 channels/);
    expect(() => denoiseRgb([[1], [1], [1, 2]])).toThrow(/one shape/);
  });
});
