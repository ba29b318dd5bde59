import { expect, test } from 'vitest';
import { filterNames, getFilters } from '../../src/filters/catalog.js';
import { fixture, workspace } from '../support/cli.js';

test('the listing has every name once, family by family', () => {
  const cli = workspace();
  const { stdout } = cli.run(['filters']);
  expect([...stdout.matchAll(/(\S+) \(\d/g)].map(([, name]) => name).sort()).toEqual(filterNames().sort());
  expect(stdout).toMatch(/^Symlets: orthonormal FIR, 2 to 20 moments, for DWT\n {2}sym2 \(4\), sym3/m);
  expect(stdout).toContain('dmey (62, approximate)');
  expect(stdout).not.toMatch(/NaN|undefined/);
  const { filters } = cli.json(['filters']);
  expect(filters).toContainEqual({
    name: 'hilbert4',
    kind: 'hilbert-pair',
    size: [8, 4],
    vanishingMoments: [8, 9],
    use: ['dtcwt'],
  });
  expect(filters).toContainEqual({
    name: 'db2',
    kind: 'orthogonal-fir',
    size: [4],
    vanishingMoments: [2],
    use: ['dwt'],
  });
});

test.each([
  ['orthogonal-fir', /Sobolev exponent +1\.0000.*no quarter shift.*zeros: -1 \(2 times\), 0\.26795/s],
  ['biorthogonal-fir', /taps +5 +3\n/],
  ['wss', /ripple delta +0\.005061.*stopband attenuation +39\.9 dB/s],
  ['hss', /vanishing moments +9\n.*delay K: 4/s],
  ['hilbert-pair', /magnitude difference +0\.01048/],
])('a file of kind %s is described', (kind, expected) => {
  const { status, stdout } = workspace().run(['filters', fixture(`filters/format-1-${kind}.json`)]);
  expect(status).toBe(0);
  expect(stdout).toMatch(expected);
  expect(stdout).not.toMatch(/NaN|undefined/);
});

test('a biorthogonal bank is described, and an approximate one says so', () => {
  const cli = workspace();
  const { stdout } = cli.run(['filters', fixture('filters/format-2-biorthogonal-dwt.json')]);
  expect(stdout).toMatch(/biorthogonal FIR, for DWT.*taps +5 +3\n.*biorthogonality error/s);
  expect(cli.run(['filters', 'dmey']).stdout).toMatch(/only approximates: it is orthonormal to 2\.2e-3/);
});

test('the JSON description is itself a filter file', () => {
  const cli = workspace();
  const described = cli.json(['filters', 'qflat14']);
  expect(described.properties.dualTree.halfSampleError).toBeCloseTo(0.044, 3);
  expect(cli.json(['filters', cli.write('again.json', JSON.stringify(described))])).toEqual(described);
});

test("a file's name and design cannot drive the terminal", () => {
  const cli = workspace();
  const file = { ...getFilters('haar'), name: 'a\u001b[2Jb', design: { method: 'c\nd' } };
  expect(cli.run(['filters', cli.write('odd.json', JSON.stringify(file))]).stdout).toMatch(
    /^a\\u001b\[2Jb: .*\ndesign: c d\n/,
  );
});

test('an unknown name and bad taps are bad input', () => {
  const cli = workspace();
  expect(cli.run(['filters', 'qshift_z'])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('qshift_b'),
  });
  expect(cli.run(['filters', cli.write('box.txt', '0.5 0.5 0.5 0.5')])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('defect is 5.0e-1'),
  });
});

test('-o saves a bank of the catalog as a filter file, and needs its name', () => {
  const cli = workspace();
  expect(cli.run(['filters', '-o', 'bank.json']).stderr).toContain('Name it');
  expect(cli.list()).toEqual([]);
  const { properties, ...file } = cli.json(['filters', 'db2', '-o', 'bank.json']);
  expect(JSON.parse(cli.read('bank.json'))).toEqual(file);
  expect(cli.json(['filters', 'bank.json']).properties.lowpasses).toEqual(properties.lowpasses);
});
