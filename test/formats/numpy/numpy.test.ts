import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromBytes } from '../../../src/formats/byte-source.js';
import { crc32, crc32ByTable } from '../../../src/formats/crc32.js';
import { npyHeader } from '../../../src/formats/numpy/npy.js';
import { readNpz } from '../../../src/formats/numpy/npz.js';
import { writeZip } from '../../../src/formats/numpy/zip.js';
import { readSignals, writeSignals } from '../../../src/io/index.js';
import { withOutput } from '../../../src/io/output.js';
import { fixture, workspace } from '../../support/cli.js';

const values = async (path, options) => [...(await readSignals(path, options)).channels[0].data];

test.each('i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 f16'.split(' '))(
  '%s in both byte orders and both layouts',
  async (code) => {
    const expected = Array.from({ length: 24 }, (_, i) => ({ i: i - 12, u: i * 10, f: (i - 12) / 4 })[code[0]]);
    const copy = workspace().path('copy.npy');
    for (const variant of ['le_c', 'le_f', 'be_c', 'be_f']) {
      const signals = await readSignals(fixture('numpy/types.npz'), { array: `${code}_${variant}` });
      expect(signals.channels).toEqual([{ name: 'array', data: Float64Array.from(expected), shape: [2, 3, 4] }]);
      await writeSignals(copy, signals);
      expect(await values(copy)).toEqual(expected);
      expect((await readSignals(copy)).source.dtype).toBe(code === 'f16' ? '<f8' : signals.source.dtype);
    }
  },
);

test('quadruple precision, as on ARM', async () => {
  const quads = ['3fff8000', 'c0000000'].map((top) => Buffer.from(top.padEnd(32, '0'), 'hex').reverse());
  expect(await values(workspace().write('q', Buffer.concat([npyHeader('<f16', [2]), ...quads])))).toEqual([1.5, -2]);
});

test('each version of the header, and the bytes that NumPy writes', async () => {
  for (const version of [1, 2, 3]) expect(await values(fixture(`numpy/version${version}.npy`))).toEqual([1.5, -2, 4]);
  const space = workspace();
  await writeSignals(space.path('copy.npy'), await readSignals(fixture('numpy/version2.npy')));
  expect(space.read('copy.npy')).toEqual(readFileSync(fixture('numpy/version1.npy')));
  expect(await values(fixture('numpy/odd.npz'), { array: 'flags' })).toEqual([1, 0, 1]);
});

test.each([
  ['|u1', [0, 2, 255]],
  ['>i2', [-32768, 2, 32767]],
  ['<i8', [-(2 ** 63), 2, 2 ** 63 - 1024]],
  ['<f2', [-65504, 1.599609375, 65504]],
])('%s output is rounded and clamped', async (dtype, expected) => {
  const path = workspace().path('out.npz');
  const channels = [{ name: '', data: Float64Array.of(-1e30, 1.6, 1e30), shape: [3] }];
  await writeSignals(path, { channels, source: { kind: 'array', format: 'npy', dtype } });
  expect(await values(path)).toEqual(expected);
});

test.each([
  ['complex', /is complex/],
  ['text', /holds text/],
  ['objects', /Python objects/],
  ['records', /holds records/],
  ['scalar', /0 axes/],
  ['empty', /empty/],
  ['gap', /NaN at index \[1, 0\]/],
  ['other', /no array "other".*"flags"/],
  [undefined, /several arrays.*`array`/],
])('the array %s is refused with its cause', async (array, message) => {
  await expect(readSignals(fixture('numpy/odd.npz'), { array })).rejects.toThrow(message);
});

test('an array has up to five axes', async () => {
  const { write } = workspace();
  const array = (shape) => write('a', Buffer.concat([npyHeader('|u1', shape), Buffer.of(7, 9)]));
  expect((await readSignals(array([1, 1, 2, 1, 1]))).channels[0].shape).toEqual([1, 1, 2, 1, 1]);
  await expect(readSignals(array([1, 1, 2, 1, 1, 1]))).rejects.toThrow(/6 axes.*1 to 5/);
});

test('a header that claims more than the file holds is refused', async () => {
  const space = workspace();
  await expect(readSignals(space.write('a', npyHeader('<f8', [1000, 1000, 1000])))).rejects.toThrow(
    /8,000,000,000 bytes, and 0/,
  );
  const archive = readFileSync(fixture('numpy/types.npz'));
  archive.writeUInt32LE(4e9, archive.indexOf('PK\x01\x02') + 24);
  await expect(readSignals(space.write('b', archive))).rejects.toThrow(/claims 4,000,000,000 bytes/);
});

test.each([true, false])('ZIP64 is read back, and a changed bit is noticed (seekable: %s)', async (seekable) => {
  const space = workspace();
  const bytes = readFileSync(fixture('numpy/version1.npy'));
  const members = ['a', 'b'].map((name) => ({ name: `${name}.npy`, size: bytes.length, pieces: [bytes] }));
  await withOutput(space.path('wide'), (output) => writeZip({ ...output, seekable }, members, 0));
  expect(await values(space.path('wide'), { array: 'b' })).toEqual([1.5, -2, 4]);
  const damaged = space.read('wide');
  damaged[damaged.lastIndexOf(bytes) + 130] ^= 1;
  await expect(values(space.write('damaged', damaged), { array: 'b' })).rejects.toThrow(/checksum/);
});

test('both checksums give the standard check value', () => {
  for (const sum of [crc32, crc32ByTable]) expect(sum(Buffer.from('6789'), sum(Buffer.from('12345')))).toBe(0xcbf43926);
});

test('a packed stream that stops early is an error of ours, wherever it stops', async () => {
  const archive = readFileSync(fixture('numpy/types.npz'));
  const field = archive.indexOf('PK\x01\x02') + 20;
  for (let size = archive.readUInt32LE(field) - 4; size > 0; size--) {
    archive.writeUInt32LE(size, field);
    await expect(readNpz(fromBytes(archive), { array: 'i1_le_c' })).rejects.toThrow(/damaged or cut short/);
  }
});
