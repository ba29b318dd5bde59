import { describe, expect, test } from 'vitest';
import { addNoise, denoise, denoiseImage, denoiseRgb, denoiseSignals } from '../../src/index.js';
import { maxError, noise } from '../support/numbers.js';

const SOURCE = { kind: 'array', format: 'npy', dtype: '<f8' };
const FAST = { sigma: 0.3, method: 'wiener' };
const array = (shape) => ({ data: noise(shape.reduce((a, b) => a * b)), shape });
const column = ({ data }, c, count) => data.filter((_, i) => i % count === c);
const noteOn = (shape, options = {}) =>
  denoiseSignals({ channels: [{ name: 'array', ...array(shape) }], source: SOURCE }, { ...FAST, ...options }).notes[0];

describe('an array', () => {
  test.each([
    [[300, 3], /3 signals of 300 samples.*`axes: \[0, 1\]`/],
    [[2, 100], /2 signals of 100 samples/],
    [[20, 30], /one picture.*`axes: \[1\]`/],
    [[12, 10, 3], /a colour picture\./],
    [[12, 10, 4], /fourth channel is alpha/],
    [[6, 10, 12], /one volume.*`axes: \[1, 2\]`/],
  ])('of %j says how it is taken', (shape, words) => {
    expect(noteOn(shape)).toMatch(words);
    expect(noteOn(shape, { axes: [0] }) ?? '').not.toMatch(/taken as/);
  });

  test('of a loud column and a quiet one keeps them apart', () => {
    const clean = [(i) => 1000 * Math.sin(i / 60), (i) => Math.cos(i / 45)].map((f) =>
      Float64Array.from({ length: 2000 }, (_, i) => f(i)),
    );
    const noisy = clean.map((data, c) => addNoise(data, [50, 0.05][c], c).data);
    const result = denoise(Array.from(noisy[0], (value, i) => [value, noisy[1][i]]));
    expect(result.shape).toEqual([2000, 2]);
    expect(Math.hypot(...column(result, 1, 2).map((value, i) => value - clean[1][i])) / Math.sqrt(2000)).toBeLessThan(
      0.02,
    );
  });

  test('with axes is each of its slices alone', () => {
    const whole = array([2, 9, 3, 11]);
    const result = denoise(whole, { ...FAST, axes: [1, -1] });
    const slice = ({ data }) => ({ data, shape: [9, 11], stride: [33, 1], offset: 297 + 22 });
    expect(maxError(denoise(slice(whole), FAST).data, addNoise(slice(result), 0).data)).toBe(0);
    expect(() => denoise(whole)).toThrow(/more than 3 axes.*`axes: \[2, 3\]`/);
  });

  test('of height x width x 4 is red, green and blue together, and alpha', () => {
    const pixels = array([12, 10, 4]);
    const planes = [0, 1, 2, 3].map((c) => ({ data: column(pixels, c, 4), shape: [12, 10] }));
    const result = denoise(pixels, FAST);
    expect([0, 1, 2, 3].map((c) => column(result, c, 4))).toEqual(
      [...denoiseRgb(planes.slice(0, 3), FAST), planes[3]].map(({ data }) => data),
    );
  });
});

describe('denoiseImage', () => {
  const [width, height] = [13, 10];
  const bytes = (count) => Uint8ClampedArray.from(noise(width * height * count), (value) => 128 + 150 * value);
  const plane = (data, c, count) => ({ data: column({ data }, c, count), shape: [height, width] });
  const options = { sigma: 20, method: 'two-pass' };

  test('denoises the colours together, keeps alpha, and leaves its input alone', () => {
    const data = bytes(4);
    const result = denoiseImage({ data, width, height }, options);
    const expected = denoiseRgb(
      [0, 1, 2].map((c) => plane(data, c, 4)),
      options,
    );
    for (const c of [0, 1, 2]) expect(column(result, c, 4)).toEqual(Uint8ClampedArray.from(expected[c].data));
    expect(column(result, 3, 4)).toEqual(column({ data }, 3, 4));
    expect([result.width, result.height, data]).toEqual([width, height, bytes(4)]);
  });

  test('takes a grey canvas for grey, and clamps a type that would wrap', () => {
    const grey = Uint8Array.from(bytes(1));
    const canvas = Buffer.from(Array.from(grey, (value) => [value, value, value, 255]).flat());
    const expected = Uint8ClampedArray.from(denoise({ data: grey, shape: [height, width] }, options).data);
    expect([...denoiseImage({ data: grey, width, height }, options).data]).toEqual([...expected]);
    expect([...column(denoiseImage({ data: canvas, width, height }, options), 2, 4)]).toEqual([...expected]);
    expect(canvas[0]).toBe(grey[0]);
  });

  test('refuses data that does not fit', () => {
    expect(() => denoiseImage({ data: bytes(5), width, height })).toThrow(/1 to 4 values each/);
  });
});

test.each([1, 300])('a colour picture of one row of %i is denoised as three signals', (width) => {
  const data = noise(3 * width);
  const denoised = denoiseImage({ data, width, height: 1 });
  for (const c of [0, 1, 2]) expect(maxError(column(denoised, c, 3), denoise(column({ data }, c, 3)).data)).toBe(0);
});
