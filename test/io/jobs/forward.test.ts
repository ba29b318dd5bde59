import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, statfsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test, vi } from 'vitest';
import { npyHeader } from '../../../src/formats/numpy/npy.js';
import { encodeWav } from '../../../src/formats/wav/encode.js';
import { forwardFile, inverseFile, readCoefficients, readSignals } from '../../../src/io/index.js';
import { forwardReport } from '../../../src/report/index.js';
import { flatten } from '../../../src/transform/index.js';
import { bundled, workspace } from '../../support/cli.js';
import { maxError, noise } from '../../support/numbers.js';

vi.mock('node:fs', async (original) => {
  const fs = await original();
  return { ...fs, statfsSync: vi.fn(fs.statfsSync) };
});

const SOURCE = { kind: 'audio', format: 'wav', rate: 8000, encoding: 'pcm', depth: 16 };
const STREAM = { streamAbove: 0 };

/** A folder with `in.wav`. */
function recording(length, channels = 2) {
  const space = workspace();
  const samples = Array.from({ length: channels }, (_, c) => noise(length, c + 1).map((value) => value / 2));
  space.write('in.wav', encodeWav(samples, SOURCE));
  return space;
}

/** A folder with `in.wav` and `c.npz`, whose arrays `edit` has changed. */
async function edited(edit, level = 0) {
  const space = recording(70_000);
  await forwardFile(space.path('in.wav'), space.path('c.npz'), { levels: 3 });
  const arrays = unzipSync(space.read('c.npz'));
  edit(arrays);
  space.write('c.npz', zipSync(arrays, { level }));
  return space;
}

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

test('with the default bank, a stream writes the very same archive', async () => {
  const { path, read } = recording(70_001);
  await forwardFile(path('in.wav'), path('whole.npz'));
  await forwardFile(path('in.wav'), path('c.npz'), STREAM);
  expect(read('c.npz').equals(read('whole.npz'))).toBe(true);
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

test('an archive that the disk has no room for is refused before the work', async () => {
  const { path, list } = recording(100_000);
  vi.mocked(statfsSync).mockReturnValueOnce({ blocks: 1000, bfree: 500, bsize: 4096 });
  const onProgress = () => expect.unreachable();
  await expect(forwardFile(path('in.wav'), path('c.npz'), { ...STREAM, onProgress })).rejects.toThrow(
    /needs 0\.0032 GB, and the disk has 0\.00205 GB free/,
  );
  expect(list()).toEqual(['in.wav']);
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
