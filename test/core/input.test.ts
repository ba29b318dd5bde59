import { describe, expect, test } from 'vitest';
import { dataOf, precisionFor, shapeOf } from '../../src/core/input.js';
import { checkOptions } from '../../src/core/options.js';
import { createPlan, denoise, dtcwt, dwt, psnr, ssim } from '../../src/index.js';
import { readSignals } from '../../src/io/index.js';

const counting = Float64Array.from({ length: 12 }, (_, i) => i);
const read = (input) => [shapeOf(input), Array.from(dataOf(input))];

describe('inputs', () => {
  test.each([
    [
      'nested arrays',
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
      [2, 3],
      [1, 2, 3, 4, 5, 6],
    ],
    ['typed rows', [Int16Array.of(1, 2), Int16Array.of(3, 4)], [2, 2], [1, 2, 3, 4]],
    [
      'planes',
      [
        [[1], [2]],
        [[3], [4]],
      ],
      [2, 2, 1],
      [1, 2, 3, 4],
    ],
    [
      'a transposed view',
      { data: counting, shape: [4, 3], stride: [1, 4], offset: 0 },
      [4, 3],
      [0, 4, 8, 1, 5, 9, 2, 6, 10, 3, 7, 11],
    ],
    ['a reversed part', { data: counting, shape: [3], stride: [-2], offset: 9 }, [3], [9, 7, 5]],
    ["stdlib's strides", { data: counting, shape: [2, 2], strides: [4, 1], offset: 1 }, [2, 2], [1, 2, 5, 6]],
  ])('%s are read in row-major order', (_, input, shape, values) => {
    expect(read(input)).toEqual([shape, values]);
  });

  test('a view that is in order already is not copied, and float32 rows stay float32', () => {
    expect(dataOf({ data: counting, shape: [3, 4], stride: [4, 1], offset: 0 })).toBe(counting);
    expect(precisionFor([new Float32Array(2), new Float32Array(2)])).toBe('float32');
  });

  test.each([
    [[[1, 2], [3]], /one length, 2, but input\[1\] has length 1/],
    [[[1, 2], 3], /input\[1\] is 3/],
    [
      [
        [1, 2],
        [3, '4'],
      ],
      /index 3 is "4"/,
    ],
    [{ data: counting, shape: [4, 3], stride: [4, 1] }, /index 0 to 14, but its data has 12/],
    [{ data: counting, shape: [4, 3], stride: [1] }, /each of its 2 axes/],
    [{ data: new Uint8ClampedArray(16), width: 2, height: 2 }, /denoiseImage/],
  ])('%j is refused', (input, message) => {
    expect(() => denoise(input)).toThrow(message);
  });
});

describe('options', () => {
  const signal = new Float64Array(64);

  test.each([
    [() => dwt(signal, { boundry: 'periodic' }), 'boundary'],
    [() => dtcwt(signal, { axis: 0 }), 'axes'],
    [() => dtcwt(signal, { Levels: 2 }), 'levels'],
    [() => createPlan({ shape: [8], precison: 'float32' }), 'precision'],
    [() => denoise(signal, { sigam: 1 }), 'sigma'],
    [() => denoise(signal, { strenght: 2 }), 'strength'],
    [() => psnr(signal, signal, { paek: 1 }), 'peak'],
    [() => ssim(signal, signal, { windows: 'uniform' }), 'window'],
    [() => readSignals('samples/ecg.csv', { column: [1] }), 'columns'],
  ])('a misspelt one names the right one: %#', async (call, name) => {
    await expect(async () => call()).rejects.toThrow(`it is called ${name}.`);
  });

  test('unrelated keys pass, and so does a near one beside the right one', () => {
    const names = ['levels', 'sigma', 'rate', 'shape', 'seed', 'first', 'noise', 'transform'];
    const options = {
      labels: 1,
      signal: 1,
      date: 1,
      race: 1,
      share: 1,
      speed: 1,
      noisy: 1,
      transformed: 1,
      level: 1,
      levels: 1,
    };
    expect(() => checkOptions(options, names)).not.toThrow();
  });
});
