import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createPlan, dtcwt, dwt, idtcwt, idwt } from '../../src/index.js';
import { maxError, reference } from '../support/numbers.js';
import { adjointDefect, arraysOf, expectSamePyramid, KINDS, noiseOf, spoilScratch } from '../support/pyramids.js';

const sizeOf = (shape) => shape.reduce((a, b) => a * b, 1);

test.each(reference('pywt-axes').cases)(
  'PyWavelets: $options.transform of $options.shape along $options.axes with $options.filters',
  ({ options, bands }) => {
    const input = Float64Array.from({ length: sizeOf(options.shape) }, (_, i) => Math.sin(i * i));
    const ours = arraysOf(createPlan(options).forward(input));
    expect(ours.map(({ shape }) => shape)).toEqual(bands.map(({ shape }) => shape));
    for (const [i, { data }] of ours.entries()) {
      const sums = [1, 2, 3].map((k) => data.reduce((sum, value, n) => sum + value * Math.cos(k * (n + 1) ** 2), 0));
      expect(maxError(sums, bands[i].sums)).toBeLessThan(1e-9);
    }
  },
);

/** The item at a place in the batch, with its axes in the given order. */
function itemOf({ data, shape }, axes, place) {
  const parts = data.length / sizeOf(shape) || 1;
  const strideOf = (axis) => parts * sizeOf(shape.slice(axis + 1));
  let offsets = [place.reduce((sum, index, axis) => sum + (axes.includes(axis) ? 0 : index * strideOf(axis)), 0)];
  for (const axis of axes)
    offsets = offsets.flatMap((at) => Array.from({ length: shape[axis] }, (_, i) => at + i * strideOf(axis)));
  return { data: offsets.flatMap((at) => [...data.subarray(at, at + parts)]), shape: axes.map((axis) => shape[axis]) };
}

function checkBatch(options) {
  const { shape, axes } = options;
  const input = noiseOf(shape);
  const plan = createPlan({ ...options, keepLowpasses: true });
  const single = createPlan({
    ...options,
    shape: axes.map((axis) => shape[axis]),
    axes: undefined,
    keepLowpasses: true,
  });
  spoilScratch();
  const pyramid = plan.forward(input);
  const [tolerance, defect] = options.precision === 'float32' ? [5e-6, 1e-6] : [1e-12, 1e-14];
  for (const share of [0, 0.6, 0.999]) {
    const place = shape.map((length) => Math.floor(share * length));
    const pick = (signal) => itemOf(signal, axes, place);
    const expected = single.forward(pick(input));
    const highpasses = [...pyramid.highpasses, pyramid.lowpasses].map((bands) => bands.map(pick));
    expectSamePyramid(
      { lowpass: pick(pyramid.lowpass), highpasses },
      { ...expected, highpasses: [...expected.highpasses, expected.lowpasses] },
      tolerance,
    );
  }
  expect(maxError(plan.inverse(pyramid).data, input.data)).toBeLessThan(tolerance);
  expect(adjointDefect(options, input)).toBeLessThan(defect);
}

const BANKS = [...KINDS, { transform: 'swt', filters: 'db3' }, { transform: 'swt', filters: 'wss4' }];

test('each item of a batch is transformed as it would be alone', () => {
  const layouts = fc
    .array(fc.constantFrom(1, 2, 3, 5, 8, 13, 20), { minLength: 1, maxLength: 5 })
    .filter((shape) => sizeOf(shape) < 2000)
    .chain((shape) =>
      fc.record({
        shape: fc.constant(shape),
        axes: fc.shuffledSubarray([...shape.keys()], { minLength: 1, maxLength: Math.min(3, shape.length) }),
      }),
    );
  const rest = fc.record({
    boundary: fc.constantFrom('symmetric', 'periodic'),
    precision: fc.constantFrom('float64', 'float32'),
    levels: fc.integer({ min: 1, max: 3 }),
  });
  const property = fc.property(fc.constantFrom(...BANKS), layouts, rest, (bank, layout, more) =>
    checkBatch({ ...bank, ...layout, ...more }),
  );
  fc.assert(property, { seed: 3, numRuns: 120 });
});

test.each([
  { shape: [301, 128], axes: [1] },
  { shape: [100, 403], axes: [0] },
  { shape: [2, 9001], axes: [1] },
  { shape: [4100, 9], axes: [0] },
  { shape: [41, 24, 32], axes: [1, 2] },
])('$shape along $axes, in several slabs', (layout) => {
  for (const bank of [BANKS[0], BANKS[3], BANKS[5]]) checkBatch({ ...bank, ...layout, levels: 2 });
});

test.each(BANKS)('a NaN stays in its own item: $transform with $filters', (bank) => {
  const input = noiseOf([20, 50]);
  input.data[7 * 50 + 49] = Number.NaN;
  const { data, shape } = createPlan({ ...bank, shape: input.shape, axes: [1], levels: 2 }).forward(input).lowpass;
  const rows = new Set([...data.keys()].filter((i) => Number.isNaN(data[i])).map((i) => Math.floor(i / shape[1])));
  expect([...rows]).toEqual([7]);
});

test('a pyramid remembers its axes, unless they are all in order', () => {
  const input = noiseOf([3, 64, 2]);
  const pyramid = structuredClone(dtcwt(input, { axes: [-2] }));
  expect(pyramid.axes).toEqual([1]);
  expect(pyramid.highpasses.map(([{ shape }]) => shape)).toEqual([32, 16, 8].map((length) => [3, length, 2]));
  expect(maxError(idtcwt(pyramid).data, input.data)).toBeLessThan(1e-12);
  expect(dwt(input, { axes: [0, 1, -1] })).toStrictEqual(dwt(input));
});

test('a plan refuses the pyramid of other axes, and relabels an output', () => {
  const input = noiseOf([8, 8]);
  const options = { transform: 'dwt', shape: [8, 8], levels: 1 };
  const rows = createPlan({ ...options, axes: [1] });
  const pyramid = createPlan({ ...options, axes: [0] }).forward(input);
  expect(() => rows.inverse(pyramid)).toThrow(/differ in their axes/);
  expect(maxError(idwt(rows.forward(input, pyramid)).data, input.data)).toBeLessThan(1e-12);
  expect(pyramid.lowpass.shape).toEqual([8, 4]);
});

test.each([
  [[4, 4], { axes: [2] }, /from -2 to 1, not 2/],
  [[4, 4], { axes: [0.5] }, /whole number/],
  [[4, 4], { axes: [1, -1] }, /axis 1 twice/],
  [[4, 4], { axes: [] }, /1 to 3 axes/],
  [[4, 4], { axes: 1 }, /such as `axes: \[1\]`, not 1/],
  [[4, 4], { axis: 1 }, /it is called axes/],
  [[2, 2, 2, 2], {}, /Choose which, such as `axes: \[2, 3\]`/],
  [[2, 2, 2, 2], { axes: [0, 1, 2, 3] }, /1 to 3 axes/],
  [[2, 2, 2, 2, 2, 2], { axes: [0] }, /1 to 5/],
])('shape %j with %j is refused', (shape, options, message) => {
  expect(() => dwt(noiseOf(shape), options)).toThrow(message);
});
