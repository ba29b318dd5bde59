import { expect, test } from 'vitest';
import { fromBytes } from '../../../src/formats/byte-source.js';
import { npyHeader, npyPieces } from '../../../src/formats/numpy/npy.js';
import { listMembers, withMember } from '../../../src/formats/numpy/unzip.js';
import { writeZip } from '../../../src/formats/numpy/zip.js';
import { readCoefficients, readSignals, writeCoefficients } from '../../../src/io/index.js';
import { withOutput } from '../../../src/io/output.js';
import { createPlan, dtcwt, dwt } from '../../../src/transform/index.js';
import { planOf } from '../../../src/transform/one-call.js';
import { fixture, workspace } from '../../support/cli.js';
import { maxError, noise } from '../../support/numbers.js';

const invert = (pyramid) => planOf(pyramid).inverse(pyramid).data;

async function arraysOf(bytes) {
  const input = fromBytes(bytes);
  const arrays = {};
  for (const [name, member] of await listMembers(input))
    arrays[name] = Buffer.from(await withMember(input, member, (m) => m.read(Infinity)));
  return arrays;
}

const metaIn = (arrays) => JSON.parse(arrays.meta.subarray(128).toString().replaceAll('\0', ''));

/** Reads a small file after `edit` has changed its arrays or its meta. */
async function readEdited(edit) {
  const space = workspace();
  await writeCoefficients(space.path('a'), { pyramids: [dtcwt(noise(16), { levels: 2 })] });
  const arrays = await arraysOf(space.read('a'));
  const meta = metaIn(arrays);
  edit(arrays, meta);
  const text = Buffer.from(JSON.stringify(meta));
  arrays.meta = Buffer.concat([npyHeader(`|S${text.length}`, []), text]);
  const members = Object.entries(arrays).map(([name, bytes]) => ({
    name: `${name}.npy`,
    size: bytes.length,
    pieces: [bytes],
  }));
  await withOutput(space.path('b'), (output) => writeZip(output, members));
  return readCoefficients(space.path('b'));
}

const npy = (values) =>
  Buffer.concat([...npyPieces({ data: Float64Array.from(values), shape: [values.length] }, '<f8')]);

const SHAPES = [[1], [151], [200_001], [3, 1], [25, 31], [181, 203], [9, 10, 11], [1, 2, 3]];
const SETUPS = [
  {},
  { filters: 'hilbert2', precision: 'float32' },
  { transform: 'dwt' },
  { transform: 'dwt', filters: 'db3' },
];

test.each(SHAPES.map((shape) => [shape]))('pyramids of shape %j come back bit for bit', async (shape) => {
  const path = workspace().path('c.npz');
  const flat = ({ lowpass, highpasses }) =>
    Buffer.concat([lowpass, ...highpasses.flat()].map(({ data }) => Buffer.from(data.buffer)));
  for (const [k, options] of SETUPS.entries()) {
    const plan = createPlan({ ...options, shape, levels: 3 });
    const size = shape.reduce((a, b) => a * b);
    const pyramids = [1, 2].slice(k % 2).map((seed) => plan.forward(noise(size, seed)));
    await writeCoefficients(path, { pyramids });
    const again = (await readCoefficients(path)).pyramids;
    expect(again.map((pyramid, c) => flat(pyramid).equals(flat(pyramids[c])))).toEqual(pyramids.map(() => true));
  }
});

test.each([
  [1, [40], { transform: 'dwt', filters: 'sym8', boundary: 'periodization' }],
  [1, [6, 7], { axes: [0, 1] }],
  [2, [6, 7], { axes: [1, 0] }],
  [2, [3, 41], { axes: [-1] }],
  [2, [2, 5, 3, 7, 2], { transform: 'dwt', axes: [1, 3] }],
  [2, [5, 2, 3, 7], { transform: 'dwt', filters: 'hss4', axes: [0, 2, 3] }],
  [2, [9, 11], { transform: 'swt', boundary: 'symmetric' }],
  [2, [40], { transform: 'dwt', filters: 'db2', boundary: 'smooth' }],
  [2, [40], { transform: 'dwt', filters: 'bior4.4' }],
  [2, [40], { transform: 'dwt', filters: 'dmey' }],
  [1, [40], { filters: 'qshift_32' }],
  [2, [9, 11], { keepLowpasses: true }],
])('format %i holds shape %j with %j', async (format, shape, options) => {
  const { path, read } = workspace();
  const plan = createPlan({ ...options, shape, levels: 3 });
  const pyramids = [1, 2].map((seed) =>
    plan.forward(
      noise(
        shape.reduce((a, b) => a * b),
        seed,
      ),
    ),
  );
  await writeCoefficients(path('c.npz'), pyramids);
  expect(metaIn(await arraysOf(read('c.npz'))).format).toBe(format);
  expect((await readCoefficients(path('c.npz'))).pyramids).toEqual(pyramids);
});

test.each([
  ['swt-axes', { transform: 'swt', axes: [1], filters: { name: 'sym4' } }],
  ['bior-lowpasses', { transform: 'dwt', boundary: 'smooth', lowpasses: [{ shape: [4, 5, 4] }, { shape: [4, 5, 4] }] }],
])('the format-2 file %s still inverts', async (name, expected) => {
  const [{ data }] = (await readSignals(fixture('sources/array.npy'))).channels;
  const [pyramid] = (await readCoefficients(fixture(`coefficients/format-2-${name}.npz`))).pyramids;
  expect(pyramid).toMatchObject(expected);
  expect(maxError(invert(pyramid), data)).toBeLessThan(1e-11);
});

test("in format 1, keys of format 2 are a user's own, and change nothing", async () => {
  const { pyramids } = await readEdited((_, meta) => Object.assign(meta, { axes: ['time'], keepLowpasses: true }));
  expect(maxError(invert(pyramids[0]), noise(16))).toBeLessThan(1e-12);
});

test('the channel is the first axis, the band the last, and short bands are filled with zeros', async () => {
  const path = workspace().path('c.npz');
  const pyramids = [1, 2].map((seed) => dwt({ data: noise(15, seed), shape: [3, 5] }, { levels: 1 }));
  const { shape, data } = await writeCoefficients(path, { pyramids: [pyramids[1]] })
    .then(() => readSignals(path, { array: 'highpass1' }))
    .then(({ channels }) => channels[0]);
  expect(shape).toEqual([2, 3, 3]);
  const expected = (row, column, { shape: [rows, columns], data: band }) =>
    row < rows && column < columns ? band[row * columns + column] : 0;
  expect([...data]).toEqual(
    [0, 1].flatMap((row) =>
      [0, 1, 2].flatMap((column) => pyramids[1].highpasses[0].map((band) => expected(row, column, band))),
    ),
  );
  await writeCoefficients(path, { pyramids });
  const [lowpass] = (await readSignals(path, { array: 'lowpass' })).channels;
  expect([lowpass.shape, [...lowpass.data]]).toEqual([
    [2, 2, 3],
    pyramids.flatMap((pyramid) => [...pyramid.lowpass.data]),
  ]);
});

test.each(['audio.wav', 'image.png', 'table.csv', 'array.npy'])(
  'a format-1 file made from %s still inverts',
  async (name) => {
    const { channels, source } = await readSignals(fixture(`sources/${name}`));
    const stored = await readCoefficients(fixture(`coefficients/${name.split('.')[0]}.npz`));
    expect([stored.source, stored.names]).toEqual([source, channels.map((channel) => channel.name)]);
    for (const [c, pyramid] of stored.pyramids.entries())
      expect(maxError(invert(pyramid), channels[c].data)).toBeLessThan(1e-11);
  },
);

test('a file that NumPy edited inverts: compressed, ZIP64, Fortran order and other types', async () => {
  const { channels } = await readSignals(fixture('sources/image.png'));
  const { pyramids } = await readCoefficients(fixture('coefficients/image-halved.npz'));
  for (const [c, { data }] of channels.entries())
    expect(
      maxError(
        invert(pyramids[c]),
        data.map((value) => value / 2),
      ),
    ).toBeLessThan(1e-5);
});

test('a real array stands for a complex one', async () => {
  const { pyramids } = await readEdited((arrays) => Object.assign(arrays, { highpass2: npy([1, 2, 3, 4]) }));
  expect([...pyramids[0].highpasses[1][0].data]).toEqual([1, 0, 2, 0, 3, 0, 4, 0]);
});

test.each([
  [(arrays) => Object.assign(arrays, { highpass2: npy([1, 2, 3]) }), /highpass2: it has shape 3, and must have 4/],
  [(arrays) => Object.assign(arrays, { highpass2: npy([1, 2, Number.NaN, 4]) }), /highpass2: it has NaN at index 2/],
  [(arrays) => Object.assign(arrays, { lowpass: arrays.highpass1 }), /lowpass: it is complex/],
  [(arrays) => Object.assign(arrays, { highpass3: arrays.highpass2 }), /highpass3.*2 levels/],
  [(arrays) => delete arrays.highpass1, /no array "highpass1"/],
  [(_, meta) => Object.assign(meta, { format: 3 }), /format 3.*Upgrade/],
  [(_, meta) => Object.assign(meta, { shape: [1e9] }), /must have 500000000/],
  [(_, meta) => Object.assign(meta, { shape: [1e6, 1e6] }), /limit/],
  [(_, meta) => delete meta.filters, /no "filters"/],
  [(_, meta) => delete meta.first, /no "first"/],
])('a wrong edit is named: %#', async (edit, message) => {
  await expect(readEdited(edit)).rejects.toThrow(message);
});
