import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { forwardFile, inverseFile, readCoefficients, readSignals } from '../../src/io/index.js';
import { forwardReport } from '../../src/report/index.js';
import { flatten } from '../../src/transform/index.js';
import { bundled } from '../support/cli.js';
import { maxError } from '../support/numbers.js';
import { recording } from '../support/recording.js';

const hasFfmpeg = spawnSync('ffmpeg', ['-version']).status === 0;
const STREAM = { streamAbove: 0 };

test.each([
  [100_001, 2, {}],
  [70_000, 3, { filters: 'hilbert4' }],
  [65_537, 1, { transform: 'dwt', levels: 20 }],
  [70_001, 2, { filters: 'bior4.4', boundary: 'reflect', precision: 'float32' }],
  [1, 2, {}],
  [7, 1, { levels: 5 }],
])('%i frames of %i channels with %j stream as they go whole', async (length, channels, options) => {
  const { path, read } = recording(length, channels);
  const whole = await forwardFile(path('in.wav'), path('whole.npz'), { ...options, statistics: true });
  const streamed = await forwardFile(path('in.wav'), path('c.npz'), { ...options, ...STREAM, statistics: true });
  expect([whole.streamed, streamed.streamed]).toEqual([false, true]);
  const tolerance = options.precision ? 1e-5 : 1e-12;
  const [a, b] = [await readCoefficients(path('whole.npz')), await readCoefficients(path('c.npz'))];
  for (const [c, pyramid] of a.pyramids.entries())
    expect(maxError(flatten(pyramid), flatten(b.pyramids[c]))).toBeLessThan(tolerance);
  const figures = ({ energies, bandStatistics }) => [
    ...[energies.lowpass, ...energies.highpasses].map(({ share }) => share),
    ...bandStatistics.flat(2).flatMap(({ meanMagnitude, deviation }) => [meanMagnitude, deviation]),
  ];
  expect(maxError(figures(whole), figures(streamed))).toBeLessThan(tolerance);
  expect(await inverseFile(path('c.npz'), path('out.wav'), STREAM)).toMatchObject({ streamed: true, warnings: [] });
  expect(read('out.wav').equals(read('in.wav'))).toBe(true);
});

describe('a recording that the command streams', () => {
  const long = () => recording(2 ** 20 + 1);

  test('goes through pipes both ways, under a header that promises too much', () => {
    const { run, read } = long();
    const input = read('in.wav');
    input.writeUInt32LE(2 ** 30, 40);
    const forward = run(['forward', '-', '-o', '-'], { input });
    expect(forward.stderr).toMatch(/cut short.*\n.*1,048,577 samples/);
    expect(run(['inverse', '-', '-o', '-'], { input: forward.bytes }).bytes.equals(read('in.wav'))).toBe(true);
  });

  test('has a report that says what it shows', async () => {
    const { preview } = await forwardFile(long().path('in.wav'));
    expect(forwardReport(preview).html()).toMatch(/1,048,577 samples[\s\S]*first 65\.54 s/);
  });

  test.runIf(hasFfmpeg)('comes back through FLAC', async () => {
    const { path } = recording(100_000);
    await forwardFile(path('in.wav'), path('c.npz'));
    await inverseFile(path('c.npz'), path('a.flac'), STREAM);
    const { streamed, source } = await forwardFile(path('a.flac'), path('d.npz'), STREAM);
    expect([streamed, source.format]).toEqual([true, 'flac']);
    await inverseFile(path('d.npz'), path('out.wav'));
    const [original, copy] = [await readSignals(path('in.wav')), await readSignals(path('out.wav'))];
    expect(maxError(original.channels[1].data, copy.channels[1].data)).toBe(0);
  });
});

describe
  .skipIf(process.platform === 'win32')
  .each([
    'forward in.wav -o out/c.npz',
    'inverse c.npz -o out/a.wav',
    'edit in.wav -o out/a.wav --gain 1=0',
    'denoise in.wav -o out/a.wav',
    ...(hasFfmpeg
      ? [
          'forward in.flac -o out/c.npz',
          'inverse c.npz -o out/a.flac',
          'edit in.flac -o out/a.flac --gain 1=0',
          'denoise in.flac -o out/a.flac',
        ]
      : []),
  ])('%s leaves nothing', (command) => {
  /** The command's input, and two empty folders for all that it writes. */
  async function prepare() {
    const space = recording(2 ** 21);
    const { path } = space;
    if (command.startsWith('inverse')) await forwardFile(path('in.wav'), path('c.npz'));
    if (command.includes('in.flac')) spawnSync('ffmpeg', ['-i', path('in.wav'), path('in.flac')]);
    for (const name of ['out', 'tmp']) mkdirSync(path(name));
    const left = () => ['out', 'tmp'].flatMap((name) => readdirSync(path(name)));
    return { ...space, left, env: { ...process.env, TMPDIR: path('tmp') } };
  }

  test('after Ctrl-C', async () => {
    const { start, left, env } = await prepare();
    const child = start(command.split(' '), { env });
    const exit = once(child, 'exit');
    while (left().length === 0 && child.exitCode === null) await setTimeout(2);
    child.kill('SIGINT');
    expect([(await exit)[1], left()]).toEqual(['SIGINT', []]);
  });

  test('when no file may grow past half a megabyte', async () => {
    const { folder, left, env } = await prepare();
    const script = `ulimit -f 1000; exec "$0" "$1" ${command}`;
    const { status, stderr } = spawnSync('sh', ['-c', script, process.execPath, bundled('cli.js')], {
      cwd: folder,
      env,
    });
    expect([status, String(stderr), left()]).toEqual([2, expect.stringMatching(/larger than this system allows/), []]);
  });
});
