import { expect, test } from 'vitest';
import { createAnalyzer, createPlan, createProcessor, dtcwt, dwt, idwt, swt } from '../../src/index.js';
import { maxError, noise } from '../support/numbers.js';

const [ROWS, COLUMNS] = [6, 10];
const image = { data: noise(ROWS * COLUMNS), shape: [ROWS, COLUMNS] };
const rows = Array.from({ length: ROWS }, (_, row) => image.data.slice(row * COLUMNS, (row + 1) * COLUMNS));
const byColumn = image.data.map((_, i) => rows[i % ROWS][Math.floor(i / ROWS)]);

test.each([
  ['nested arrays', rows.map((row) => [...row])],
  ['typed rows', rows],
  ['a transposed view', { data: byColumn, shape: image.shape, stride: [1, ROWS] }],
  [
    'a reversed view',
    { data: [0, ...image.data.toReversed()], shape: image.shape, stride: [-COLUMNS, -1], offset: 60 },
  ],
])('%s are transformed as their samples are', (_, input) => {
  for (const transform of [dtcwt, dwt, swt]) {
    expect(transform(input)).toEqual(transform(image));
    expect(transform(input, { axes: [0] })).toEqual(transform(image, { axes: [0] }));
  }
  expect(createPlan({ shape: image.shape }).forward(input)).toEqual(dtcwt(image));
  expect(() => createPlan({ shape: [COLUMNS, ROWS] }).forward(input)).toThrow(/6 x 10, but the plan is for 10 x 6/);
});

test('float32 rows are transformed in float32', () => {
  expect(dtcwt(rows.map((row) => Float32Array.from(row))).lowpass.data).toBeInstanceOf(Float32Array);
});

test('a stream takes a view of one axis, and refuses more', () => {
  const column = { data: image.data, shape: [ROWS], stride: [COLUMNS], offset: 3 };
  const frames = (chunk) => {
    const analyzer = createAnalyzer({ levels: 1 });
    return [analyzer.push(chunk), analyzer.flush()];
  };
  expect(frames(column)).toEqual(frames(rows.map((row) => row[3])));
  for (const chunk of [rows, image]) expect(() => frames(chunk)).toThrow(/one axis.*each channel/);
  expect(() => frames({ data: image.data, shape: [5] })).toThrow(/60 values/);
  expect(() => createProcessor({}, () => {}).process(column)).toThrow(/array or a typed array/);
  expect(() => createAnalyzer({ axes: [0] })).toThrow(/leave out `axes`/);
  expect(() => createAnalyzer({ keepLowpasses: true })).toThrow(/leave out `keepLowpasses`/);
});

test('periodization is the periodic boundary', () => {
  const pyramid = dwt(image, { filters: 'db2', boundary: 'periodization' });
  expect(pyramid).toEqual(dwt(image, { filters: 'db2', boundary: 'periodic' }));
  expect(maxError(idwt(pyramid).data, image.data)).toBeLessThan(1e-12);
});

test('a boundary that cannot serve names those that can', () => {
  for (const options of [{ filters: 'wss4' }, { transform: 'dtcwt' }])
    expect(() => createPlan({ transform: 'dwt', shape: [8], boundary: 'smooth', ...options })).toThrow(
      /use `boundary: 'symmetric'` or `boundary: 'periodic'`/,
    );
  expect(() => createAnalyzer({ transform: 'dwt', filters: 'db2', boundary: 'wrap' })).toThrow(
    /symmetric.*zero.*smooth/,
  );
});
