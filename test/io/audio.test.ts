import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  copyFileSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  unlinkSync,
} from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { isAudio, openAudio, writeAudio } from '../../src/io/audio.js';
import { readSignals, writeSignals } from '../../src/io/index.js';
import { bundled, fixture, sample, workspace } from '../support/cli.js';
import { maxError, noise } from '../support/numbers.js';
import { chunk, fmt, int16, riff } from '../support/wav.js';

const hasFfmpeg = spawnSync('ffmpeg', ['-version']).status === 0;
const posix = process.platform !== 'win32';
const RATE = 48_000;
const PERIODS = 4800;
const id3 = (size) =>
  Buffer.concat([Buffer.from([73, 68, 51, 4, 0, 0, 0, 0, size >> 7, size & 127]), Buffer.alloc(size)]);
const hertzOf = (channel) => 1000 + 300 * channel;

/** A tone of its own in each channel. */
function tones(count, fields = {}) {
  const source = { kind: 'audio', format: 'wav', rate: RATE, encoding: 'pcm', depth: 16, ...fields };
  const channels = Array.from({ length: count }, (_, c) => ({
    name: '',
    shape: [2 * PERIODS],
    data: Float64Array.from({ length: 2 * PERIODS }, (_, i) => 0.3 * Math.sin((2 * Math.PI * hertzOf(c) * i) / RATE)),
  }));
  return { channels, source };
}

/** The share of its own tone that each channel still has. */
function toneLevels({ channels }) {
  return channels.map(({ data }, c) => {
    const part = (wave) =>
      data.slice(2400, 2400 + PERIODS).reduce((sum, x, i) => sum + x * wave((2 * Math.PI * hertzOf(c) * i) / RATE), 0);
    return Math.hypot(part(Math.cos), part(Math.sin)) / (0.15 * PERIODS);
  });
}

test('a WAV is found behind ID3 tags, whole and in blocks', async () => {
  const { channels, source, warnings } = await readSignals(fixture('audio/id3-before-riff.wav'));
  expect([channels[0].shape, source.rate, source.format, warnings]).toEqual([[2000], 16_000, 'wav', []]);
  expect(channels[0].data[0]).toBeCloseTo(0.420715, 6);
  const twice = workspace().write('in', Buffer.concat([id3(9000), id3(3), riff(fmt(), chunk('data', int16(8192)))]));
  const blocks = [];
  for await (const [data] of await openAudio(twice)) blocks.push(...data);
  expect([await isAudio(twice), blocks]).toEqual([true, [0.25]]);
});

describe('24 bits in 4 bytes, under a plain header', () => {
  test('are read as arecord means them', async () => {
    const { channels, warnings } = await readSignals(fixture('audio/arecord-s24-in-32.wav'));
    expect(maxError(channels[0].data.subarray(0, 3), [0.420735, 0.460917, 0.487372])).toBeLessThan(1e-6);
    expect(warnings).toEqual([expect.stringMatching(/bottom bits/)]);
  });

  test.each([
    ['at the bottom, with the sign above', (value) => value],
    ['at the bottom, with zeros above', (value) => value & 0xffffff],
    ['at the top', (value) => value << 8],
  ])('are found %s, after silence and however quiet', async (_, store) => {
    const values = [...new Array(5000).fill(0), 3, -5, ...new Array(5000).fill(0), 2 ** 23 - 1, -(2 ** 23)];
    const data = chunk('data', Buffer.from(Int32Array.from(values, store).buffer));
    const space = workspace();
    const signals = await readSignals(space.write('in', riff(fmt({ bits: 24, align: 4 }), data)));
    await writeSignals(space.path('out.wav'), signals);
    for (const { channels } of [signals, await readSignals(space.path('out.wav'))])
      expect(
        maxError(
          channels[0].data.map((x) => x * 2 ** 23),
          values,
        ),
      ).toBe(0);
  });
});

describe.runIf(hasFfmpeg)('through ffmpeg', { timeout: 60_000 }, () => {
  test.each([
    ['id3.aac', 'aac', []],
    ['junk-adpcm.wav', 'wav', [/compressed WAV/]],
    ['two.mkv', 'webm', [/2 audio tracks, and only track 1 is read.*-map 0:a:1/]],
  ])('%s is read as ffmpeg reads it, from a file and from a pipe', async (name, format, expected) => {
    const path = fixture(`audio/${name}`);
    const { channels, source, warnings } = await readSignals(path);
    expect([source.format, warnings]).toEqual([format, expected.map((text) => expect.stringMatching(text))]);
    const { stdout } = spawnSync('ffmpeg', ['-i', path, '-f', 'f64le', '-']);
    expect(channels.map(({ data }) => data)).toEqual([new Float64Array(Uint8Array.from(stdout).buffer)]);
    expect(workspace().json(['forward', '-'], { input: readFileSync(path) }).shape).toEqual(channels[0].shape);
  });

  test.each([
    ['opus', 3],
    ['opus', 4],
    ['opus', 6],
    ['flac', 6],
    ['ogg', 3],
    ['m4a', 4],
  ])('.%s keeps each of %i channels', async (extension, count) => {
    const path = workspace().path(`out.${extension}`);
    expect(await writeSignals(path, tones(count))).toEqual([]);
    expect(maxError(toneLevels(await readSignals(path)), new Array(count).fill(1))).toBeLessThan(0.15);
  });

  test('Apple Lossless keeps each of 8 channels', async () => {
    const path = workspace().path('out.m4a');
    await writeSignals(path, tones(8, { format: 'm4a', channelMask: 0x63f }));
    expect(maxError(toneLevels(await readSignals(path)), new Array(8).fill(1))).toBeLessThan(1e-3);
  });

  test.each([
    ['m4a', 6, /subwoofer/],
    ['m4a', 3, /subwoofer/],
    ['ogg', 6, /subwoofer/],
    ['mp3', 3, /cannot hold 3 channels/],
    ['flac', 9, /cannot hold 9 channels/],
  ])('.%s refuses %i channels before it asks for a sample', async (extension, channels, message) => {
    const { path, list } = workspace();
    const untouched = { [Symbol.iterator]: () => expect.unreachable() };
    const format = { source: tones(1).source, channels };
    await expect(writeAudio(path(`out.${extension}`), format, untouched)).rejects.toThrow(message);
    expect(list()).toEqual([]);
  });

  test.each([
    ['m4a', 6, { channelMask: 0x3f }, /channel 4 is for the subwoofer/],
    ['mp3', 1, { rate: 96_000 }, /96000 Hz.*resampled to 48000 Hz/],
    ['opus', 1, { rate: 16_000 }, /16000 Hz.*resampled to 48000 Hz/],
  ])('.%s warns of what it does to %i channels with %j', async (extension, count, fields, message) => {
    const warnings = await writeSignals(workspace().path(`out.${extension}`), tones(count, fields));
    expect(warnings).toEqual([expect.stringMatching(message)]);
  });

  test('a rate that changes midway is reported', async () => {
    const { path, read, write } = workspace();
    for (const rate of [16_000, 32_000]) await writeSignals(path(`${rate}.mp3`), tones(1, { rate }));
    const { warnings } = await readSignals(write('both', Buffer.concat([read('16000.mp3'), read('32000.mp3')])));
    expect(warnings).toContainEqual(expect.stringMatching(/changes midway/));
  });

  test.each(['flac', 'ogg'])('the tags of a .%s come through its coefficients', async (extension) => {
    const { path, run } = workspace();
    const tags = { title: 'a=b; #1 \\ "né"\n[STREAM]', artist: '出力' };
    const flags = Object.entries(tags).flatMap(([name, text]) => ['-metadata', `${name}=${text}`]);
    spawnSync('ffmpeg', ['-i', sample('speech.wav'), '-t', '0.1', ...flags, path(`in.${extension}`)]);
    run(['forward', `in.${extension}`, '-o', 'c.npz']);
    run(['inverse', 'c.npz', '-o', `out.${extension}`]);
    expect((await readSignals(path(`out.${extension}`))).source.tags).toEqual(tags);
  });

  test('24-bit FLAC streams in and out without loss', async () => {
    const { path } = workspace();
    const data = noise(200_000).map((value) => Math.round(value * 2 ** 22) / 2 ** 23);
    await writeAudio(path('a.flac'), { source: tones(1, { depth: 24 }).source, channels: 1 }, [[data]]);
    const reader = await openAudio(path('a.flac'), { blockFrames: 1000 });
    expect(reader).toMatchObject({ frames: undefined, repeatable: true, source: { depth: 24 } });
    expect(reader.expectedFrames / data.length).toBeCloseTo(1, 2);
    await writeAudio(path('b.flac'), { source: reader.source, channels: 1 }, reader);
    expect(maxError((await readSignals(path('b.flac'))).channels[0].data, data)).toBe(0);
  });

  test.runIf(posix)('the right file is decoded through link/.. and /dev/fd, even a deleted one', async () => {
    const { path, json } = workspace();
    mkdirSync(path('deep/inner'), { recursive: true });
    symlinkSync('deep/inner', path('link'));
    await writeSignals(path('s.flac'), tones(1));
    await writeSignals(`${path('link')}/../s.flac`, tones(2));
    expect(readdirSync(path('deep')).sort()).toEqual(['inner', 's.flac']);
    expect((await readSignals(`${path('link')}/../s.flac`)).channels).toHaveLength(2);
    const descriptor = openSync(path('deep/s.flac'), 'r');
    const stdio = ['ignore', 'pipe', 'pipe', 'ignore', 'ignore', 'ignore', 'ignore', descriptor];
    expect(json(['forward', '/dev/fd/7'], { stdio }).channels).toHaveLength(2);
    unlinkSync(path('deep/s.flac'));
    expect(json(['forward', '/dev/fd/7'], { stdio }).channels).toHaveLength(2);
    closeSync(descriptor);
  });

  test.runIf(posix)('a missing TMPDIR is named, and the input is not blamed', () => {
    const { path, run } = workspace();
    const options = { input: readFileSync(fixture('audio/id3.aac')), env: { ...process.env, TMPDIR: path('gone') } };
    const { status, stderr } = run(['forward', '-', '--json'], options);
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/^error: Cannot use the temporary folder .*gone.*TMPDIR/),
    ]);
  });

  test.runIf(posix)('Ctrl-C amid several FLAC files leaves no temporary file', async () => {
    const { path, start } = workspace();
    const data = noise(4_000_000).map((value) => value / 4);
    await writeAudio(path('a.flac'), { source: tones(1).source, channels: 1 }, [[data]]);
    copyFileSync(path('a.flac'), path('b.flac'));
    mkdirSync(path('tmp'));
    const child = start(['denoise', 'a.flac', 'b.flac', '-o', 'out'], { env: { ...process.env, TMPDIR: path('tmp') } });
    const exit = once(child, 'exit');
    while (readdirSync(path('tmp')).length === 0 && child.exitCode === null) await setTimeout(5);
    child.kill('SIGINT');
    expect((await exit)[1]).toBe('SIGINT');
    expect([readdirSync(path('tmp')), readdirSync(path('out'))]).toEqual([[], []]);
  });
});

test.runIf(posix)('standard output that a file limit cuts short is an error', () => {
  const { folder, run, write } = workspace();
  write('in.wav', riff(fmt(), chunk('data', Buffer.alloc(8000))));
  run(['forward', 'in.wav', '-o', 'c.npz']);
  const script = 'ulimit -f 2; exec "$0" "$1" inverse c.npz -o - > out.wav';
  const { status, stderr } = spawnSync('sh', ['-c', script, process.execPath, bundled('cli.js')], { cwd: folder });
  expect([status, String(stderr)]).toEqual([2, expect.stringMatching(/larger than this system allows/)]);
});
