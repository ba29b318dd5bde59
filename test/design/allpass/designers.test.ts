import { describe, expect, test } from 'vitest';
import { DualtreeError } from '../../../src/core/errors.js';
import { chebyshevStart, levelRipples } from '../../../src/design/allpass/equiripple-zeros.js';
import { hannaRemez } from '../../../src/design/allpass/hanna-remez.js';
import { designHilbertPair } from '../../../src/design/allpass/hilbert-pair.js';
import { designHssMaxflat, monotoneDelays } from '../../../src/design/allpass/hss-maxflat.js';
import { designWssEquiripple } from '../../../src/design/allpass/wss-equiripple.js';
import { designWssMaxflat } from '../../../src/design/allpass/wss-maxflat.js';
import { allpassPhase, magnitudeDifference } from '../../../src/filters/properties/allpass-phase.js';
import { resolveBank } from '../../../src/filters/resolve.js';
import { maxError, reference } from '../../support/numbers.js';
import { angle, impulseResponse, responses } from './oracle.js';

const known = reference('allpass');
const range = (from, to, step = 1) =>
  Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, i) => from + i * step);
const relativeError = (actual, expected) =>
  maxError(
    actual.map((value, i) => value / expected[i]),
    expected.map(() => 1),
  );

function expectMatch(bank, design) {
  expect(relativeError(bank.a, design.a)).toBeLessThan(1e-12);
  expect(maxError(bank.poles.flat(), (design.poles ?? design.beta.map((beta) => [0, beta])).flat())).toBeLessThan(
    1e-12,
  );
  const magnitude = known.frequenciesOverPi.map((f) => Math.abs(Math.cos(allpassPhase(bank, f * Math.PI))));
  expect(maxError(magnitude, design.magnitude)).toBeLessThan(1e-12);
}

describe('the 60-digit reference designs', () => {
  test.each(known.wssMaxflat.designs)('maximally flat WSS of order $N', (design) => {
    expectMatch(designWssMaxflat({ order: design.N }), design);
  });

  test.each(known.wssEquiripple.designs)('equiripple WSS of order $N with $K moments', (design) => {
    expectMatch(
      designWssEquiripple({ order: design.N, moments: design.K, passband: design.passbandEdgeOverPi }),
      design,
    );
  });

  test.each(known.hssMaxflat.designs)('HSS of order $N2 with delay $K', (design) => {
    expectMatch(designHssMaxflat({ order: design.N2, delay: design.K }), design);
  });

  test.each(known.hilbertPairs.pairs)('the search finds the partner for N1 = $N1', (pair) => {
    const { wss, hss } = designHilbertPair({ order: pair.N1 });
    expect([wss.a.length - 1, hss.a.length - 1, hss.delay]).toEqual([2 * pair.N1, pair.N2, pair.K]);
    expect(Math.abs(magnitudeDifference(wss, hss) - pair.maxMagnitudeDifference)).toBeLessThan(1e-12);
  });
});

describe.each([
  ['WSS 2', designWssMaxflat({ order: 2 }), 2],
  ['WSS 4', designWssMaxflat({ order: 4 }), 4],
  ['WSS 6', designWssMaxflat({ order: 6 }), 6],
  ['equiripple 6, 0', designWssEquiripple({ order: 6, moments: 0, passband: 0.4 }), 0],
  ['equiripple 8, 4', designWssEquiripple({ order: 8, moments: 4, passband: 0.4 }), 4],
  ['HSS 1, 2', designHssMaxflat({ order: 1, delay: 2 }), 3],
  ['HSS 2, 3', designHssMaxflat({ order: 2, delay: 3 }), 5],
  ['HSS 3, 2', designHssMaxflat({ order: 3, delay: 2 }), 7],
])('the defining properties of %s', (_, bank, moments) => {
  const [h, g] = [impulseResponse(bank, 'lowpass'), impulseResponse(bank, 'highpass')];

  test('the impulse responses are symmetric', () => {
    const times = range(1, 24);
    const mirror = bank.kind === 'wss' ? [(n) => h(-n), (n) => g(2 - n)] : [(n) => h(1 - n), (n) => -g(1 - n)];
    expect(h(0)).toBeGreaterThan(0.5);
    expect(maxError(times.map(h), times.map(mirror[0]))).toBeLessThan(1e-14);
    expect(maxError(times.map(g), times.map(mirror[1]))).toBeLessThan(1e-14);
  });

  test('the lowpass is power complementary to its alias and to the highpass', () => {
    const power = (omega, band) => Math.hypot(...responses(bank, omega)[band]) ** 2;
    for (const omega of range(0, 3.1, 0.1)) {
      expect(power(omega, 'lowpass') + power(omega + Math.PI, 'lowpass')).toBeCloseTo(2, 12);
      expect(power(omega, 'lowpass') + power(omega, 'highpass')).toBeCloseTo(2, 12);
    }
  });

  test('the highpass rises from DC with the power of its vanishing moments', () => {
    const gain = (omega) => Math.hypot(...responses(bank, omega).highpass);
    expect(Math.log2(gain(0.08) / gain(0.04))).toBeCloseTo(moments, 0.5);
  });
});

describe('equiripple', () => {
  test.each([
    [4, 0, 0.3],
    [10, 4, 0.42],
    [16, 0, 0.45],
    [18, 6, 0.47],
    [26, 12, 0.48],
    [32, 0, 0.49],
  ])(
    'order %i with %i moments to %f pi has ripples of equal height and alternating sign',
    (order, moments, passband) => {
      const bank = designWssEquiripple({ order, moments, passband });
      const error = range(0, 40000).map((i) => Math.tan(allpassPhase(bank, passband * Math.PI * (1 - i / 40000)) / 2));
      const size = error.map(Math.abs);
      const peaks = error.filter(
        (_, i) => size[i] > size[0] / 2 && size[i] >= (size[i - 1] ?? 0) && size[i] > (size[i + 1] ?? 0),
      );
      const lobes = peaks.filter((peak, i) => Math.sign(peak) !== Math.sign(peaks[i - 1] ?? 0));
      expect(lobes).toHaveLength((order - moments) / 2 + 1);
      expect(
        relativeError(
          lobes.map(Math.abs),
          lobes.map(() => size[0]),
        ),
      ).toBeLessThan(1e-4);
    },
  );

  test("Hanna's eigenproblem and Newton's iteration agree, each from its own start", () => {
    for (const order of range(2, 16, 2))
      for (const moments of range(0, order - 2, 2))
        for (const passband of [0.3, 0.35, 0.4, 0.45]) {
          const options = { order, moments, passband };
          const [hanna, newton] = [hannaRemez(options), levelRipples(chebyshevStart(options), options)];
          // The eigenproblem's cosine sums lose a digit for every two orders.
          const tolerance = 10 ** (order / 2 - 14);
          expect(Math.abs(hanna.ripple / newton.ripple - 1)).toBeLessThan(tolerance);
          expect(maxError(hanna.zeros, newton.zeros)).toBeLessThan(tolerance);
          expect(relativeError(hanna.a, designWssEquiripple(options).a.slice(0, order / 2 + 1))).toBeLessThan(
            tolerance,
          );
        }
  });

  test('every order and number of moments converges at both ends of the range, to a valid bank', () => {
    for (const order of range(2, 32, 2))
      for (const moments of range(0, order, 2))
        for (const passband of [0.01, 0.49])
          expect(resolveBank(designWssEquiripple({ order, moments, passband })).poles).toHaveLength(order / 2);
  });

  test('with all its moments it is the maximally flat bank', () => {
    expect(designWssEquiripple({ order: 8, moments: 8, passband: 0.4 }).poles).toEqual(
      designWssMaxflat({ order: 8 }).poles,
    );
  });
});

test('the poles of every maximally flat design give the response of its coefficients', () => {
  const banks = [
    ...range(2, 32, 2).map((order) => designWssMaxflat({ order })),
    ...range(1, 12).flatMap((order) => monotoneDelays(order).map((delay) => designHssMaxflat({ order, delay }))),
  ];
  const grid = range(0, 3.1, 0.1);
  for (const bank of banks) {
    const fromPoles = grid.map((omega) => Math.cos(allpassPhase(resolveBank(bank), omega)));
    expect(
      maxError(
        fromPoles,
        grid.map((omega) => Math.cos(angle(bank, omega))),
      ),
    ).toBeLessThan(1e-9);
  }
});

test('an HSS delay is accepted exactly when the magnitude is monotone', () => {
  for (const order of range(1, 6))
    for (const delay of range(0, 2 * order)) {
      const a = [1];
      for (let n = 1; n <= order; n++)
        a.push((((a[n - 1] * (order - n + 1)) / n) * (order - n - delay / 2 + 0.75)) / (n + delay / 2 + 0.25));
      const magnitude = range(0, 3.14, 0.01).map((omega) =>
        Math.abs(Math.cos(angle({ kind: 'hss', a, delay }, omega))),
      );
      const design = expect(() => designHssMaxflat({ order, delay }));
      if (magnitude.every((value, i) => i === 0 || value < magnitude[i - 1] + 1e-12)) design.not.toThrow();
      else design.toThrow(/bump/);
    }
});

test.each([
  [designWssMaxflat, { order: 5 }, 'order must be an even number from 2 to 32, not 5'],
  [designWssMaxflat, { order: 34 }, '2 to 32'],
  [designWssMaxflat, undefined, 'not undefined'],
  [designWssEquiripple, { order: 6, moments: 3, passband: 0.4 }, 'moments must be an even number from 0 to 6'],
  [designWssEquiripple, { order: 6, moments: 2, passband: 0.5 }, '0.01 to 0.49, not 0.5'],
  [designWssEquiripple, { order: 6, moments: 2, passband: Number.NaN }, '0.01 to 0.49'],
  [designHssMaxflat, { order: 13, delay: 2 }, '1 to 12'],
  [designHssMaxflat, { order: 2, delay: 1 }, 'one of 0, 3, 4'],
  [designHssMaxflat, { order: 2, delay: -1 }, 'one of 0, 3, 4'],
  [designHilbertPair, { order: 9 }, '1 to 8'],
])('impossible parameters get the valid range (%#)', (design, options, message) => {
  expect(() => design(options)).toThrow(DualtreeError);
  expect(() => design(options)).toThrow(message);
});
