import { expect, test } from 'vitest';
import { designHssMaxflat } from '../../../src/design/allpass/hss-maxflat.js';
import { designWssEquiripple } from '../../../src/design/allpass/wss-equiripple.js';
import { designWssMaxflat } from '../../../src/design/allpass/wss-maxflat.js';
import { filterNames, getFilters } from '../../../src/filters/catalog.js';
import { filterCurves } from '../../../src/filters/properties/curves.js';
import { describeFilters } from '../../../src/filters/properties/describe.js';
import { maxError, reference } from '../../support/numbers.js';

const lowpassOf = (filters) => describeFilters(filters).lowpasses[0];
const flat = reference('qshift-flat');

test.each([
  ['haar', [1]],
  ['db10', [10]],
  ['antonini', [4, 4]],
  ['near_sym_21', [2, 2]],
  ['qshift_06', [1]],
  ['qshift_b', [0]],
  ['hilbert7', [14, 15]],
  [designWssMaxflat({ order: 32 }), [32]],
  [designHssMaxflat({ order: 12, delay: 24 }), [25]],
  [{ ...designWssEquiripple({ order: 12, moments: 6, passband: 0.45 }), design: undefined }, [6]],
  [designWssEquiripple({ order: 32, moments: 4, passband: 0.1 }), [4]],
  [{ ...getFilters('wss4'), design: { method: 'boast', moments: 8 } }, [4]],
])('vanishing moments are counted, and are one multiple zero (%#)', (filters, moments) => {
  const { lowpasses } = describeFilters(filters);
  expect(lowpasses.map(({ vanishingMoments }) => vanishingMoments)).toEqual(moments);
  if (moments[0] > 0) expect(lowpasses[0].zeros[0]).toEqual({ re: -1, im: 0, multiplicity: moments[0] });
});

test.each([
  ...filterNames().filter((name) => !/^(hilbert|db|sym\d|coif|rbio)/.test(name)),
  ...[
    'db2',
    'db3',
    'db4',
    'db5',
    'db6',
    'db7',
    'db8',
    'db9',
    'db10',
    'db19',
    'sym8',
    'sym20',
    'coif1',
    'coif9',
    'rbio3.9',
  ],
  'hilbert2',
  designWssEquiripple({ order: 32, moments: 0, passband: 0.45 }),
])('the zeros and poles give back the magnitude (%#)', (filters) => {
  const { frequency, trees } = filterCurves(filters, { intervals: 16 });
  const summary = describeFilters(filters);
  expect(JSON.parse(JSON.stringify(summary))).toEqual(summary);
  for (const [i, { zeros, poles }] of summary.lowpasses.entries()) {
    const product = (roots, w) =>
      roots.reduce(
        (p, { re, im, multiplicity }) => p * Math.hypot(Math.cos(w) - re, Math.sin(w) - im) ** multiplicity,
        1,
      );
    const gains = frequency.map((f) => product(zeros, f * Math.PI) / product(poles, f * Math.PI));
    expect(
      maxError(
        gains.map((gain) => gain / gains[0]),
        trees[i].lowpass.magnitude,
      ),
    ).toBeLessThan(1e-6);
  }
});

test('Sobolev exponents are the published ones', () => {
  // The B-splines' are exact; Daubechies' are Eirola's and Villemoes's.
  const published = { haar: 0.5, db2: 1, db3: 1.415, db4: 1.776, db5: 2.097, db10: 3.403 };
  for (const [name, exponent] of Object.entries(published)) expect(lowpassOf(name).sobolev).toBeCloseTo(exponent, 3);
  expect(describeFilters('legall').lowpasses[1].sobolev).toBeCloseTo(1.5, 9);
  expect(lowpassOf(reference('near-symmetric').freeDelay[0].lowpass).sobolev).toBeCloseTo(1.465172, 6);
});

test.each(reference('near-symmetric').freeDelay)(
  'delay and asymmetry of the $taps-tap nearly symmetric filter',
  (design) => {
    const { delay, asymmetry, vanishingMoments } = lowpassOf(design.lowpass);
    expect(delay).toBeCloseTo(design.delay, 11);
    expect(asymmetry).toBeCloseTo(design.asymmetry, 5);
    expect(vanishingMoments).toBe(design.vanishingMoments);
  },
);

test.each(flat.designs)(
  'half-sample delay error of the flat filter ($vanishingMoments, $flatness), either way round',
  (design) => {
    for (const taps of [design.lowpass, design.lowpass.toReversed()])
      expect(describeFilters(taps).dualTree.halfSampleError).toBeCloseTo(design.maxError, 5);
  },
);

test("stopband energy and leakage of Kingsbury's filters", () => {
  for (const { name, stopband } of flat.kingsbury) expect(lowpassOf(name).stopbandEnergyDb).toBeCloseTo(stopband, 1);
  // These two have all but reached their limit wavelet by level 6, the reference's last.
  for (const { name, leakage } of flat.kingsbury.filter(({ name }) => /[bc]$/.test(name)))
    expect(Math.abs(describeFilters(name).dualTree.leakageDb - leakage.at(-1))).toBeLessThan(0.2);
});

test.each(reference('allpass').wssEquiripple.designs)(
  'ripple and attenuation at order $N with $K moments',
  (design) => {
    const { ripple } = lowpassOf(
      designWssEquiripple({ order: design.N, moments: design.K, passband: design.passbandEdgeOverPi }),
    );
    expect(Math.abs(ripple.delta - design.delta)).toBeLessThan(1e-14);
    expect(ripple.stopbandAttenuationDb).toBeCloseTo(design.stopbandAttenuationDb, 2);
    expect(10 ** (-ripple.passbandRippleDb / 10) + 10 ** (-ripple.stopbandAttenuationDb / 10)).toBeCloseTo(1, 12);
  },
);

test('a Hilbert pair has its radii and its mismatch, and a single tree no dual-tree figures', () => {
  const { lowpasses, dualTree } = describeFilters('hilbert4');
  expect(lowpasses.map(({ poleRadius }) => poleRadius.toFixed(4))).toEqual(['0.7417', '0.5440']);
  expect(dualTree.halfSampleError / Math.SQRT2).toBeCloseTo(
    reference('allpass').hilbertPairs.pairs[3].maxMagnitudeDifference,
    12,
  );
  expect(describeFilters('wss4').dualTree).toBeUndefined();
});

test('zeros at the ends of the taps only delay the filter', () => {
  const [plain, padded] = [lowpassOf('db3'), lowpassOf([0, 0, ...getFilters('db3').lowpass, 0, 0])];
  expect(padded).toMatchObject({
    zeros: plain.zeros,
    sobolev: plain.sobolev,
    delay: expect.closeTo(plain.delay + 2, 12),
  });
});

test.each(['db2', 'db6', 'db10', 'qshift_b', 'flatdelay10'])(
  'the asymmetry of %s is the peak on a fine grid',
  (name) => {
    const { delay, asymmetry } = lowpassOf(name);
    const at = (w) => getFilters(name).lowpass.reduce((sum, tap, n) => sum + tap * Math.sin((n - delay) * w), 0);
    const grid = Array.from({ length: 8001 }, (_, i) => 2 * Math.abs(at((Math.PI * i) / 8000)));
    expect(asymmetry).toBeCloseTo(Math.max(...grid), 5);
  },
);
