import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { forAny, roundTripError } from '../support/properties.js';
import { adjointDefect, KINDS, noiseOf } from '../support/pyramids.js';

test('powers of two, whose tiles have gaps, invert and transpose beside axes of any length', () => {
  const length = fc.constantFrom(1, 1, 2, 3, 16, 128, 256, 512);
  const shapes = fc
    .array(length, { minLength: 2, maxLength: 3 })
    .filter((shape) => shape.reduce((a, b) => a * Math.max(b, 6)) < 70_000);
  forAny(shapes, 3, 120, (options, input) => {
    expect(roundTripError(options, input)).toBeLessThan(1e-12);
    expect(adjointDefect(options, input)).toBeLessThan(1e-14);
  });
});

describe.each(KINDS)('$transform with $filters', (bank) => {
  const MANY_TILES = [[40_001], [301, 1030], [2500, 37], [3, 5003], [9001, 1], [45, 66, 71], [700, 3, 6], [2, 650, 50]];
  test.each(MANY_TILES.map((shape) => ({ shape })))('$shape, of many tiles, inverts and transposes', ({ shape }) => {
    const input = noiseOf(shape);
    for (const boundary of ['symmetric', 'periodic']) {
      const options = { ...bank, boundary, padding: 'both', shape, levels: 3 };
      expect(roundTripError(options, input)).toBeLessThan(1e-12);
      expect(roundTripError({ ...options, precision: 'float32' }, input)).toBeLessThan(4e-6);
      expect(adjointDefect(options, input)).toBeLessThan(1e-14);
    }
  });
});
