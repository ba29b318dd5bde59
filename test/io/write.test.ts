import { expect, test } from 'vitest';
import { DualtreeError } from '../../src/core/errors.js';
import { readSignals, writeSignals, writeWav } from '../../src/io/index.js';
import { fixture, workspace } from '../support/cli.js';

async function convert(name, output, options = {}) {
  const path = workspace().path(output);
  const original = await readSignals(fixture(`sources/${name}`), options);
  const warnings = await writeSignals(path, original);
  return { original, result: await readSignals(path), warnings };
}

const dataOf = ({ channels }) => channels.map(({ data }) => data);

test('audio becomes a table with times', async () => {
  const { original, result } = await convert('audio.wav', 'out.csv');
  expect([dataOf(result), result.source.rate]).toEqual([dataOf(original), 44100]);
});

test('a table becomes float audio, with a warning about its units', async () => {
  const { result, warnings } = await convert('table.csv', 'out.wav');
  expect(result.source).toMatchObject({ rate: 250, encoding: 'float' });
  expect([[...result.channels[1].data], warnings]).toEqual([
    [20, 21, 19, 22, 20],
    [expect.stringMatching(/full scale/)],
  ]);
});

test('channels become the last axis of an array, and an array gives them back', async () => {
  const { original, result } = await convert('image.png', 'out.npy');
  expect(result.channels[0].shape).toEqual([5, 7, 3]);
  const path = workspace().path('again.png');
  expect(await writeSignals(path, result)).toEqual([]);
  expect(dataOf(await readSignals(path))).toEqual(dataOf(original));
});

test.each([
  ['image.png', 'out.wav', /cannot hold 3 channels of shape 5 x 7. Write a .png/],
  ['audio.wav', 'out.png', /cannot hold 2 channels of shape 21. Write a .wav/],
  ['array.npy', 'out.csv', /shape 3 x 5 x 3/],
  ['audio.wav', 'out.xyz', /names no format.*wav/],
])('%s cannot become %s', async (name, output, message) => {
  await expect(convert(name, output)).rejects.toThrow(message);
});

test('an array needs a rate to become audio', async () => {
  await expect(convert('../numpy/version1.npy', 'out.wav')).rejects.toThrow(/Give `rate`/);
  expect((await convert('../numpy/version1.npy', 'out.wav', { rate: 8000 })).result.source.rate).toBe(8000);
});

const SIGNAL = { data: new Float64Array(4), shape: [4] };

test.each([
  [() => readSignals(), /path must be a string/],
  [() => readSignals(fixture('sources/table.csv'), null), /options must be an object/],
  [() => readSignals(fixture('sources/table.csv'), { columns: 'a' }), /columns must be an array/],
  [(path) => writeSignals(path, SIGNAL), /{ channels, source }/],
  [(path) => writeSignals(path, { channels: [SIGNAL.data] }), /{ data, shape }/],
  [(path) => writeWav(path, { rate: 8000, channels: 1 }, [[SIGNAL.data]]), /{ source, channels }/],
])('mistaken arguments get our own error: %#', async (call, message) => {
  const { path, list } = workspace();
  const error = await call(path('out.wav')).catch((thrown) => thrown);
  expect([error, error.message, list()]).toEqual([expect.any(DualtreeError), expect.stringMatching(message), []]);
});

test.each(['out.wav', 'out.npy'])('1e300 does not become infinity in the float32 of %s', async (name) => {
  const { path, list } = workspace();
  const channels = [{ name: '', data: Float64Array.of(0, -1e300), shape: [2] }];
  const source = { kind: 'array', format: 'npy', dtype: '<f4', rate: 8000 };
  await expect(writeSignals(path(name), { channels, source })).rejects.toThrow(/32-bit floats.*1e\+300/);
  expect(list()).toEqual([]);
});
