import { statfsSync } from 'node:fs';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test, vi } from 'vitest';
import { npyHeader } from '../../../src/formats/numpy/npy.js';
import { compareFiles, editFile, forwardFile, inverseFile, verifyFile } from '../../../src/io/index.js';
import { noise } from '../../support/numbers.js';
import { recording } from '../../support/recording.js';

vi.mock('node:fs', async (original) => {
  const fs = await original();
  return { ...fs, statfsSync: vi.fn(fs.statfsSync) };
});

const STREAM = { streamAbove: 0 };

/** A folder with `in.wav` and `c.npz`, whose arrays `edit` has changed. */
async function edited(edit, level = 0) {
  const space = recording(70_000);
  await forwardFile(space.path('in.wav'), space.path('c.npz'), { levels: 3 });
  const arrays = unzipSync(space.read('c.npz'));
  edit(arrays);
  space.write('c.npz', zipSync(arrays, { level }));
  return space;
}

test('with the default bank, a stream writes the very same archive, and rebuilds the very same file', async () => {
  const { path, read } = recording(70_001);
  await forwardFile(path('in.wav'), path('whole.npz'));
  await forwardFile(path('in.wav'), path('c.npz'), STREAM);
  const { streamed } = await inverseFile(path('c.npz'), path('out.wav'), STREAM);
  expect([streamed, read('c.npz').equals(read('whole.npz')), read('out.wav').equals(read('in.wav'))]).toEqual([
    true,
    true,
    true,
  ]);
});

test.each([{ boundary: 'periodic' }, { transform: 'swt' }])('%j cannot stream, and goes whole', async (options) => {
  const { path, read } = recording(1000);
  const results = [
    await forwardFile(path('in.wav'), path('c.npz'), { ...options, ...STREAM }),
    await inverseFile(path('c.npz'), path('out.wav'), STREAM),
  ];
  expect([...results.map(({ streamed }) => streamed), read('out.wav')]).toEqual([false, false, read('in.wav')]);
});

describe('an edited file', () => {
  const array = (descr, shape, values) => Buffer.concat([npyHeader(descr, shape), new Uint8Array(values.buffer)]);

  test('streams when it is compressed, and has a real float32 array for a complex one', async () => {
    const real = array(
      '<f4',
      [2, 35_000],
      Float32Array.from(noise(70_000), (value) => value / 16),
    );
    const { path, read } = await edited((arrays) => Object.assign(arrays, { 'highpass1.npy': real }), 1);
    expect((await inverseFile(path('c.npz'), path('streamed.wav'), STREAM)).streamed).toBe(true);
    await inverseFile(path('c.npz'), path('whole.wav'));
    expect(['whole.wav', 'in.wav'].map((name) => read(name).equals(read('streamed.wav')))).toEqual([true, false]);
  });

  test('whose meta claims 2^31 frames is refused for the shape of its arrays', async () => {
    const { path, list } = await edited((arrays) => {
      const meta = JSON.parse(Buffer.from(arrays['meta.npy']).subarray(128).toString().replaceAll('\0', ''));
      const text = Buffer.from(JSON.stringify({ ...meta, shape: [2 ** 31] }));
      arrays['meta.npy'] = Buffer.concat([npyHeader(`|S${text.length}`, []), text]);
    });
    for (const output of ['out.wav', 'out.csv'])
      await expect(inverseFile(path('c.npz'), path(output))).rejects.toThrow(/lowpass: it has shape .* must have/);
    expect(list()).toEqual(['c.npz', 'in.wav']);
  });

  test('has its NaN named, and gives no output', async () => {
    const values = new Float64Array(70_000).fill(Number.NaN, 69_000);
    const { path, list } = await edited((arrays) =>
      Object.assign(arrays, { 'highpass1.npy': array('<f8', [2, 35_000], values) }),
    );
    const message = /c\.npz: highpass1: it has NaN at index \[1, 34000\]/;
    await expect(inverseFile(path('c.npz'), path('out.wav'), STREAM)).rejects.toThrow(message);
    expect(list()).toEqual(['c.npz', 'in.wav']);
  });

  test.each([0.2, 0.5])('with one wrong bit at %d of its length gives no output', async (place) => {
    const { path, list, read, write } = await edited(() => {});
    const bytes = read('c.npz');
    const start = bytes.indexOf('\x93NUMPY', bytes.indexOf('highpass1'), 'latin1') + 128;
    bytes[start + 8 * Math.round((place * bytes.length - start) / 8)] ^= 1;
    write('c.npz', bytes);
    await expect(inverseFile(path('c.npz'), path('out.wav'), STREAM)).rejects.toThrow(/highpass1: .*checksum/);
    expect(list()).toEqual(['c.npz', 'in.wav']);
  });
});

test('progress rises to 1, and an abort leaves nothing', async () => {
  const { path, list } = recording(200_000);
  for (const [job, input, output] of [
    [forwardFile, 'in.wav', 'c.npz'],
    [inverseFile, 'c.npz', 'out.wav'],
  ]) {
    const before = list();
    const control = new AbortController();
    const onProgress = (fraction) => fraction > 0.5 && control.abort();
    await expect(job(path(input), path(output), { ...STREAM, onProgress, signal: control.signal })).rejects.toThrow(
      /abort/,
    );
    expect(list()).toEqual(before);
    const heard = [];
    await job(path(input), path(output), { ...STREAM, onProgress: (fraction) => heard.push(fraction) });
    expect([heard.length > 4, heard.at(-1), heard]).toEqual([true, 1, heard.toSorted((a, b) => a - b)]);
  }
});

test.each([
  ['editFile', (path, options) => editFile(path('in.wav'), path('out.wav'), { gains: { 1: 0 }, ...options })],
  ['verifyFile', (path, options) => verifyFile(path('in.wav'), options)],
  ['compareFiles', (path, options) => compareFiles(path('in.wav'), path('in.wav'), options)],
])('%s reports its progress block by block', async (_, job) => {
  const heard = [];
  await job(recording(200_000).path, { onProgress: (fraction) => heard.push(fraction) });
  expect([heard.length > 4, heard.at(-1), heard]).toEqual([true, 1, heard.toSorted((a, b) => a - b)]);
});

test('an archive that the disk has no room for is refused before the work', async () => {
  const { path, list } = recording(100_000);
  vi.mocked(statfsSync).mockReturnValueOnce({ blocks: 1000, bfree: 500, bsize: 4096 });
  const onProgress = () => expect.unreachable();
  await expect(forwardFile(path('in.wav'), path('c.npz'), { ...STREAM, onProgress })).rejects.toThrow(
    /needs 0\.0032 GB, and the disk has 0\.00205 GB free/,
  );
  expect(list()).toEqual(['in.wav']);
});
