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
import { openAudio, writeAudio } from '../../src/io/audio.js';
import { readSignals, writeSignals } from '../../src/io/index.js';
import { fixture, sample, workspace } from '../support/cli.js';
import { maxError, noise } from '../support/numbers.js';
import { toneLevels, tones } from '../support/tones.js';

const posix = process.platform !== 'win32';

describe.runIf(spawnSync('ffmpeg', ['-version']).status === 0)('through ffmpeg', () => {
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

  test.each(['id3.aac', 'junk-adpcm.wav', 'two.mkv'])('%s is read from a pipe as from a file', async (name) => {
    const path = fixture(`audio/${name}`);
    const { shape } = workspace().json(['forward', '-'], { input: readFileSync(path) });
    expect(shape).toEqual((await readSignals(path)).channels[0].shape);
  });

  test('Apple Lossless keeps each of 8 channels', async () => {
    const path = workspace().path('out.m4a');
    await writeSignals(path, tones(8, { format: 'm4a', channelMask: 0x63f }));
    expect(maxError(toneLevels(await readSignals(path)), new Array(8).fill(1))).toBeLessThan(1e-3);
  });

  test.each([
    ['m4a', 6, { channelMask: 0x3f }, /channel 4 is for the subwoofer/],
    ['mp3', 1, { rate: 96_000 }, /96000 Hz.*resampled to 48000 Hz/],
    ['opus', 1, { rate: 16_000 }, /16000 Hz.*resampled to 48000 Hz/],
  ])('.%s warns of what it does to %i channels with %j', async (extension, count, fields, message) => {
    const warnings = await writeSignals(workspace().path(`out.${extension}`), tones(count, fields));
    expect(warnings).toEqual([expect.stringMatching(message)]);
  });

  test.each(['wv', 'tta', 'caf', 'au', 'w64', 'aiff', 'avi', 'wma', 'ac3', 'mp2'])(
    '.%s is read as ffmpeg reads it',
    async (extension) => {
      const path = workspace().path(`in.${extension}`);
      spawnSync('ffmpeg', ['-i', sample('speech.wav'), '-t', '0.2', '-ar', '32000', path]);
      const { stdout } = spawnSync('ffmpeg', ['-i', path, '-f', 'f64le', '-']);
      const { channels, warnings } = await readSignals(path);
      expect([channels[0].data, warnings]).toEqual([new Float64Array(Uint8Array.from(stdout).buffer), []]);
    },
  );

  test.each([
    ['flac', (bytes) => bytes.fill(0, 40_000, 50_000)],
    ['aiff', (bytes) => bytes.subarray(0, 100_000)],
  ])('a .%s that has lost samples gets a warning', async (extension, damage) => {
    const { path, read, write } = workspace();
    spawnSync('ffmpeg', ['-i', sample('speech.wav'), path(`in.${extension}`)]);
    const { warnings } = await readSignals(write('damaged', damage(read(`in.${extension}`))));
    expect(warnings).toContainEqual(expect.stringMatching(/promises 7\.10 s, and [\d.]+ s could be decoded/));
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

  test('24-bit FLAC streams in and out, and loses neither a sample nor a tag', async () => {
    const { path } = workspace();
    const tags = { title: 'Take 2', artist: 'né' };
    const data = noise(200_000).map((value) => Math.round(value * 2 ** 22) / 2 ** 23);
    await writeAudio(path('a.flac'), { source: tones(1, { depth: 24, tags }).source, channels: 1 }, [[data]]);
    const reader = await openAudio(path('a.flac'), { blockFrames: 1000 });
    expect(reader).toMatchObject({ frames: undefined, repeatable: true, source: { depth: 24 } });
    expect(reader.expectedFrames / data.length).toBeCloseTo(1, 2);
    await writeAudio(path('b.flac'), { source: reader.source, channels: 1 }, reader);
    const { channels, source } = await readSignals(path('b.flac'));
    expect([maxError(channels[0].data, data), source.tags]).toEqual([0, tags]);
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
