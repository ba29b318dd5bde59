import { describe, expect, test } from 'vitest';
import { dtcwt, dwt, iwpt, wpt } from '../../src/index.js';
import { dot, maxError, noise, reference } from '../support/numbers.js';
import { energySwings, sides } from '../support/packets.js';

const pathsOf = ({ nodes }) => nodes.map(({ path }) => path);
const tone = (length, frequency) => Float64Array.from({ length }, (_, n) => Math.cos(2 * Math.PI * frequency * n));
const strongest = ({ nodes }) => nodes.reduce((a, b) => (dot(a.data, a.data) > dot(b.data, b.data) ? a : b));

/** A seeded basis, in no order. */
function randomBasis(letters, depth, seed) {
  const draws = noise(1000, seed).values();
  const grow = (path) =>
    path === '' || (path.length < depth && draws.next().value > -0.4)
      ? [...letters].flatMap((l) => grow(path + l))
      : [path];
  return grow('').reverse();
}

test.each(reference('pywt-frequency').packets)('$wavelet, $mode and shape $shape equal PyWavelets', (vector) => {
  const { signal, shape, wavelet, mode, levels } = vector;
  const tree = wpt({ data: signal, shape }, { filters: wavelet, boundary: mode, levels });
  expect(pathsOf(tree)).toEqual(vector.paths);
  expect(tree.nodes[1].shape).toEqual(vector.nodeShape);
  expect(
    maxError(
      tree.nodes.flatMap(({ data }) => [...data]),
      vector.values,
    ),
  ).toBeLessThan(1e-12);
});

const REAL = ['db3', 'bior4.4', 'wss4', 'hss3'].map((filters) => ({ transform: 'dwt', filters }));
const DUAL = [
  { filters: 'qshift_b' },
  { filters: 'qshift_a', shared: 'sym4', padding: 'both' },
  { filters: 'hilbert4' },
];

describe.each([...REAL, ...DUAL])('with $filters', (options) => {
  test('every length and basis reconstructs', () => {
    for (const length of [...Array.from({ length: 19 }, (_, i) => i + 1), 100, 1023]) {
      const x = noise(length, length);
      const basis = [undefined, 'best', randomBasis('ad', 4, length)][length % 3];
      for (const boundary of ['symmetric', 'periodic']) {
        const tree = wpt(x, { ...options, boundary, basis, levels: 4 });
        expect(maxError(iwpt(tree).data, x)).toBeLessThan(1e-12);
      }
    }
  });

  test('the basis of octaves is the plain transform', () => {
    const x = noise(101);
    const { lowpass, highpasses } = (options.transform ? dwt : dtcwt)(x, { ...options, levels: 3 });
    const { nodes } = wpt(x, { ...options, basis: ['d', 'ad', 'aad', 'aaa'] });
    for (const [k, { data }] of [lowpass, ...highpasses.flat().reverse()].entries())
      expect(maxError(nodes[k].data, data)).toBeLessThan(1e-13);
  });
});

// A biorthogonal bank gives its nodes unequal gains, so a neighbour may be the stronger.
test.each([...REAL.filter(({ filters }) => filters !== 'bior4.4'), ...DUAL])(
  'with $filters, a tone lands in the node whose band holds it',
  (options) => {
    for (let rank = 0; rank < 16; rank++) {
      const tree = wpt(tone(1024, (rank + 0.5) / 32), { ...options, levels: 4, boundary: 'periodic' });
      expect(strongest(tree)).toBe(tree.nodes[rank]);
      expect(tree.nodes[rank].band).toEqual([rank / 32, (rank + 1) / 32]);
    }
  },
);

describe.each(REAL)('with $filters and two axes', (options) => {
  test('every shape and basis reconstructs', () => {
    for (const [seed, shape] of [
      [1, 1],
      [1, 9],
      [6, 1],
      [2, 3],
      [13, 10],
      [17, 32],
    ].entries()) {
      const data = noise(shape[0] * shape[1]);
      for (const basis of [undefined, 'best', randomBasis('ahvd', 3, seed)]) {
        const rebuilt = iwpt(structuredClone(wpt({ data, shape }, { ...options, basis, levels: 3 })));
        expect(rebuilt.shape).toEqual(shape);
        expect(maxError(rebuilt.data, data)).toBeLessThan(1e-12);
      }
    }
  });

  test('stripes land in the node whose bands hold them', () => {
    const rows = Array.from(tone(64, 7 / 16), (value) => tone(64, 3 / 16).map((other) => value * other));
    expect(strongest(wpt(rows, { ...options, levels: 2 })).band).toEqual([3 / 8, 4 / 8, 1 / 8, 2 / 8]);
  });
});

describe('the dual tree', () => {
  test.each([
    ['qshift_b', -33],
    ['hilbert4', -55],
  ])('with %s leaks under %i dB in every inner node to level 5, all on one side', (filters, limit) => {
    for (const levels of [2, 3, 4, 5])
      for (const { path, positive } of sides({ filters, levels }, 2048)) expect(positive, path).toBeLessThan(limit);
  });

  test("keeps a node's energy steadier under shifts than real packets do", () => {
    const [dual, real] = ['dtcwt', 'dwt'].map((transform) =>
      energySwings({ transform, filters: 'qshift_b', levels: 3 }, 512),
    );
    for (const [k, swing] of dual.entries()) expect(swing).toBeLessThan(real[k] / 2);
  });
});

describe('the best basis', () => {
  const basesBelow = (path, depth) =>
    depth === 0
      ? [[path]]
      : [
          [path],
          ...basesBelow(`${path}a`, depth - 1).flatMap((a) =>
            basesBelow(`${path}d`, depth - 1).map((d) => [...a, ...d]),
          ),
        ];

  test.each([
    ['db2', 1],
    ['qshift_b', 2],
  ])('with %s has the least entropy of all bases', (filters, parts) => {
    for (let seed = 0; seed < 4; seed++) {
      const x = tone(64, 0.05 + 0.11 * seed).map((value, n) => value + (n === 20 ? 2 * seed : 0));
      const entropy = (basis) =>
        wpt(x, { filters, basis, levels: 3, boundary: 'periodic' })
          .nodes.flatMap(({ data }) =>
            Array.from({ length: data.length / parts }, (_, i) =>
              Math.hypot(...data.subarray(parts * i, parts * (i + 1))),
            ),
          )
          .map((magnitude) => magnitude ** 2 / dot(x, x))
          .reduce((sum, p) => sum - (p && p * Math.log(p)), 0);
      expect(entropy('best')).toBeCloseTo(
        Math.min(
          ...basesBelow('', 3)
            .slice(parts - 1)
            .map(entropy),
        ),
        12,
      );
    }
  });

  test('leaves an impulse whole, in an array of its own', () => {
    const x = Float32Array.of(0, 0, 1, 0, 0, 0, 0, 0);
    const tree = wpt(x, { filters: 'db2', basis: 'best' });
    expect(tree.nodes).toEqual([{ path: '', band: [0, 0.5], data: x, shape: [8] }]);
    expect(tree.nodes[0].data).not.toBe(x);
    expect(iwpt(tree).data).toEqual(x);
  });
});

test.each([
  [{ basis: ['a', 'da'] }, /hole: nothing covers "dd"/],
  [{ basis: ['a', 'd', 'ada'] }, /overlap: "ada" lies within "a"/],
  [{ basis: ['a', 'd', 'a'] }, /"a" twice/],
  [{ basis: ['a', 'h'] }, /letters a, d, and "h"/],
  [{ basis: [] }, /empty/],
  [{ basis: [''] }, /smallest basis/],
  [{ basis: 'full' }, /'best' or an array/],
  [{ basis: ['a', 'da', 'dd'], levels: 1 }, /"da" is deeper/],
  [{ maxlevel: 2 }, /it is called levels/],
  [{ levels: 25 }, /levels must be/],
  [{ transform: 'swt' }, /dtcwt, dwt/],
  [{ filters: 'db2', shared: 'wss4' }, /leave out shared/],
  [{ axes: [0] }, /leave out `axes`/],
])('wpt refuses %j', (options, message) => expect(() => wpt(noise(32), options)).toThrow(message));

test('iwpt names a node that is missing or does not fit, and changes none', () => {
  const tree = wpt(noise(32), { levels: 2 });
  const before = structuredClone(tree);
  iwpt(tree);
  expect(structuredClone(tree)).toEqual(before);
  expect(() => iwpt({ ...tree, nodes: tree.nodes.slice(1) })).toThrow(/hole: nothing covers "aa"/);
  expect(() => iwpt(dwt(noise(8)))).toThrow(/tree as wpt returns it/);
  tree.nodes[2].data = tree.nodes[2].data.subarray(1);
  expect(() => iwpt(tree)).toThrow(/"dd" has 15 values, but needs 16/);
});
