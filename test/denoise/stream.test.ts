import { describe, expect, test } from 'vitest';
import { addNoise, createDenoiser, denoise, softThreshold } from '../../src/index.js';
import { maxError } from '../support/numbers.js';
import { BANKS, streamed } from './support.js';

const chirp = (length) =>
  addNoise(
    Float64Array.from({ length }, (_, i) => 2 + 3 * Math.sin((i * i) / 9000)),
    1,
  ).data;

const withParent = (band, { sigma, parent }) => softThreshold(band, parent ? sigma : 0);

describe.each(BANKS)('%j', (bank) => {
  test.each(['spectral', 'wiener', 'bivariate', 'two-pass', withParent])(
    '%s gives the batch result, however it is cut',
    (method) => {
      const options = { ...bank, method, sigma: 1, levels: 4 };
      const denoiser = createDenoiser(options);
      for (const length of [1, 2, 37, 1000, denoiser.latency + 4321]) {
        const data = chirp(length);
        const [fine, coarse] = [[1, 0, 128, 61], [5000]].map((sizes) => {
          denoiser.reset();
          return streamed(denoiser, data, sizes);
        });
        expect(maxError(fine, coarse)).toBe(0);
        expect(maxError(fine, denoise(data, options).data)).toBeLessThan(1e-10);
      }
    },
  );
});

test('the defaults agree too, in both precisions and with a sigma for each level', () => {
  const data = chirp(40_000);
  for (const options of [{ sigma: 1 }, { sigma: [1, 0, 2] }, { sigma: 1, precision: 'float32' }])
    expect(maxError(streamed(createDenoiser(options), data, [777]), denoise(data, options).data)).toBeLessThan(
      options.precision ? 1e-4 : 1e-10,
    );
});

test.each([1e160, 1e-170])('an amplitude of %d gives the batch result, scaled', (scale) => {
  const data = chirp(5000);
  const result = streamed(
    createDenoiser({ sigma: scale, levels: 4 }),
    data.map((value) => scale * value),
    [777],
  );
  expect(
    maxError(
      result.map((value) => value / scale),
      denoise(data, { sigma: 1, levels: 4 }).data,
    ),
  ).toBeLessThan(1e-10);
});

test('a bad chunk is named, and leaves the stream as it was', () => {
  const denoiser = createDenoiser({ sigma: 1 });
  denoiser.push([1, 2, 3]);
  expect(() => denoiser.push([4, Number.NaN])).toThrow(/index 4 is NaN/);
  expect(() => denoiser.push('abc')).toThrow(/array/);
  expect(maxError(denoiser.flush(), denoise([1, 2, 3], { sigma: 1 }).data)).toBeLessThan(1e-12);
  expect(() => denoiser.push([1])).toThrow(/reset/);
  denoiser.reset();
  expect(denoiser.flush()).toHaveLength(0);
});

test('what cannot stream says so', () => {
  expect(() => createDenoiser({ varying: true })).toThrow(/cannot stream/);
  expect(() => createDenoiser({ axes: [0] })).toThrow(/one axis/);
  expect(() => createDenoiser({ sigma: 1, method: 'bayes' })).toThrow(/whole signal/);
  expect(() => createDenoiser({ sigma: 1, boundary: 'periodic' })).toThrow(/periodic/);
});
