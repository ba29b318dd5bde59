import { expect, test } from 'vitest';
import { listNearSymmetric } from '../../src/design/index.js';
import { filterNames, getFilters } from '../../src/index.js';
import { filterReport, solutionsReport } from '../../src/report/index.js';

const banks = filterNames().map(getFilters);
const ends = [...new Set(banks.map(({ kind }) => kind))].flatMap((kind) => {
  const family = banks.filter((bank) => bank.kind === kind);
  return [family[0].name, family.at(-1).name];
});

test.each([...ends, 'db38'])('%s is drawn and told in finite numbers', (name) => {
  const report = filterReport(name);
  expect(report.text + report.html()).not.toMatch(/NaN|Infinity|undefined/);
  expect(report.figures().length).toBeGreaterThanOrEqual(7);
});

test('the page has the figures of the text', () => {
  const report = filterReport('bior2.4');
  expect(report.text).toMatch(/Sobolev exponent +1\.1751 +1\.5000/);
  expect(report.html()).toContain('<dt>Sobolev exponent</dt><dd>1.1751 / 1.5000</dd>');
});

test('a design with no solution has words and no figures', () => {
  const report = solutionsReport(listNearSymmetric({ taps: 10, moments: 3, delay: 1 }));
  expect(report.html()).toContain('No real solutions. The list is complete.');
  expect(report.figures()).toEqual([]);
});
