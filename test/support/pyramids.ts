import fc from 'fast-check';
import { expect } from 'vitest';
import { machineFor } from '../../src/engine/machine.js';
import { filterNames } from '../../src/filters/catalog.js';
import { createPlan } from '../../src/transform/plan.js';
import { dot, maxError, noise } from './numbers.js';

export const arraysOf = ({ lowpass, highpasses }) => [lowpass, ...highpasses.flat()];

export const noiseOf = (shape, seed = 1) => ({
  data: noise(
    shape.reduce((a, b) => a * b),
    seed,
  ),
  shape,
});

export const peak = (data) => data.reduce((max, value) => Math.max(max, Math.abs(value)), 0);

/** Same shapes, and values within `tolerance` of the largest expected one, or of 1. */
export function expectSamePyramid(actual, expected, tolerance) {
  const [ours, theirs] = [arraysOf(actual), arraysOf(expected)];
  expect(ours.map(({ shape }) => shape)).toEqual(theirs.map(({ shape }) => shape));
  const scale = Math.max(1, ...theirs.map(({ data }) => peak(data)));
  expect(Math.max(...ours.map(({ data }, i) => maxError(data, theirs[i].data))) / scale).toBeLessThan(tolerance);
}

/** |<Ax, y> - <x, A'y>|, against the product of the norms. */
export function adjointDefect(options, x) {
  const plan = createPlan(options);
  const y = plan.createPyramid();
  for (const [i, { data }] of arraysOf(y).entries()) data.set(noise(data.length, 100 + i));
  const inner = (a, b) => arraysOf(a).reduce((sum, { data }, i) => sum + dot(data, arraysOf(b)[i].data), 0);
  const ax = plan.forward(x);
  const dirty = { data: new y.lowpass.data.constructor(x.data.length).fill(9), shape: x.shape };
  return Math.abs(inner(ax, y) - dot(x.data, plan.adjoint(y, dirty).data)) / Math.sqrt(inner(ax, ax) * inner(y, y));
}

/** Nothing may depend on what an earlier call left in the scratch. */
export function spoilScratch() {
  for (const precision of ['float64', 'float32']) machineFor(precision).samples.fill(Number.NaN);
}

const named = (pattern) => fc.constantFrom(...filterNames().filter((name) => pattern.test(name)));

/** Every catalog bank that is exact, with a transform that takes it. */
export const anyBank = fc.oneof(
  fc.record({
    transform: fc.constant('dtcwt'),
    filters: named(/^(qshift_(?!32)|qflat)/),
    first: named(/^(near_sym|antonini|legall)/),
  }),
  fc.record({ transform: fc.constant('dtcwt'), filters: named(/^hilbert/) }),
  fc.record({ transform: fc.constant('dwt'), filters: named(/^(haar|db\d$|flatdelay|sym[48]|coif2|bior[14]|rbio2)/) }),
  fc.record({ transform: fc.constant('dwt'), filters: named(/^[wh]ss/) }),
);

export const anyEdges = fc.record({
  boundary: fc.constantFrom('symmetric', 'periodic'),
  padding: fc.constantFrom('end', 'both'),
});

export const anyShape = (...longest) =>
  fc.oneof(
    ...longest.map((max, axes) => fc.array(fc.integer({ min: 1, max }), { minLength: axes + 1, maxLength: axes + 1 })),
  );

/** One bank for each kind of stage. */
export const KINDS = [
  { transform: 'dtcwt', filters: 'qshift_b' },
  { transform: 'dtcwt', filters: 'hilbert4' },
  { transform: 'dwt', filters: 'db4' },
  { transform: 'dwt', filters: 'wss6' },
  { transform: 'dwt', filters: 'hss5' },
];
