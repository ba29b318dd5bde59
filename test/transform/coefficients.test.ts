import { describe, expect, test } from 'vitest';
import {
  applyGains,
  bandStatistics,
  createPlan,
  DualtreeError,
  dtcwt,
  dwt,
  flatten,
  idtcwt,
  magnitude,
  mra,
  swt,
  threshold,
  unflatten,
} from '../../src/index.js';
import { BandSums } from '../../src/transform/statistics.js';
import { dot, maxError, noise, reference } from '../support/numbers.js';
import { arraysOf, noiseOf } from '../support/pyramids.js';

const TRANSFORMS = ['dtcwt', 'dwt', 'swt'];

describe('mra', () => {
  test('takes the DWT for a single-tree bank', () => {
    const x = noise(40);
    expect(mra(x, { filters: 'db2', levels: 2 })).toEqual(mra(x, { transform: 'dwt', filters: 'db2', levels: 2 }));
  });

  test.each(TRANSFORMS)('the parts of %s add up to the signal', (transform) => {
    for (const [shape, axes] of [[[101]], [[19, 24]], [[30, 3], [0]]]) {
      const input = noiseOf(shape);
      const { lowpass, highpasses } = mra(input, { transform, levels: 3, axes });
      expect([lowpass, ...highpasses].map((part) => part.shape)).toEqual([shape, shape, shape, shape]);
      const sum = lowpass.data.map((value, i) => highpasses.reduce((total, { data }) => total + data[i], value));
      expect(maxError(sum, input.data)).toBeLessThan(1e-12);
    }
  });

  test.each(TRANSFORMS)('%s puts a tone in its own octave', (transform) => {
    const tone = Float32Array.from({ length: 1024 }, (_, i) => Math.cos(2 * Math.PI * 0.088 * i));
    const { highpasses } = mra(tone, { transform, levels: 4 });
    expect(highpasses[2].data).toBeInstanceOf(Float32Array);
    expect(dot(highpasses[2].data, tone) / dot(tone, tone)).toBeGreaterThan(0.75);
  });
});

describe('threshold', () => {
  test.each(Object.entries(reference('pywt-axes').thresholds))('%s equals PyWavelets', (mode, expected) => {
    const values = Array.from({ length: 11 }, (_, i) => 3 * Math.sin((i + 1) ** 2));
    const { data } = threshold(values, 1, { mode, upper: mode === 'firm' ? 2.5 : undefined });
    expect(maxError(data, expected)).toBeLessThan(1e-14);
  });

  test('a complex band keeps its phase, and a bare array is real', () => {
    const data = Float32Array.of(3, -4);
    expect(threshold({ data, shape: [1] }, 2.5)).toEqual({ data: Float32Array.of(1.5, -2), shape: [1] });
    expect(threshold(data, 2.5)).toEqual({ data: Float32Array.of(0.5, -1.5), shape: [2] });
    expect(threshold([[3], [-1]], 2)).toEqual({ data: Float64Array.of(1, 0), shape: [2, 1] });
    expect([...data]).toEqual([3, -4]);
  });

  test('extreme values and thresholds', () => {
    expect([...threshold([0, 2, Number.NaN, Infinity], 0, { mode: 'firm' }).data]).toEqual([
      0,
      2,
      Number.NaN,
      Infinity,
    ]);
    expect([...threshold([1e300, -5], Infinity, { mode: 'firm' }).data]).toEqual([0, 0]);
    expect([...threshold([1.5, 3], 1, { mode: 'firm' }).data].map((v) => v.toFixed(9))).toEqual([
      '1.000000000',
      '3.000000000',
    ]);
    const [[empty]] = dwt([1]).highpasses;
    expect(threshold(empty, 1)).toEqual(empty);
  });

  test("a pyramid's highpasses shrink, each by its own threshold, and its lowpass stays", () => {
    const pyramid = dtcwt(noiseOf([16, 16]), { levels: 2, keepLowpasses: true });
    const before = structuredClone(pyramid);
    const values = [0.3, [0, 0.1, 0.2, 0.3, 0.4, 0.5]];
    const result = threshold(pyramid, values);
    for (const [level, bands] of pyramid.highpasses.entries())
      for (const [index, band] of bands.entries()) {
        const expected = magnitude(band).data.map((size) => Math.max(0, size - (level ? index / 10 : 0.3)));
        expect(maxError(magnitude(result.highpasses[level][index]).data, expected)).toBeLessThan(1e-15);
      }
    expect(result.lowpass).toEqual(pyramid.lowpass);
    expect(result.lowpass.data).not.toBe(pyramid.lowpass.data);
    expect(result).not.toHaveProperty('lowpasses');
    expect(threshold(pyramid, 0.3)).toEqual(threshold(pyramid, () => 0.3));
    expect(pyramid).toEqual(before);
  });
});

describe('flatten', () => {
  test('lists the lowpass and then the levels from the coarsest', () => {
    const pyramid = dwt(noiseOf([9, 6]), { levels: 2 });
    const order = [pyramid.lowpass, ...pyramid.highpasses[1], ...pyramid.highpasses[0]];
    expect([...flatten(pyramid)]).toEqual(order.flatMap(({ data }) => [...data]));
  });

  test.each(['float64', 'float32'])('unflatten undoes it in %s, and shares no memory', (precision) => {
    const plan = createPlan({ shape: [3, 21], axes: [1], levels: 2, precision });
    const [pyramid, like] = [plan.forward(noise(63)), plan.createPyramid()];
    const vector = flatten(pyramid);
    const copy = unflatten(vector, like);
    vector.fill(0);
    expect(copy).toEqual(pyramid);
    expect(like).toEqual(plan.createPyramid());
    expect(maxError(idtcwt(copy).data, noise(63))).toBeLessThan(4e-6);
  });
});

describe('bandStatistics', () => {
  function byDefinition(data, parts) {
    const count = data.length / parts;
    const means = [0, 1].map((part) => data.reduce((sum, v, i) => sum + (i % parts === part ? v / count : 0), 0));
    const sizes = [...magnitude({ data, shape: [count] }).data];
    const energy = dot(data, data);
    return {
      energy,
      meanMagnitude: sizes.reduce((a, b) => a + b) / count,
      deviation: Math.sqrt(data.reduce((sum, v, i) => sum + (v - means[i % parts]) ** 2, 0) / count),
      entropy: -sizes.reduce((sum, size) => sum + (size ** 2 / energy) * Math.log2(size ** 2 / energy), 0),
    };
  }

  const expectClose = (actual, expected) => {
    for (const key in expected) expect(actual[key] / expected[key], key).toBeCloseTo(1, 11);
  };

  test.each([
    [dtcwt, 2],
    [swt, 1],
  ])('follows the definitions (%#)', (transform, parts) => {
    const pyramid = transform(noiseOf([12, 10]), { levels: 2 });
    const statistics = bandStatistics(pyramid);
    for (const [level, bands] of pyramid.highpasses.entries())
      for (const [band, { data }] of bands.entries()) expectClose(statistics[level][band], byDefinition(data, parts));
  });

  test('pieces of growing size give the figures of the whole', () => {
    const data = noise(600).map((value, i) => (value + 0.3) * 1.02 ** i);
    const sums = new BandSums(true);
    sums.add(new Float64Array(0));
    for (let at = 0; at < 600; at += 50) sums.add(data.subarray(at, at + 50));
    expectClose(sums.statistics(), byDefinition(data, 2));
  });

  test('holds at any scale, and is zero for silence', () => {
    const pyramid = dwt(noise(64), { levels: 1 });
    const [[{ entropy, deviation }]] = bandStatistics(pyramid);
    for (const scale of [1e-200, 1e200])
      expectClose(bandStatistics(applyGains(pyramid, [scale]))[0][0], { entropy, deviation: scale * deviation });
    const silence = { energy: 0, meanMagnitude: 0, deviation: 0, entropy: 0 };
    expect(bandStatistics(applyGains(pyramid, [0]))).toEqual([[silence]]);
  });
});

describe('keepLowpasses', () => {
  test.each(TRANSFORMS)("gives each level's lowpass of %s, and changes nothing else", (transform) => {
    for (const shape of [[20_001], [21, 30], [5, 6, 7]]) {
      const input = noiseOf(shape);
      const forward = (levels) => createPlan({ transform, shape, levels }).forward(input);
      const plan = createPlan({ transform, shape, levels: 3, keepLowpasses: true });
      const pyramid = plan.forward(input, plan.createPyramid());
      expect(pyramid.lowpasses[2]).toBe(pyramid.lowpass);
      expect(pyramid.lowpasses.map((lowpass) => lowpass.shape)).toEqual(plan.lowpassShapes);
      for (const [level, { data }] of pyramid.lowpasses.entries())
        expect(maxError(data, forward(level + 1).lowpass.data)).toBeLessThan(1e-13);
      expect(maxError(flatten(pyramid), flatten(forward(3)))).toBeLessThan(1e-13);
      pyramid.lowpasses[0].data.fill(7);
      expect(maxError(plan.inverse(pyramid).data, input.data)).toBeLessThan(1e-12);
      expect(pyramid.lowpasses[0].data.every((value) => value === 7)).toBe(true);
    }
  });

  test('an output never keeps stale ones, nor lacks room for them', () => {
    const [keeping, plain] = [true, false].map((keepLowpasses) => createPlan({ shape: [32], keepLowpasses }));
    expect(plain.forward(noise(32), keeping.forward(noise(32, 2))).lowpasses).toBeUndefined();
    expect(() => keeping.forward(noise(32), plain.createPyramid())).toThrow(/every level's lowpass/);
  });
});

const pyramid = dwt(noise(8), { levels: 2 });
test.each([
  [() => threshold([1], -1), /The threshold must be a number from 0 up, not -1/],
  [() => threshold([1], [1]), /The threshold must be a number/],
  [() => threshold(null, 1), /The input must be an array/],
  [() => threshold([1], 1, 'hard'), /such as \{ mode/],
  [() => threshold([1], 1, { mode: 'garotte' }), /soft, hard, garrote, firm/],
  [() => threshold([1], 1, { upper: 2 }), /`mode: 'firm'` only/],
  [() => threshold([1], 1, { mode: 'firm', upper: 0.5 }), /upper must be a number from 1 up/],
  [() => threshold(pyramid, [1]), /2 thresholds, one for each level/],
  [() => threshold(pyramid, [1, Number.NaN]), /highpasses\[1\]\[0\]/],
  [() => unflatten([1, 2], pyramid), /2 values, but the pyramid holds 8/],
  [() => unflatten(pyramid, flatten(pyramid)), /an array of numbers and then a pyramid/],
  [() => flatten(arraysOf(pyramid)), /Expected a pyramid/],
  [() => bandStatistics(JSON.parse(JSON.stringify(pyramid))), /JSON.*encodeCoefficients/],
  [() => mra([1, 2], { level: 1 }), /it is called levels/],
  [() => threshold([1, 2], 1, { substitute: 5 }), /no option substitute: small values/],
  [() => swt([1, 2], { norm: false }), /no option norm: the scaling/],
  [() => dwt([1, 2], { keepLowpasses: 'yes' }), /true or false/],
])('mistake %# names its cause', (call, message) => {
  expect(call).toThrow(message);
  expect(call).toThrow(DualtreeError);
});
