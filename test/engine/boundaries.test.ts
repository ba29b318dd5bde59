import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BOUNDARIES, boundariesWhere, firLayout } from '../../src/engine/boundaries.js';
import { hilbertLaterLayout, wssLayout } from '../../src/engine/stages/allpass-layouts.js';
import { createAnalyzer, createPlan, createSynthesizer, dtcwt, dwt } from '../../src/index.js';
import { maxError, noise, reference } from '../support/numbers.js';
import { oracle } from '../support/oracle.js';
import {
  adjointDefect,
  anyShape,
  arraysOf,
  expectSamePyramid,
  noiseOf,
  peak,
  spoilScratch,
} from '../support/pyramids.js';
import { bandsOfFrames, chunksOf, framesOf, joined } from '../support/streams.js';

const { samples, cases } = reference('boundary-vectors');
const BANKS = ['haar', 'db4', 'bior3.1', 'bior4.4'];

/** Extrapolation makes coefficients far larger than the signal, and rounding goes by the largest. */
const largest = (pyramid) => Math.max(1, ...arraysOf(pyramid).map(({ data }) => peak(data)));

test("the table has each of PyWavelets' modes once", () => {
  const modes = boundariesWhere().map((boundary) => BOUNDARIES[boundary].pywt);
  expect(modes.sort()).toEqual(Object.keys(cases[0].modes).sort());
});

function forAny(boundary, shapes, numRuns, check) {
  const levels = fc.integer({ min: 1, max: 3 });
  const property = fc.property(fc.constantFrom(...BANKS), shapes, levels, (filters, shape, levels) => {
    spoilScratch();
    check({ transform: 'dwt', filters, boundary, shape, levels }, noiseOf(shape, levels));
  });
  fc.assert(property, { seed: 11, numRuns });
}

describe.each(boundariesWhere())('%s', (boundary) => {
  function expectInvertsAndTransposes(options, input) {
    const plan = createPlan(options);
    const pyramid = plan.forward(input);
    expect(maxError(plan.inverse(pyramid).data, input.data) / largest(pyramid)).toBeLessThan(1e-13);
    expect(adjointDefect(options, input)).toBeLessThan(1e-14);
  }

  test('equals PyWavelets', () => {
    const served = cases.filter(({ modes }) => modes[BOUNDARIES[boundary].pywt]);
    expect(served.length).toBeGreaterThanOrEqual(10);
    for (const { filters, shape, modes } of served) {
      const data = samples.slice(0, shape[0] * (shape[1] ?? 1));
      const ours = arraysOf(dwt({ data, shape }, { filters, boundary, levels: 1 }));
      expect(maxError(joined(ours.map(({ data }) => data)), modes[BOUNDARIES[boundary].pywt])).toBeLessThan(1e-9);
    }
  });

  test('equals the formulas in both precisions, inverts and transposes', () => {
    forAny(boundary, anyShape(40, 12, 4), 20, (options, input) => {
      const expected = oracle(input, options);
      expectSamePyramid(createPlan(options).forward(input), expected, 1e-12);
      expectSamePyramid(createPlan({ ...options, precision: 'float32' }).forward(input), expected, 2e-5);
      expectInvertsAndTransposes(options, input);
    });
  });

  test('holds across stretches and tiles', () => {
    for (const shape of [[16_259], [3, 3101], [1801, 5]]) {
      const options = { transform: 'dwt', filters: 'db4', boundary, shape, levels: 2 };
      expectInvertsAndTransposes(options, noiseOf(shape));
      expectSamePyramid(createPlan(options).forward(noiseOf(shape)), oracle(noiseOf(shape), options), 1e-12);
    }
  });
});

test.each(boundariesWhere(({ local }) => local))('%s streams as the batch does', (boundary) => {
  const lengths = fc.oneof(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 300 }));
  forAny(boundary, fc.tuple(lengths), 20, ({ shape, ...options }, { data }) => {
    const pyramid = dwt(data, options);
    const frames = framesOf(createAnalyzer(options), chunksOf(data, [1, 2, 1, 7]));
    for (const [i, band] of bandsOfFrames(frames).entries())
      expect(maxError(band, arraysOf(pyramid)[i].data) / largest(pyramid)).toBeLessThan(1e-13);
    const synthesizer = createSynthesizer(options);
    const output = joined(frames.map((frame) => synthesizer.push(frame)));
    expect(maxError(output, data) / largest(pyramid)).toBeLessThan(1e-13);
  });
});

test('periodization is periodic', () => {
  const options = { filters: 'db4', levels: 2 };
  expect(dwt(noise(21), { ...options, boundary: 'periodization' })).toEqual(
    dwt(noise(21), { ...options, boundary: 'periodic' }),
  );
});

test('a boundary that cannot serve names those that can', () => {
  const only = /serves only the DWT with a FIR bank.*'symmetric'.*'periodic'/;
  expect(() => dtcwt(noise(32), { boundary: 'zero' })).toThrow(only);
  expect(() => dwt(noise(32), { filters: 'wss4', boundary: 'reflect' })).toThrow(only);
  expect(() => createAnalyzer({ transform: 'dwt', filters: 'db4', boundary: 'wrap' })).toThrow(
    /cannot stream.*'symmetric'.*zero.*antireflect/,
  );
  expect(() => createAnalyzer({ boundary: 'periodic' })).toThrow(/cannot stream.*'symmetric'`\.$/);
});

test('no layout takes a boundary for another', () => {
  for (const unknown of ['mirror', 'constructor']) expect(() => firLayout(9, 4, unknown)).toThrow(/must be one of/);
  for (const layout of [wssLayout, hilbertLaterLayout]) expect(() => layout(9, 'wrap')).toThrow(/serves only/);
});
