import { expect, test } from 'vitest';
import { DualtreeError } from '../../src/core/errors.js';
import { filterNames, getFilters, isApproximate } from '../../src/filters/catalog.js';
import { bankDefect, resolveBank } from '../../src/filters/resolve.js';
import { reference } from '../support/numbers.js';

const series = (prefix, from, to, step = 1) =>
  Array.from({ length: (to - from) / step + 1 }, (_, i) => prefix + (from + i * step));

test('the catalog has the promised names', () => {
  const promised = [
    ...'near_sym_a near_sym_b antonini legall near_sym_21 flatdelay10 qflat14 qflat18 qflat22 qflat36'.split(' '),
    ...['06', 'a', 'b', 'c', 'd', '32'].map((suffix) => `qshift_${suffix}`),
    ...Object.keys(reference('pywt-names').cases),
    ...series('wss', 2, 16, 2),
    ...series('hss', 1, 8),
    ...series('hilbert', 1, 8),
  ];
  expect(filterNames().sort()).toEqual(promised.sort());
});

test("Kingsbury's filters are as published", () => {
  const { first, qshift } = reference('kingsbury-filters');
  for (const [name, pair] of Object.entries(first)) expect(getFilters(name)).toMatchObject(pair);
  for (const [name, lowpass] of Object.entries(qshift)) expect(getFilters(name).lowpass).toEqual(lowpass);
});

test.each(filterNames())("%s passes the checks on a user's bank, and reconstructs", (name) => {
  const bank = getFilters(name);
  expect(bank.name).toBe(name);
  expect(resolveBank(structuredClone(bank))).toEqual(bank);
  expect(bankDefect(bank)).toBeLessThan({ qshift_32: 1.6e-9, dmey: 2.3e-3 }[name] ?? 5e-15);
  expect(isApproximate(bank)).toBe(bankDefect(bank) > 5e-15);
});

test('a bank is made once, and cannot be changed at any depth', () => {
  expect(getFilters('hilbert2')).toBe(getFilters('hilbert2'));
  expect(() => getFilters('hilbert2').hss.poles[0].fill(0)).toThrow(TypeError);
  filterNames().length = 0;
  expect(filterNames()).toContain('haar');
});

test.each([
  ['qshift_z', /"qshift_z".*Nearest: qshift_a, qshift_b/],
  ['DB4', /Nearest: db4\./],
  ['wss5', /Nearest: .*wss4, wss6/],
  ['db39', /runs from db1 to db38/],
  ['sym', /runs from sym2 to sym20/],
  ['Daubechies4', /Nearest: db4\./],
  ['coiflet3', /Nearest: coif3\./],
  ['bior44', /Nearest: bior4\.4\./],
  ['bior4.5', /Nearest: .*bior4\.4/],
  ['rbio4', /Nearest: rbio4\.4\./],
  ['bior', /runs from bior1\.1 to bior6\.8/],
  ['cdf97', /bior4\.4 for the DWT/],
  ['meyer', /is dmey/],
  ['morl', /cwt/],
  ['constructor', /"constructor"\. The dual tree takes/],
  ['', /dualtree filters/],
  ['x'.repeat(1e6), /^.{0,300}$/],
  [undefined, /undefined/],
])('an unknown name is named, with what would do (%#)', (name, message) => {
  expect(() => getFilters(name)).toThrow(DualtreeError);
  expect(() => getFilters(name)).toThrow(message);
});
