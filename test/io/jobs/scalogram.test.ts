import { spawnSync } from 'node:child_process';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { encodeWav } from '../../../src/formats/wav/encode.js';
import { cwt, scalogram } from '../../../src/index.js';
import { readSignals, scalogramFile } from '../../../src/io/index.js';
import { scalogramReport } from '../../../src/report/index.js';
import { sample, workspace } from '../../support/cli.js';
import { maxError, noise } from '../../support/numbers.js';

const FLOAT = { kind: 'audio', format: 'wav', rate: 8000, encoding: 'float', depth: 64 };
const tone = (hertz) => Float64Array.from({ length: 16_000 }, (_, n) => Math.cos((2 * Math.PI * hertz * n) / 8000) / 2);

function member(bytes, name) {
  const npy = unzipSync(bytes)[`${name}.npy`];
  const start = 10 + npy[8] + 256 * npy[9];
  return { header: String.fromCharCode(...npy.subarray(10, start)), data: new Float64Array(npy.slice(start).buffer) };
}

test('the guitar is drawn with its notes named', async () => {
  const { path, read } = workspace();
  const fractions = [];
  const { text } = await scalogramFile(sample('guitar.wav'), path('a.svg'), { onProgress: (f) => fractions.push(f) });
  expect(text).toMatch(/492 Hz \(B4\), 658 Hz \(E5\), 987 Hz \(B5\)/);
  expect(String(read('a.svg'))).toMatch(/time \(s\).*frequency \(Hz\).*>B4</s);
  expect(fractions.at(-1)).toBe(1);
});

test('a tone is listed at its own frequency, though that lies between rows', () => {
  expect(scalogramReport(scalogram(tone(440), { rate: 8000 })).text).toMatch(/Strongest at 440 Hz \(A4\)$/);
});

test('silence and a single sample are drawn, and a name stays text', () => {
  for (const x of [new Float64Array(500), [3]]) {
    const page = scalogramReport(scalogram(x), { names: ['<b>'] }).html();
    expect(page.replace(/base64,[^"]*/g, '')).not.toMatch(/NaN|Infinity|<b>/);
  }
});

test('an .npz holds the columns of cwt for each channel, with their times', async () => {
  const { path, read, write } = workspace();
  const channels = [noise(4000, 1), noise(4000, 2)];
  await scalogramFile(write('a.wav', encodeWav(channels, FLOAT)), path('a.npz'), { hop: 100 });
  const expected = channels.map((x) => cwt(x, { rate: 8000, hop: 100 }));
  const { header, data } = member(read('a.npz'), 'coefficients');
  expect(header).toMatch(new RegExp(`<c16.*\\(2, ${expected[0].frequencies.length}, 40\\)`));
  expect(
    maxError(
      data,
      expected.flatMap(({ coefficients }) => [...coefficients.data]),
    ),
  ).toBeLessThan(1e-12);
  expect(member(read('a.npz'), 'frequencies').data).toEqual(expected[0].frequencies);
  expect(member(read('a.npz'), 'times').data[2]).toBe(0.025);
});

test('the command draws a PNG of one channel from a pipe', async () => {
  const { run, path } = workspace();
  const input = encodeWav([tone(440), tone(1000)], FLOAT);
  const { status, stdout } = run(['scalogram', '-', '-o', 'a.png', '--channel', '2', '--band', '100-2000'], { input });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/right: strongest at 1 kHz \(B5\)\n$/)]);
  expect((await readSignals(path('a.png'))).channels[0].shape[1]).toBeGreaterThan(1200);
});

test.skipIf(spawnSync('ffmpeg', ['-version']).status !== 0)('compressed audio gives what its WAV does', async () => {
  const { path, read } = workspace();
  spawnSync('ffmpeg', ['-i', sample('speech.wav'), path('a.flac')]);
  await scalogramFile(path('a.flac'), path('a.npz'), { frequencies: [200], hop: 64, time: [1, 2] });
  await scalogramFile(sample('speech.wav'), path('b.npz'), { frequencies: [200], hop: 64, time: [1, 2] });
  expect(read('a.npz').equals(read('b.npz'))).toBe(true);
});

test.each([
  ['ecg.csv', 'a.jpg', {}, /\.png, \.svg, \.html or \.npz/],
  ['ecg.csv', 'a.png', { hop: 4 }, /`hop` is for an \.npz/],
  ['ecg.csv', 'a.svg', { channel: 2 }, /no channel 2.*"mlii_mv"/],
  ['ecg.csv', 'a.svg', { time: [30, 40] }, /ends at 20/],
  ['ecg.csv', 'a.svg', { band: [1, 500] }, /above half the rate, 180/],
  ['ecg.csv', 'a.svg', { signal: AbortSignal.abort() }, /abort/],
  ['camera.png', 'a.svg', {}, /one axis/],
  ['guitar.wav', 'a.npz', { voices: 96 }, /Use `hop: 2`/],
])('%s to %s with %j is refused, and leaves no file', async (name, output, options, message) => {
  const { path, list } = workspace();
  await expect(scalogramFile(sample(name), path(output), options)).rejects.toThrow(message);
  expect(list()).toEqual([]);
});
