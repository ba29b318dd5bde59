import fc from 'fast-check';
import { expect, test } from 'vitest';
import { latticeOf } from '../../src/engine/stages/lattice.js';
import { liftingOf } from '../../src/engine/stages/lifting.js';
import { createPlan, getFilters } from '../../src/index.js';
import { maxError } from '../support/numbers.js';
import { oracle } from '../support/oracle.js';
import { expectSamePyramid, noiseOf } from '../support/pyramids.js';

const highpassOf = (h) => h.toReversed().map((tap, i) => (-1) ** i * tap);

/** Any angles give an orthonormal filter, and a sum of pi / 4 gives it the gain sqrt(2). */
function filterOf(angles) {
  const first = Math.PI / 4 - angles.reduce((a, b) => a + b, 0);
  let h = [Math.cos(first), Math.sin(first)];
  for (const angle of angles) {
    const g = highpassOf(h);
    h = [...h, 0, 0].map((tap, i) => Math.cos(angle) * tap - Math.sin(angle) * (g[i - 2] ?? 0));
  }
  return h;
}

test('the default banks factor all the way', () => {
  const { lowpass } = getFilters('qshift_b');
  expect(latticeOf([lowpass, highpassOf(lowpass)]).core[0]).toHaveLength(2);
  const { analysis, synthesis } = getFilters('near_sym_b');
  const highpass = synthesis.slice(9).map((tap, i) => (-1) ** i * tap);
  expect(liftingOf(analysis.slice(6), highpass).steps.map((step) => step.length)).toEqual([4, 4, 4]);
});

test('any orthonormal filter gives the formulas, whether it factors fully, partly or not at all', () => {
  const angle = fc.oneof(
    fc.double({ min: -3, max: 3, noNaN: true }),
    fc.integer({ min: -300, max: 300 }).map((n) => n / 100),
    fc.constant(Math.PI / 2),
  );
  const options = fc.record({
    transform: fc.constantFrom('dwt', 'dtcwt'),
    boundary: fc.constantFrom('symmetric', 'periodic'),
  });
  const property = fc.property(fc.array(angle, { maxLength: 40, size: 'max' }), options, (angles, rest) => {
    const input = noiseOf([101]);
    const plan = createPlan({ ...rest, filters: filterOf(angles), shape: [101], levels: 3 });
    const pyramid = plan.forward(input);
    expectSamePyramid(pyramid, oracle(input, { ...rest, filters: plan.filters, levels: 3 }), 1e-13);
    expect(maxError(plan.inverse(pyramid).data, input.data)).toBeLessThan(1e-12);
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
});

test('a filter of the greatest length runs in two dimensions', () => {
  const filters = filterOf(Array.from({ length: 511 }, (_, i) => Math.sin(i * i) / 4));
  const input = noiseOf([37, 300]);
  const plan = createPlan({ filters, shape: input.shape, levels: 2 });
  expect(maxError(plan.inverse(plan.forward(input)).data, input.data)).toBeLessThan(1e-12);
});

test('taps that are only nearly a bank are used as they are', () => {
  const round = (taps) => taps.map((tap) => Number(tap.toFixed(9)));
  const { analysis, synthesis } = getFilters('near_sym_b');
  const first = { kind: 'biorthogonal-fir', analysis: round(analysis), synthesis: round(synthesis) };
  const filters = { kind: 'orthogonal-fir', lowpass: round(getFilters('qshift_b').lowpass) };
  const options = { first, filters, levels: 3 };
  expectSamePyramid(
    createPlan({ ...options, shape: [90] }).forward(noiseOf([90])),
    oracle(noiseOf([90]), options),
    1e-14,
  );
});
