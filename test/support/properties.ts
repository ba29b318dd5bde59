import fc from 'fast-check';
import { expect } from 'vitest';
import { createPlan } from '../../src/index.js';
import { maxError } from './numbers.js';
import { anyBank, anyEdges, noiseOf, peak, spoilScratch } from './pyramids.js';

export function forAny(shapes, maxLevels, numRuns, check) {
  const levels = fc.integer({ min: 1, max: maxLevels });
  const property = fc.property(anyBank, anyEdges, shapes, levels, (bank, edges, shape, levels) => {
    spoilScratch();
    check({ ...bank, ...edges, shape, levels }, noiseOf(shape, levels));
  });
  fc.assert(property, { seed: 7, numRuns });
}

export function roundTripError(options, input) {
  const plan = createPlan(options);
  const output = plan.inverse(plan.forward(input));
  expect(output.shape).toEqual(input.shape);
  return maxError(output.data, input.data) / peak(input.data);
}
