import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { DualtreeError } from '../../../src/core/errors.js';
import { designNearSymmetric, listNearSymmetric } from '../../../src/design/fir/index.js';
import { maxError, noise, reference } from '../../support/numbers.js';
import { constraintError, gridAsymmetry } from './constraints.js';

const { freeDelay, fixedDelay, fixedDelayCounts } = reference('near-symmetric');

describe('a free delay', () => {
  it("gives Selesnick's Table 1", () => {
    const printed = [
      0.01572426325815, -0.05303980885284, -0.01627935203249, 0.41058417280995, 0.55011176730188, 0.15022838452622,
      -0.0530370133674, -0.00880453389945, 0.00348033483987, 0.00103178541613,
    ];
    const { lowpass, design } = designNearSymmetric({ taps: 10, moments: 3 });
    expect(
      maxError(
        lowpass,
        printed.map((tap) => tap * Math.SQRT2),
      ),
    ).toBeLessThan(1e-13);
    expect(Math.abs(design.delay - 3.75501792731415)).toBeLessThan(1e-13);
    expect(design).toMatchObject({ method: 'near-symmetric', taps: 10, moments: 3, flatness: 3 });
  });

  it.each(freeDelay.filter(({ taps }) => taps <= 20 || taps === 32))('matches the reference at $taps taps', (known) => {
    const bank = designNearSymmetric({ taps: known.taps });
    expect(bank.design).toMatchObject({ moments: known.vanishingMoments, flatness: known.flatness });
    expect(maxError(bank.lowpass, known.lowpass)).toBeLessThan(1e-9);
    expect(bank.design.asymmetry / known.asymmetry).toBeCloseTo(1, 4);
    expect(constraintError(bank)).toBeLessThan(1e-13);
  });

  it("gives Daubechies' filter when every freedom goes to moments", () => {
    const root = Math.sqrt(3);
    const db2 = [1 + root, 3 + root, 3 - root, 1 - root].map((tap) => tap / Math.sqrt(32));
    expect(maxError(designNearSymmetric({ taps: 4 }).lowpass, db2)).toBeLessThan(1e-14);
  });

  it.each([2, 3, 5, 6, 7])('meets its constraints at 14 taps with %i moments', (moments) => {
    const bank = designNearSymmetric({ taps: 14, moments });
    expect(bank.design).toMatchObject({ moments, flatness: 8 - moments });
    expect(bank.design.delay).toBeLessThan(6.5);
    expect(constraintError(bank)).toBeLessThan(1e-13);
    expect(bank.design.asymmetry / gridAsymmetry(bank)).toBeCloseTo(1, 5);
  });
});

/** Plain Newton on the taps from a random start: it shares nothing with the homotopy. */
function naiveRoot(taps, moments, delay, seed) {
  let h = Array.from(noise(taps, seed), (value, n) => value * Math.exp(-Math.abs(n - delay) / 2));
  const row = (entry) => h.map((_, n) => entry(n));
  const linear = [row(() => 1)];
  for (let k = 0; k < moments; k++) linear.push(row((n) => (-1) ** n * (n / taps - 0.5) ** k));
  for (let i = 0; i < taps / 2 - moments; i++) linear.push(row((n) => ((n - delay) / taps) ** (2 * i + 1)));
  for (let iteration = 0; iteration < 40; iteration++) {
    const jacobian = new Matrix(linear);
    for (let lag = 2; lag < taps; lag += 2) jacobian.addRow(row((n) => (h[n + lag] ?? 0) + (h[n - lag] ?? 0)));
    const values = jacobian.mmul(Matrix.columnVector(h)).to1DArray();
    const errors = values.map((value, i) => (i === 0 ? value - Math.SQRT2 : i < linear.length ? value : value / 2));
    const step = solve(jacobian, Matrix.columnVector(errors));
    h = h.map((tap, n) => tap - step.get(n, 0));
    if (step.norm() < 1e-11) return h;
  }
  return undefined;
}

describe('a given delay', () => {
  it.each([[0.5, 0], [1, 0], [1.75, 0], ...fixedDelayCounts])('of %d has %i solutions at 10 taps', (delay, count) => {
    const { solutions, complete } = listNearSymmetric({ taps: 10, moments: 3, delay });
    expect(complete).toBe(true);
    expect(solutions).toHaveLength(count);
    const known = fixedDelay.filter((entry) => entry.delay === delay);
    for (const [i, { lowpass, asymmetry }] of known.entries()) {
      expect(Math.min(...solutions.map((bank) => maxError(bank.lowpass, lowpass)))).toBeLessThan(1e-13);
      expect(solutions[i].design.asymmetry / asymmetry).toBeCloseTo(1, 4);
    }
  });

  it.each([
    [12, 2, 5.1],
    [14, 6, 5.7],
  ])('lists what random starts find, at %i taps with %i moments', (taps, moments, delay) => {
    const { solutions, complete } = listNearSymmetric({ taps, moments, delay });
    expect(complete).toBe(true);
    const roots = Array.from({ length: 300 }, (_, seed) => naiveRoot(taps, moments, delay, seed)).filter(Boolean);
    const matches = roots.map((root) => solutions.findIndex(({ lowpass }) => maxError(lowpass, root) < 1e-8));
    expect([...new Set(matches)].sort((a, b) => a - b)).toEqual(solutions.map((_, i) => i));
  });

  it('lists the reversed filters for the mirrored delay, at 24 taps', () => {
    const [early, late] = [10.3, 12.7].map((delay) => listNearSymmetric({ taps: 24, moments: 3, delay }));
    expect(early).toMatchObject({ complete: true, paths: 512, lostPaths: 0 });
    expect(early.solutions.length).toBeGreaterThan(50);
    expect(late.solutions).toHaveLength(early.solutions.length);
    for (const [i, bank] of early.solutions.entries()) {
      expect(constraintError(bank)).toBeLessThan(1e-13);
      expect(maxError(bank.lowpass.toReversed(), late.solutions[i].lowpass)).toBeLessThan(1e-10);
    }
  });

  it('does not vouch for a list with multiple roots', () => {
    const { solutions, complete, lostPaths } = listNearSymmetric({ taps: 10, moments: 1, delay: 4.5 });
    expect(complete).toBe(false);
    expect(lostPaths).toBeGreaterThan(0);
    // The symmetric orthonormal filters are those of two taps.
    expect(solutions.map(({ lowpass }) => lowpass.filter((tap) => Math.abs(tap) > 1e-14).length)).toEqual([
      2, 2, 2, 2, 2,
    ]);
  });

  it('designs the first of the list', () => {
    const options = { taps: 16, delay: 7.1 };
    expect(designNearSymmetric(options)).toEqual(listNearSymmetric(options).solutions[0]);
  });

  it('names requests that work when there is no solution', () => {
    let message = '';
    try {
      designNearSymmetric({ taps: 10, moments: 3, delay: 1.5 });
    } catch (error) {
      message = error.message;
    }
    const [verdict, advice] = message.split('These have one');
    expect(verdict).toContain('has no real solution');
    const named = [...advice.matchAll(/moments (\d+), delay (\d+(?:\.\d+)?)/g)];
    expect(named).toHaveLength(3);
    for (const [, moments, delay] of named) {
      const bank = designNearSymmetric({ taps: 10, moments: Number(moments), delay: Number(delay) });
      expect(constraintError(bank)).toBeLessThan(1e-13);
    }
  });
});

it.each([
  [designNearSymmetric, undefined, 'must be an object'],
  [designNearSymmetric, { taps: 11 }, 'even number from 4 to 32'],
  [designNearSymmetric, { taps: 34 }, 'from 4 to 32 with a free delay'],
  [designNearSymmetric, { taps: '10' }, 'not "10"'],
  [designNearSymmetric, { taps: 66, delay: 30 }, 'from 4 to 64'],
  [designNearSymmetric, { taps: 10, moments: 1 }, 'from 2 to 5'],
  [designNearSymmetric, { taps: 10, moments: 5, delay: 4 }, 'from 1 to 4'],
  [designNearSymmetric, { taps: 10, delay: 9.5 }, 'from 0 to 9'],
  [designNearSymmetric, { taps: 10, delay: Number.NaN }, 'from 0 to 9'],
  [designNearSymmetric, { taps: 10, flatness: 2 }, 'no option "flatness"'],
  [designNearSymmetric, { taps: 10, moment: 2 }, 'it is called moments'],
  [designNearSymmetric, { taps: 10, onProgress: 1 }, 'must be a function'],
  [listNearSymmetric, { taps: 10 }, 'needs a delay'],
  [listNearSymmetric, { taps: 26, delay: 12 }, 'from 4 to 24'],
])('refuses bad options: %#', (design, options, message) => {
  expect(() => design(options)).toThrow(DualtreeError);
  expect(() => design(options)).toThrow(message);
});
