import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createPlan } from '../../src/index.js';
import { dot, maxError } from '../support/numbers.js';
import { oracle } from '../support/oracle.js';
import { forAny, roundTripError } from '../support/properties.js';
import { adjointDefect, anyShape, arraysOf, expectSamePyramid, KINDS, noiseOf, peak } from '../support/pyramids.js';

const BOUNDARIES = ['symmetric', 'periodic'];

test('the forward transform equals the formulas', () => {
  forAny(anyShape(90, 20, 7), 4, 300, (options, input) =>
    expectSamePyramid(createPlan(options).forward(input), oracle(input, options), 1e-13),
  );
});

test('any size reconstructs at any number of levels', () => {
  forAny(anyShape(3000, 70, 14), 30, 400, (options, input) =>
    expect(roundTripError(options, input)).toBeLessThan(1e-12),
  );
});

test('the adjoint is the transpose', () => {
  forAny(anyShape(3000, 70, 14), 5, 400, (options, input) => expect(adjointDefect(options, input)).toBeLessThan(1e-14));
});

test('float32 follows float64 to its own precision', () => {
  forAny(anyShape(3000, 70, 14), 5, 300, (options, input) => {
    const single = createPlan({ ...options, precision: 'float32' });
    const double = createPlan(options);
    const pyramid = single.forward(input);
    expect(arraysOf(pyramid).every(({ data }) => data instanceof Float32Array)).toBe(true);
    expectSamePyramid(pyramid, double.forward(input), 3e-6);
    expect(maxError(single.inverse(pyramid).data, input.data)).toBeLessThan(4e-6);
    const adjoint = double.adjoint(pyramid).data;
    expect(maxError(single.adjoint(pyramid).data, adjoint) / peak(adjoint)).toBeLessThan(4e-6);
  });
});

describe.each(KINDS)('$transform with $filters', (bank) => {
  test('every length up to 70 reconstructs', () => {
    for (const boundary of BOUNDARIES)
      for (let length = 1; length <= 70; length++)
        expect(roundTripError({ ...bank, boundary, shape: [length], levels: 7 }, noiseOf([length]))).toBeLessThan(
          1e-12,
        );
  });

  // The transform of an outer product is the outer product of its lines' transforms, which are tiled another way.
  test.each([[[5001, 21]], [[21, 5001]], [[150, 700]], [[70, 45, 90]]])('tiles of %j join without seams', (shape) => {
    for (const boundary of BOUNDARIES) {
      const options = { ...bank, boundary, levels: 2 };
      const lines = shape.map((length, axis) => noiseOf([length], axis));
      const product = (factors) =>
        factors.reduce((all, line) => all.flatMap((a) => Array.from(line, (b) => a * b)), [1]);
      const { lowpass } = createPlan({ ...options, shape }).forward(product(lines.map(({ data }) => data)));
      expect(
        maxError(
          lowpass.data,
          product(lines.map((line) => createPlan({ ...options, shape: line.shape }).forward(line).lowpass.data)),
        ),
      ).toBeLessThan(1e-12);
    }
  });
});

test.each([[[301, 1030]], [[330, 2100]]])('the rows that tiles of %j share are merged rightly', (shape) => {
  const [options, input] = [{ shape, levels: 2 }, noiseOf(shape)];
  expect(roundTripError(options, input)).toBeLessThan(1e-12);
  expect(adjointDefect(options, input)).toBeLessThan(1e-14);
});

test('a long line, whose levels run in stretches, equals one row of an image, whose levels run whole', () => {
  // Lengths just past a whole number of stretches leave the last one with almost nothing but the mirror.
  const nearEnd = fc
    .tuple(fc.integer({ min: 1, max: 12 }), fc.integer({ min: -40, max: 40 }))
    .map(([k, d]) => [8128 * k + d]);
  forAny(fc.oneof(nearEnd, fc.tuple(fc.integer({ min: 8000, max: 99_999 }))), 6, 60, (options, input) => {
    const [length] = input.shape;
    const line = createPlan(options);
    const pyramid = line.forward(input);
    const scale = createPlan({ ...options, shape: [1] }).forward([1]).lowpass.data;
    const { data } = createPlan({ ...options, shape: [1, length] }).forward(input.data).lowpass;
    const firstRow = data.subarray(0, pyramid.lowpass.data.length).map((value) => value / scale[0]);
    expect(maxError(pyramid.lowpass.data, firstRow)).toBeLessThan(1e-12);
    expect(maxError(line.inverse(pyramid).data, input.data)).toBeLessThan(1e-12);
  });
});

test('qshift_32 reconstructs to the precision of its published taps', () => {
  expect(roundTripError({ filters: 'qshift_32', shape: [999], levels: 6 }, noiseOf([999]))).toBeLessThan(2e-8);
});

test.each([...KINDS.slice(1), { transform: 'dwt', filters: 'wss16' }, { transform: 'dtcwt', filters: 'hilbert7' }])(
  '$filters keeps energy under the periodic boundary',
  (bank) => {
    for (const shape of [[4096], [48, 64], [16, 8, 24]]) {
      const input = noiseOf(shape);
      const pyramid = createPlan({ ...bank, boundary: 'periodic', shape, levels: 3 }).forward(input);
      const energy = arraysOf(pyramid).reduce((sum, { data }) => sum + dot(data, data), 0);
      expect(Math.abs(energy / dot(input.data, input.data) - 1)).toBeLessThan(1e-13);
    }
  },
);
