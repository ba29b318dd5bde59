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

  test.runIf(spawnSync('ffmpeg', ['-version']).status === 0)('comes back through FLAC', async () => {
    const { path } = recording(100_000);
    await forwardFile(path('in.wav'), path('c.npz'));
    await inverseFile(path('c.npz'), path('a.flac'), STREAM);
    const { streamed, source } = await forwardFile(path('a.flac'), path('d.npz'), STREAM);
    expect([streamed, source.format]).toEqual([true, 'flac']);
    await inverseFile(path('d.npz'), path('out.wav'));
    const [original, copy] = [await readSignals(path('in.wav')), await readSignals(path('out.wav'))];
    expect(maxError(original.channels[1].data, copy.channels[1].data)).toBe(0);
  });

  test.skipIf(process.platform === 'win32')('leaves nothing after Ctrl-C, or when the file may not grow', async () => {
    const { folder, path, list, start } = long();
    mkdirSync(path('out'));
    const child = start(['forward', 'in.wav', '-o', 'out/c.npz']);
    const exit = once(child, 'exit');
    while (readdirSync(path('out')).length === 0 && child.exitCode === null) await setTimeout(2);
    child.kill('SIGINT');
    expect([(await exit)[1], readdirSync(path('out'))]).toEqual(['SIGINT', []]);
    const script = 'ulimit -f 20000; exec "$0" "$1" forward in.wav -o c.npz';
    const { status, stderr } = spawnSync('sh', ['-c', script, process.execPath, bundled('cli.js')], { cwd: folder });
    expect([status, String(stderr), list()]).toEqual([
      2,
      expect.stringMatching(/Cannot write "c.npz"/),
      ['in.wav', 'out'],
    ]);
  });
});
