import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { npyHeader } from '../../src/formats/numpy/npy.js';
import { fixture, sample, workspace } from '../support/cli.js';
import { pngPixels } from '../support/formats.js';
import { chunk, fmt, int16, riff } from '../support/wav.js';

const TONE = int16(...Array.from({ length: 4000 }, (_, i) => 10_000 * Math.sin((2 * Math.PI * 3000 * i) / 16_000)));
const hasFfmpeg = spawnSync('ffmpeg', ['-version']).status === 0;

function roundTrip(input, output, ...flags) {
  const space = workspace();
  for (const args of [
    ['forward', input, '-o', 'c.npz', ...flags],
    ['inverse', 'c.npz', '-o', output],
  ]) {
    expect(space.run(args)).toMatchObject({ status: 0, stderr: '' });
  }
  return space.read(output);
}

test.each([
  ['tabla.wav', []],
  ['speech.wav', ['--transform', 'dwt', '--precision', 'float32']],
  ['ecg.csv', ['--filters', 'hilbert4', '--boundary', 'periodic']],
])('%s comes back byte for byte with %j', (name, flags) => {
  expect(roundTrip(sample(name), `mój 出力 ${name}`, ...flags).equals(readFileSync(sample(name)))).toBe(true);
});

test('a photograph comes back pixel for pixel', () => {
  const [before, after] = [readFileSync(sample('chelsea.png')), roundTrip(sample('chelsea.png'), 'out.PNG')].map(
    pngPixels,
  );
  expect(JSON.stringify(after) === JSON.stringify(before)).toBe(true);
});

test('a 3 kHz tone at 16 kHz lies in level 2, shown as 2 to 4 kHz', () => {
  const space = workspace();
  space.write('tone.png', riff(fmt({ rate: 16_000 }), chunk('data', TONE)));
  expect(space.run(['forward', 'tone.png', '-o', 'c.npz']).stdout).toMatch(/^2 +2 to 4 kHz .* 9\d\.\d\d%$/m);
  const { highpasses, lowpass, rate } = space.json(['forward', 'tone.png', '--levels', '3']);
  expect([rate, highpasses[1].bandHz, lowpass.bandHz]).toEqual([16_000, [2000, 4000], [0, 1000]]);
  expect(highpasses[1].share).toBeGreaterThan(0.9);
});

test('both commands work in a pipe, on a WAV of unknown length', () => {
  const space = workspace();
  const forward = space.run(['forward', '-', '-o', '-'], {
    input: riff(fmt(), chunk('data', TONE, { size: 0xffffffff })),
  });
  const inverse = space.run(['inverse', '-', '-o', '-'], { input: forward.bytes });
  expect(inverse.bytes).toEqual(riff(fmt(), chunk('data', TONE)));
  expect(space.list()).toEqual([]);
});

test('a filter file drives forward, and inverse no longer needs it', () => {
  const taps = workspace().write('my, taps.txt', `${Math.SQRT1_2}\r\n${Math.SQRT1_2}\r\n`);
  const array = fixture('sources/array.npy');
  expect(roundTrip(array, 'out.npy', '--transform', 'dwt', '--filters', taps)).toEqual(readFileSync(array));
});

test.each([
  ['1\n2\n', ['--levels', '0'], /1 to 30/],
  ['1\n2\n', ['--levels', '2.5'], /1 to 30/],
  ['1\n2\n', ['--filters', 'qshift_z'], /"qshift_z".*qshift_/],
  ['1\n2\n', ['--filters', 'db4', '--transform', 'dtcwt'], /single-tree/],
  ['1\n2\n', ['--axes', '1'], /axes/],
  ['1\n2\n', ['--filters', 'absent.json'], /"absent.json": there is no such file/],
  ['1\n2\n', ['--first', 'db4'], /level-1 pair/],
  ['1\n2\n3\nNaN\n4\n5\n', [], /line 4/],
  ['1e300\n-1e300\n', [], /overflows/],
  ['', [], /empty/],
  [riff(fmt(), chunk('data', Buffer.alloc(0))), [], /no frames/],
  [readFileSync(fixture('coefficients/table.npz')), [], /dualtree inverse/],
])('bad input exits 2 with a message and no file: %#', (content, flags, message) => {
  const space = workspace();
  space.write('in', content);
  const { status, stdout, stderr } = space.run(['forward', 'in', '-o', 'c.npz', ...flags]);
  expect([status, stdout, space.list()]).toEqual([2, '', ['in']]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('inverse points to forward when it gets a signal', () => {
  expect(workspace().run(['inverse', sample('speech.wav'), '-o', 'out.wav']).stderr).toMatch(/not a coefficient file/);
});

test('without ffmpeg, the message gives the command that converts', () => {
  const space = workspace();
  space.write('my song', Buffer.from('fLaC\0\0\0\x22'));
  const { status, stderr } = space.run(['forward', 'my song', '-o', 'c.npz'], { env: { PATH: space.folder } });
  expect([status, stderr]).toEqual([2, expect.stringContaining("ffmpeg -i 'my song' converted.wav")]);
});

test.runIf(hasFfmpeg)('with ffmpeg, FLAC is written and read without loss', () => {
  const wav = riff(fmt(), chunk('data', TONE));
  const space = workspace();
  const flac = space.write('-a:b.bin', roundTrip(space.write('in.wav', wav), 'out.flac'));
  expect(roundTrip(flac, 'out.wav')).toEqual(wav);
});

test.each([
  [['--filters', 'db4', '--transform', 'dtcwt'], /^error: .*single-tree.*give --transform dwt\.\n$/],
  [['--filters', 'hilbert4', '--transform', 'dwt'], /^error: .*give --transform dtcwt\.\n$/],
  [['--filters', 'legall'], /^error: .*level-1 pair(?!.*--transform)/],
])('%j gets one error, with the flag that would do and no warning', (flags, message) => {
  expect(workspace().run(['forward', sample('ecg.csv'), '--json', ...flags]).stderr).toMatch(message);
});

test('a value that only float32 cannot hold is not just called infinite', () => {
  const { run, write } = workspace();
  write('in.npy', Buffer.concat([npyHeader('<f8', [2]), new Uint8Array(Float64Array.of(1, 1e100).buffer)]));
  expect(run(['forward', 'in.npy', '--json', '--precision', 'float32']).stderr).toMatch(/index 1.*at most 3.4e38/);
});

test.runIf(hasFfmpeg)('ADPCM is not passed off as PCM without a word', () => {
  const { run, path } = workspace();
  spawnSync('ffmpeg', ['-i', sample('speech.wav'), '-t', '0.2', '-c:a', 'adpcm_ms', path('in.wav')]);
  const { status, stderr } = run(['forward', 'in.wav', '--json']);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: .*compressed WAV/)]);
});

test('an archive under the name of another format comes with a warning', () => {
  const { run, read } = workspace();
  const { status, stderr } = run(['forward', fixture('sources/audio.wav'), '-o', 'x.mat']);
  expect([status, stderr, String(read('x.mat').subarray(0, 2))]).toEqual([
    0,
    expect.stringMatching(/^warning: "x\.\w+" is a NumPy \.npz archive/),
    'PK',
  ]);
});

test('a single-tree bank takes the DWT, and --json has statistics by channel, level and band', () => {
  const args = ['forward', fixture('sources/image.png'), '--filters', 'db2', '--levels', '2'];
  const { transform, bandStatistics, highpasses } = workspace().json(args);
  expect([transform, bandStatistics.map((levels) => levels.map((bands) => bands.length))]).toEqual([
    'dwt',
    [
      [3, 3],
      [3, 3],
      [3, 3],
    ],
  ]);
  const second = bandStatistics.flatMap((levels) => levels[1]).reduce((sum, { energy }) => sum + energy, 0);
  expect(second / highpasses[1].energy).toBeCloseTo(1, 12);
});

test('the flags that a message names get a log with holes through, and back as it came', () => {
  const { run, write, read } = workspace();
  const log = readFileSync(fixture('tables/two-column-gap.csv'), 'utf8');
  write('in.csv', log + log);
  expect(run(['forward', 'in.csv', '-o', 'c.npz']).stderr).toContain('--skip 257');
  expect(run(['forward', 'in.csv', '-o', 'c.npz', '--skip', '257']).stderr).toMatch(/line 299 .*--gaps bridge/);
  run(['forward', 'in.csv', '-o', 'c.npz', '--skip', '257', '--gaps', 'bridge']);
  run(['inverse', 'c.npz', '-o', 'out.csv']);
  expect(String(read('out.csv'))).toBe(log + log);
});
