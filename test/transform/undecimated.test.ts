import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createAnalyzer, createPlan, dwt, idwt, iswt, measureShiftInvariance, swt } from '../../src/index.js';
import { dot, maxError } from '../support/numbers.js';
import { adjointDefect, anyShape, arraysOf, expectSamePyramid, noiseOf, spoilScratch } from '../support/pyramids.js';

const BANKS = ['haar', 'db2', 'db3', 'sym4', 'sym8', 'db24', 'bior4.4', 'rbio1.3', 'wss4', 'hss3'];

/** Circular convolution along every axis, with the bank's responses as the decimating transform shows them. */
function byDefinition({ data, shape }, filters, levels) {
  const length = 512;
  const plan = createPlan({ transform: 'dwt', filters, shape: [length], levels: 1, boundary: 'periodic' });
  const responses = [0, 1].map((band) => {
    const unit = plan.createPyramid();
    arraysOf(unit)[band].data[length / 4] = Math.SQRT1_2;
    return [...plan.adjoint(unit).data.entries()].filter(([, tap]) => Math.abs(tap) > 1e-18);
  });
  const along = (values, axis, band, level) => {
    const [n, stride] = [shape[axis], shape.slice(axis + 1).reduce((a, b) => a * b, 1)];
    const folded = new Float64Array(n);
    for (const [i, tap] of responses[band]) folded[((((i - length / 2) * 2 ** level) % n) + n) % n] += tap;
    const taps = [...folded.entries()].filter(([, tap]) => tap !== 0);
    return values.map((_, at) => {
      const index = Math.floor(at / stride) % n;
      let sum = 0;
      for (let k = 0; k < taps.length; k++)
        sum += taps[k][1] * values[at + (((index + taps[k][0]) % n) - index) * stride];
      return sum;
    });
  };
  const order = [['1'], ['10', '01', '11'], ['001', '010', '011', '100', '101', '110', '111']][shape.length - 1];
  let lowpass = { data, shape };
  const highpasses = Array.from({ length: levels }, (_, level) => {
    const bandOf = (key) => ({
      data: shape.reduce((values, _, axis) => along(values, axis, Number(key[axis]), level), lowpass.data),
      shape,
    });
    const bands = order.map(bandOf);
    lowpass = bandOf('000');
    return bands;
  });
  return { lowpass, highpasses };
}

function forAny(shapes, maxLevels, numRuns, check) {
  const levels = fc.integer({ min: 1, max: maxLevels });
  const property = fc.property(fc.constantFrom(...BANKS), shapes, levels, (filters, shape, levels) => {
    spoilScratch();
    check({ transform: 'swt', filters, shape, levels }, noiseOf(shape, levels));
  });
  fc.assert(property, { seed: 11, numRuns });
}

function checkInverses(options, input) {
  for (const boundary of ['periodic', 'symmetric']) {
    expect(maxError(iswt(swt(input, { ...options, boundary })).data, input.data)).toBeLessThan(1e-12);
    expect(adjointDefect({ ...options, boundary }, input)).toBeLessThan(1e-14);
  }
}

test('at any length it is circular convolution with dilated filters', () => {
  forAny(anyShape(200, 18, 6), 7, 100, (options, input) => {
    const expected = byDefinition(input, options.filters, options.levels);
    expectSamePyramid(swt(input, options), expected, 1e-13);
    expectSamePyramid(swt(input, { ...options, precision: 'float32' }), expected, 3e-6);
  });
});

test('any size inverts and transposes, at any number of levels', () => {
  forAny(anyShape(1500, 24, 6), 30, 50, checkInverses);
});

test.each([[[20_001]], [[3, 5003]], [[1100, 7]], [[70, 530]], [[20, 24, 33]]])(
  'segments of %j join without seams',
  (shape) => {
    const input = noiseOf(shape);
    const levels = shape.length === 1 ? 12 : 2;
    expectSamePyramid(swt(input, { filters: 'db3', levels }), byDefinition(input, 'db3', levels), 1e-13);
    for (const filters of ['sym8', 'hss3']) {
      expect(maxError(iswt(swt(input, { filters, levels })).data, input.data)).toBeLessThan(1e-12);
      expect(maxError(iswt(swt(input, { filters, levels, precision: 'float32' })).data, input.data)).toBeLessThan(4e-6);
    }
  },
);

test.each(['sym4', 'wss6', 'hss5'])('%s keeps energy, and holds the DWT at every 2^j-th sample', (filters) => {
  const input = noiseOf([8192]);
  const pyramid = swt(input, { filters, levels: 5 });
  const energy = arraysOf(pyramid).reduce((sum, { data }) => sum + dot(data, data), 0);
  expect(energy / dot(input.data, input.data)).toBeCloseTo(1, 12);
  for (const [level, [{ data }]] of dwt(input, { filters, levels: 5, boundary: 'periodic' }).highpasses.entries()) {
    const step = 2 ** (level + 1);
    const picked = data.map((_, k) => pyramid.highpasses[level][0].data[k * step] * Math.sqrt(step));
    expect(maxError(picked, data)).toBeLessThan(1e-12);
  }
});

test.each([
  ['db2', 200, 228],
  ['bior4.4', 201, 271],
  ['sym8', 40, 80],
  ['wss4', 200, 400],
])('the symmetric boundary gives %s the coefficients of a mirrored signal', (filters, length, longer) => {
  const { data } = noiseOf([length]);
  const mirrored = arraysOf(swt([...data, ...data.toReversed()], { filters, levels: 3 }));
  for (const [i, band] of arraysOf(swt(data, { filters, levels: 3, boundary: 'symmetric' })).entries()) {
    expect(band.shape).toEqual([longer]);
    expect(maxError(band.data.subarray(0, length), mirrored[i].data.subarray(0, length))).toBeLessThan(1e-13);
  }
});

test('no level aliases', () => {
  for (const filters of ['db4', 'bior4.4', 'wss4'])
    expect(measureShiftInvariance({ transform: 'swt', filters, levels: 3 }).aliasingDb).toEqual([-200, -200, -200]);
  const { bandAliasingDb } = measureShiftInvariance({ transform: 'swt', levels: 2 }, noiseOf([32, 32]));
  expect(bandAliasingDb).toEqual([0, 1].map(() => [-200, -200, -200]));
});

test('what it cannot do is refused with a way on', () => {
  const input = noiseOf([32]);
  expect(() => swt(input, { filters: 'hilbert4' })).toThrow(/pair of banks/);
  expect(() => swt(input, { first: 'legall' })).toThrow(/The SWT uses one bank/);
  expect(() => swt(input, { boundary: 'zero' })).toThrow(/'symmetric'.*'periodic'/);
  expect(() => idwt(swt(input))).toThrow(/invert it with iswt/);
  const plan = createPlan({ transform: 'swt', shape: [32] });
  const pyramid = plan.forward(input);
  expect(() => plan.forward(pyramid.highpasses[1][0], pyramid)).toThrow(/copy it first/);
  expect(() => plan.inverse(pyramid, pyramid.highpasses[0][0])).toThrow(/an array of its own/);
  expect(() => createAnalyzer({ transform: 'swt' })).toThrow(/SWT cannot stream.*dtcwt/);
});
