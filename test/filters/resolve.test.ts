import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DualtreeError } from '../../src/core/errors.js';
import { filterNames, getFilters } from '../../src/filters/catalog.js';
import { describeFilters } from '../../src/filters/properties/describe.js';
import { bankDefect, resolveBank, toFilterFile } from '../../src/filters/resolve.js';

const KINDS = ['orthogonal-fir', 'biorthogonal-fir', 'wss', 'hss', 'hilbert-pair'];
const file = (kind) =>
  JSON.parse(readFileSync(new URL(`../fixtures/filters/format-1-${kind}.json`, import.meta.url), 'utf8'));
const edited = (kind, change) => ({ ...file(kind), ...change });
const db2 = getFilters('db2').lowpass;

describe.each(KINDS)('a format-1 file of kind %s', (kind) => {
  test('is read as it stands, and written back the same', () => {
    const { format, ...bank } = file(kind);
    expect(resolveBank(file(kind))).toEqual(bank);
    expect(toFilterFile(bank)).toEqual({ format, ...bank });
  });

  test('is copied and frozen, and checked only once', () => {
    const given = file(kind);
    const bank = resolveBank(given);
    expect(given).toEqual(file(kind));
    expect([given, given.design, bank, bank.design].map(Object.isFrozen)).toEqual([false, false, true, true]);
    expect(resolveBank(bank)).toBe(bank);
  });

  test('gives a usable bank or a DualtreeError, however it is damaged', () => {
    const places = (node) =>
      Object.keys(node).flatMap((key) => [
        [node, key],
        ...(node[key] && typeof node[key] === 'object' ? places(node[key]) : []),
      ]);
    const junk = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.double(),
      fc.constantFrom(...KINDS, 0, 1, -1, 2, { length: 2 }, { length: 1e9 }, [0, 1]),
    );
    const damage = fc.oneof(
      junk.map((value) => (node, key) => Reflect.set(node, key, structuredClone(value))),
      fc.constant((node, key) => (Array.isArray(node) ? node.splice(key, 1) : delete node[key])),
      fc
        .constantFrom(-1, 1 + 1e-10, 1.01, 1e300)
        .map((factor) => (node, key) => typeof node[key] === 'number' && Reflect.set(node, key, node[key] * factor)),
    );
    const outcomes = new Set();
    const survives = fc.property(fc.array(fc.tuple(fc.nat(), damage), { minLength: 1, maxLength: 3 }), (edits) => {
      const damaged = file(kind);
      for (const [where, edit] of edits) edit(...places(damaged)[where % places(damaged).length]);
      let bank = null;
      try {
        bank = resolveBank(damaged);
      } catch (error) {
        expect(error).toBeInstanceOf(DualtreeError);
      }
      outcomes.add(bank !== null);
      if (bank)
        expect(bankDefect(resolveBank(JSON.parse(JSON.stringify(toFilterFile(bank)))))).toBeLessThanOrEqual(1e-7);
    });
    fc.assert(survives, { seed: 4, numRuns: 1500 });
    expect(outcomes.size).toBe(2);
  });
});

test('taps come as a plain or typed array, and get a design when saved', () => {
  for (const taps of [db2, Float64Array.from(db2)])
    expect(resolveBank(taps)).toEqual({ kind: 'orthogonal-fir', lowpass: db2 });
  expect(bankDefect(resolveBank(Float32Array.from(db2)))).toBeLessThan(1e-7);
  expect(toFilterFile(db2)).toEqual({ format: 1, kind: 'orthogonal-fir', design: { method: 'custom' }, lowpass: db2 });
});

test.each(filterNames().filter((name) => name !== 'dmey'))(
  '%s printed to eight decimals is accepted, with its moments',
  (name) => {
    const round = (_, value) => (typeof value === 'number' ? Number(value.toFixed(8)) : value);
    const bank = resolveBank(JSON.parse(JSON.stringify(getFilters(name), round)));
    expect(bankDefect(bank)).toBeLessThan(1e-7);
    // The last taps of a longer filter round to zero, and take moments with them.
    if (/^db(\d|1[0-7])$/.test(name))
      expect(describeFilters(bank).lowpasses[0].vanishingMoments).toBe(Number(name.slice(2)));
  },
);

test('a format-2 file is read as it stands, and written back the same', () => {
  const url = new URL('../fixtures/filters/format-2-biorthogonal-dwt.json', import.meta.url);
  const stored = JSON.parse(readFileSync(url, 'utf8'));
  expect(resolveBank(stored)).toEqual(getFilters('bior2.2'));
  expect(toFilterFile(stored)).toEqual(stored);
});

test('poles in any order come out in the standard one', () => {
  for (const kind of ['wss', 'hss'])
    expect(resolveBank(edited(kind, { poles: file(kind).poles.toReversed() })).poles).toEqual(file(kind).poles);
});

test('the defect is the error of an impulse that is split and merged', () => {
  expect(bankDefect({ kind: 'orthogonal-fir', lowpass: [0.5, 0.5, 0.5, 0.5] })).toBe(0.5);
  expect(bankDefect({ kind: 'biorthogonal-fir', analysis: [0.25, 0.5, 0.25], synthesis: [0.25, 0.5, 0.25] })).toBe(
    0.25,
  );
  expect(bankDefect(getFilters('qshift_32'))).toBeCloseTo(1.534e-9, 11);
});

const { poles: hssPoles } = file('hss');
const wss = file('wss');

test.each([
  [null, 'must be a catalog name, a filter bank or an array of taps, not null'],
  [{}, 'kind must be one of orthogonal-fir'],
  [edited('wss', { format: 2 }), 'upgrade'],
  [edited('wss', { format: '1' }), 'format must be 1, not "1"'],
  [edited('wss', { design: { method: 'x', order: [] } }), '"order" must be a string, number or boolean'],
  [[], '2 to 1024 values, not 0'],
  [new Float64Array(1026), '2 to 1024 values, not 1026'],
  [[0.25, 0.5, 0.25], 'even number of taps, not 3'],
  [[1, Number.NaN], 'lowpass[1] must be a finite number'],
  [[0, 0], 'not orthonormal: their defect is 1.0e+0'],
  [[0.5, 0.5, 0.5, 0.5], 'not orthonormal: their defect is 5.0e-1'],
  [db2.map((tap) => Number(tap.toFixed(4))), 'eight decimals'],
  [db2.map((tap) => tap / Math.SQRT2), 'sum to 1, not sqrt(2). Multiply them by sqrt(2)'],
  [db2.map((tap) => tap * Math.SQRT2), 'Divide them'],
  [db2.map((tap) => -tap), 'Negate them'],
  [db2.map((tap, n) => tap * (-1) ** n), 'highpass'],
  [edited('biorthogonal-fir', { synthesis: [0.5, 0.5] }), 'odd number of taps'],
  [edited('biorthogonal-fir', { synthesis: [0.2500001, 0.5, 0.2499999] }), 'synthesis must be symmetric'],
  [edited('biorthogonal-fir', { analysis: [0.25, 0.5, 0.25] }), 'not biorthogonal: their defect is 2.5e-1'],
  [edited('wss', { poles: [[0, 0.9999]] }), 'radius 0.9999'],
  [edited('wss', { poles: [[0.1, 0.5]] }), '[0, beta]'],
  [edited('wss', { poles: [[0, 2]] }), '[0, beta]'],
  [edited('wss', { a: wss.a.with(2, 15) }), 'a does not match the poles: a[2] is 15'],
  [
    edited('wss', { a: wss.a.map((a, n) => a * (-1) ** n), poles: wss.poles.map(([, beta]) => [0, -beta]) }),
    'opposite eta',
  ],
  [edited('hss', { poles: [[-1.0001, 0]] }), 'radius 1.0001'],
  [edited('hss', { poles: hssPoles.slice(1) }), 'lacks its conjugate'],
  [edited('hss', { poles: hssPoles.toSpliced(1, 1) }), 'lacks its conjugate'],
  [edited('hss', { poles: hssPoles.slice(2) }), 'a has 5 values, but the poles call for 3'],
  [edited('hss', { delay: 9 }), 'from 0 to 8, not 9'],
  [edited('hilbert-pair', { hss: wss }), 'must hold a bank of kind "hss"'],
  [edited('hilbert-pair', { hss: edited('hss', { a: 1 }) }), "In the pair's hss bank: a must be an array"],
])('bad filters are refused with the cause (%#)', (filters, message) => {
  expect(() => resolveBank(filters)).toThrow(DualtreeError);
  expect(() => resolveBank(filters)).toThrow(message);
});
