import { describe, expect, it } from 'vitest';
import { DualtreeError } from '../../../src/core/errors.js';
import { aliasing } from '../../../src/design/fir/aliasing.js';
import { designQshiftFlat } from '../../../src/design/fir/index.js';
import { maxError, reference } from '../../support/numbers.js';
import { constraintError, gridAsymmetry } from './constraints.js';

const { designs, noRealSolution } = reference('qshift-flat');

function attempt(moments, flatness) {
  try {
    return designQshiftFlat({ moments, flatness });
  } catch (error) {
    expect(error).toBeInstanceOf(DualtreeError);
    return error.message;
  }
}

describe('given moments and flatness', () => {
  it.each(designs.filter((known) => known.leastError))('designs ($vanishingMoments, $flatness): $source', (known) => {
    const { vanishingMoments: moments, flatness, taps, delay } = known;
    const bank = designQshiftFlat({ moments, flatness });
    expect(bank.design).toMatchObject({ method: 'qshift-flat', taps, moments, flatness, delay });
    // The reference gives its error to six digits.
    expect(Number(bank.design.maxError.toPrecision(6))).toBeLessThanOrEqual(known.maxError);
    expect(bank.design.maxError / gridAsymmetry(bank)).toBeCloseTo(1, 4);
    expect(maxError(bank.lowpass, known.lowpass)).toBeLessThan(moments > 9 ? 1e-10 : 1e-14);
    expect(constraintError(bank)).toBeLessThan(1e-13);
  });

  it('solves every pair up to 20 taps that has a solution', () => {
    const unsolved = [];
    for (let half = 2; half <= 10; half++) {
      for (let moments = 1; moments < half; moments++) {
        const bank = attempt(moments, half - moments);
        if (typeof bank === 'string') unsolved.push([moments, half - moments]);
        else expect(constraintError(bank)).toBeLessThan(1e-13);
      }
    }
    expect(unsolved).toEqual(noRealSolution.filter(([k, l]) => k + l <= 10));
  });

  it('meets its constraints at 44 taps', () => {
    expect(constraintError(designQshiftFlat({ moments: 13, flatness: 9 }))).toBeLessThan(1e-13);
  });

  it.each(noRealSolution)('says that (%i, %i) has no solution, and names pairs that have', (moments, flatness) => {
    const [verdict, advice] = attempt(moments, flatness).split('These have one');
    expect(verdict).toContain('has no real solution');
    const named = [...advice.matchAll(/moments (\d+), flatness (\d+)/g)];
    expect(named).toHaveLength(3);
    for (const [, k, l] of named) expect(constraintError(attempt(Number(k), Number(l)))).toBeLessThan(1e-13);
  });

  it('takes any two of the three sizes, or all three', () => {
    const bank = designQshiftFlat({ moments: 2, flatness: 5 });
    expect(designQshiftFlat({ taps: 14, moments: 2 })).toEqual(bank);
    expect(designQshiftFlat({ taps: 14, flatness: 5 })).toEqual(bank);
    expect(designQshiftFlat({ taps: 14, moments: 2, flatness: 5 })).toEqual(bank);
    expect(JSON.parse(JSON.stringify(bank))).toEqual(bank);
  });
});

describe('given taps alone', () => {
  it.each([
    [4, 1, 1],
    [10, 4, 1],
    [14, 3, 4],
    [18, 4, 5],
    [22, 5, 6],
  ])('chooses for %i taps the pair (%i, %i)', (taps, moments, flatness) => {
    expect(designQshiftFlat({ taps })).toEqual(designQshiftFlat({ moments, flatness }));
  });

  it('measures aliasing as the reference does', () => {
    for (const known of designs) {
      const measured = [2, 3, 4, 5].map((level) => aliasing(Float64Array.from(known.lowpass), level));
      expect(maxError(measured, known.aliasing.slice(0, 4))).toBeLessThan(0.0051);
    }
  });

  it('reports progress that only rises, to 1', () => {
    const fractions = [];
    designQshiftFlat({ taps: 18, onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions.length).toBeGreaterThan(7);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
  });
});

it.each([
  [{}, 'needs taps, or both moments and flatness'],
  [{ moments: 3 }, 'needs taps, or both moments and flatness'],
  [{ taps: 15 }, 'even number from 4 to 64'],
  [{ taps: 66 }, 'even number from 4 to 64'],
  [{ moments: 0, flatness: 4 }, 'from 1 to 31'],
  [{ moments: 20, flatness: 13 }, 'from 1 to 12'],
  [{ taps: 14, moments: 7 }, 'from 1 to 6'],
  [{ taps: 16, moments: 3, flatness: 4 }, 'which is 14, not 16'],
  [{ taps: 14, delay: 6 }, 'no option "delay"'],
  [{ taps: 14, flatnes: 4 }, 'it is called flatness'],
])('refuses %j', (options, message) => {
  expect(() => designQshiftFlat(options)).toThrow(DualtreeError);
  expect(() => designQshiftFlat(options)).toThrow(message);
});
