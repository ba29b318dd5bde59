import { describe, expect, test } from 'vitest';
import { describeFilters, toFilterFile } from '../../src/design/index.js';
import { firFilters } from '../../src/filters/fir-filters.js';
import { resolveBank } from '../../src/filters/resolve.js';
import { createPlan, dwt, getFilters, idwt } from '../../src/index.js';
import { maxError, reference } from '../support/numbers.js';

const { signal, cases } = reference('pywt-names');
const wave = (length, rate) => Float64Array.from({ length }, (_, n) => Math.sin(rate * n * n + 1));
const dot = (a, b) => a.reduce((total, value, n) => total + value * b[n], 0);
const arraysOf = ({ lowpass, highpasses }) => [lowpass, ...highpasses.flat()].map(({ data }) => data);

test('PyWavelets has 106 discrete names', () => expect(Object.keys(cases)).toHaveLength(106));

test.each(Object.entries(cases))('%s splits and merges as in PyWavelets', (filters, { taps, low, high, merged }) => {
  const options = { filters, levels: 1, boundary: 'periodic' };
  expect(
    maxError(
      arraysOf(dwt(signal, options)).flatMap((band) => [...band]),
      [...low, ...high],
    ),
  ).toBeLessThan(1e-9);
  const pyramid = dwt(new Float64Array(6), options);
  pyramid.lowpass.data.set(signal.slice(0, 3));
  pyramid.highpasses[0][0].data.set(signal.slice(3, 6));
  expect(maxError(idwt(pyramid).data, merged)).toBeLessThan(1e-9);
  expect(dwt(signal, { filters, levels: 1 }).lowpass.shape).toEqual([Math.floor((signal.length + taps - 1) / 2)]);
});

test.each(Object.keys(cases).filter((name) => name !== 'dmey'))('%s reconstructs to rounding', (filters) => {
  const x = wave(301, 0.7);
  expect(maxError(idwt(dwt(x, { filters, levels: 4 })).data, x)).toBeLessThan(2e-14);
  expect(maxError(idwt(dwt(x, { filters, levels: 4, precision: 'float32' })).data, x)).toBeLessThan(5e-6);
});

test.each(['bior3.5', 'rbio4.4'])('the adjoint of %s is its transpose, and not its inverse', (filters) => {
  for (const boundary of ['symmetric', 'periodic', 'smooth'])
    for (const shape of [[2], [37], [9, 14]]) {
      const plan = createPlan({ transform: 'dwt', filters, boundary, shape, levels: 2 });
      const x = { data: wave(shape[0] * (shape[1] ?? 1), 0.7), shape };
      const [image, other] = [plan.forward(x), plan.forward(x)];
      for (const band of arraysOf(other)) band.set(wave(band.length, 0.3));
      const paired = arraysOf(image).reduce((total, band, i) => total + dot(band, arraysOf(other)[i]), 0);
      expect(dot(x.data, plan.adjoint(other).data)).toBeCloseTo(paired, 10);
    }
});

test.each(['bior4.4', 'rbio4.4'])('the lifting steps of %s equal its plain taps', (name) => {
  // The last bit of one tap spoils the symmetry that lifting needs.
  const nudged = (taps) => taps.map((tap, n) => (n === 2 ? tap * (1 + 4e-16) : tap));
  const bank = getFilters(name);
  const plain = { ...bank, analysis: nudged(bank.analysis), synthesis: nudged(bank.synthesis) };
  for (const boundary of ['symmetric', 'periodic', 'zero'])
    for (const shape of [[1], [2], [5], [5001], [19, 70]]) {
      const x = { data: wave(shape[0] * (shape[1] ?? 1), 0.7), shape };
      const [lifted, filtered] = [bank, plain].map((filters) => dwt(x, { filters, boundary, levels: 2 }));
      for (const [i, band] of arraysOf(lifted).entries())
        expect(maxError(band, arraysOf(filtered)[i])).toBeLessThan(2e-14);
      expect(maxError(idwt(lifted).data, x.data)).toBeLessThan(2e-14);
    }
});

test('the properties of long and approximate banks claim only what holds', () => {
  const lowpass = (name) => describeFilters(name).lowpasses[0];
  expect(['db38', 'coif17', 'sym20', 'dmey'].map((name) => lowpass(name).vanishingMoments)).toEqual([38, 34, 20, 0]);
  // A symlet has the magnitude of Daubechies' filter, and so its smoothness.
  expect(lowpass('sym19').sobolev).toBeCloseTo(lowpass('db19').sobolev, 4);
  expect(lowpass('db38')).not.toHaveProperty('sobolev');
  expect(lowpass('db38').zeros).toEqual([{ re: -1, im: 0, multiplicity: 38 }]);
  // The B-spline of order 2 has the exponent 3/2.
  expect(describeFilters('bior2.4').lowpasses).toMatchObject([
    { role: 'analysis', taps: 9, vanishingMoments: 4, asymmetry: 0 },
    { role: 'synthesis', taps: 3, vanishingMoments: 2, sobolev: expect.closeTo(1.5, 9) },
  ]);
});

describe("a user's biorthogonal bank", () => {
  const bankOf = (analysis, synthesis) => ({ kind: 'biorthogonal-dwt', analysis, synthesis });
  const unpadded = (taps) => taps.filter((tap) => tap !== 0);

  test.each(Object.keys(cases).filter((name) => /^(bior|rbio)/.test(name)))('is padded as %s is', (name) => {
    const { analysis, synthesis } = getFilters(name);
    expect(resolveBank(bankOf(unpadded(analysis), unpadded(synthesis)))).toEqual(bankOf(analysis, synthesis));
  });

  test('need not be symmetric', () => {
    const [[analysis], [synthesis]] = Object.values(firFilters(getFilters('db3')));
    const x = wave(40, 0.7);
    const same = dwt(x, { filters: bankOf(analysis, synthesis) });
    expect(maxError(same.lowpass.data, dwt(x, { filters: 'db3' }).lowpass.data)).toBeLessThan(1e-14);
    // Haar's synthesis filter, with one lifting step on the other side.
    const lopsided = [1, 1, 0.25, -0.25].map((tap) => tap * Math.SQRT1_2);
    const filters = bankOf(lopsided, getFilters('haar').lowpass);
    for (const boundary of ['symmetric', 'periodic'])
      expect(maxError(idwt(dwt(x, { filters, boundary })).data, x)).toBeLessThan(1e-14);
  });

  test('is refused with the cause', () => {
    const { analysis, synthesis } = getFilters('legall');
    expect(() => resolveBank(bankOf(analysis, synthesis))).toThrow(
      /analysis taps sum to 1.*Multiply them by sqrt\(2\)/,
    );
    const mixed = bankOf(getFilters('bior2.2').analysis, getFilters('bior4.4').synthesis);
    expect(() => resolveBank(mixed)).toThrow(/not biorthogonal.*halfband/);
  });

  test('is the only kind that needs format 2', () => {
    expect(['bior2.2', 'sym4', 'legall'].map((name) => toFilterFile(name).format)).toEqual([2, 1, 1]);
    expect(() => resolveBank({ ...toFilterFile('bior2.2'), format: 3 })).toThrow(/upgrade/);
  });
});
