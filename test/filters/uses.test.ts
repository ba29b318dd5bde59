import { expect, test } from 'vitest';
import { resolveBank } from '../../src/filters/resolve.js';
import { bankFor, defaultTransformFor, suitability, usesOf } from '../../src/filters/uses.js';
import { getFilters } from '../../src/index.js';

test.each([
  ['qshift_b', ['dtcwt', 'dwt'], 'dtcwt'],
  ['hilbert4', ['dtcwt'], 'dtcwt'],
  ['near_sym_b', ['first'], 'dtcwt'],
  ...['haar', 'db4', 'sym6', 'coif2', 'dmey', 'bior4.4', 'wss4', 'hss4'].map((name) => [name, ['dwt'], 'dwt']),
])('%s is for %j', (name, uses, transform) => {
  const bank = getFilters(name);
  expect([usesOf(bank), defaultTransformFor(bank)]).toEqual([uses, transform]);
  for (const use of ['dtcwt', 'dwt', 'first'].filter((other) => !uses.includes(other)))
    expect(() => bankFor(bank, use)).toThrow(`"${name}" is `);
});

test("a user's orthonormal taps run in the dual tree, with a warning if they are no quarter shift", () => {
  for (const filters of [getFilters('db4').lowpass, { ...getFilters('db4'), name: 'mine' }, 'flatdelay10']) {
    const bank = resolveBank(filters);
    expect(suitability(bank, 'dtcwt')).toEqual({ warning: expect.stringContaining('no quarter shift') });
    expect([usesOf(bank), defaultTransformFor(bank)]).toEqual([['dwt'], 'dtcwt']);
  }
});

test("a bank's name decides nothing", () => {
  expect(suitability(resolveBank({ ...getFilters('qshift_b'), name: 'db4' }), 'dtcwt')).toEqual({});
});
