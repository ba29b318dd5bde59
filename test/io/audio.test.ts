import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { isAudio, openAudio, writeAudio } from '../../src/io/audio.js';
import { readSignals, writeSignals } from '../../src/io/index.js';
import { bundled, fixture, workspace } from '../support/cli.js';
import { maxError } from '../support/numbers.js';
import { tones } from '../support/tones.js';
import { chunk, fmt, int16, riff } from '../support/wav.js';

const hasFfmpeg = spawnSync('ffmpeg', ['-version']).status === 0;
const posix = process.platform !== 'win32';
const id3 = (size) =>
  Buffer.concat([Buffer.from([73, 68, 51, 4, 0, 0, 0, 0, size >> 7, size & 127]), Buffer.alloc(size)]);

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

describe.runIf(hasFfmpeg)('through ffmpeg', () => {
  test.each([
    ['id3.aac', 'aac', []],
    ['junk-adpcm.wav', 'wav', [/compressed WAV/]],
    ['two.mkv', 'webm', [/2 audio tracks, and only track 1 is read.*-map 0:a:1/]],
  ])('%s is read as ffmpeg reads it', async (name, format, expected) => {
    const path = fixture(`audio/${name}`);
    const { channels, source, warnings } = await readSignals(path);
    expect([source.format, warnings]).toEqual([format, expected.map((text) => expect.stringMatching(text))]);
    const { stdout } = spawnSync('ffmpeg', ['-i', path, '-f', 'f64le', '-']);
    expect(channels.map(({ data }) => data)).toEqual([new Float64Array(Uint8Array.from(stdout).buffer)]);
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
});

test.runIf(posix)('standard output that a file limit cuts short is an error', () => {
  const { folder, run, write } = workspace();
  write('in.wav', riff(fmt(), chunk('data', Buffer.alloc(8000))));
  run(['forward', 'in.wav', '-o', 'c.npz']);
  const script = 'ulimit -f 2; exec "$0" "$1" inverse c.npz -o - > out.wav';
  const { status, stderr } = spawnSync('sh', ['-c', script, process.execPath, bundled('cli.js')], { cwd: folder });
  expect([status, String(stderr)]).toEqual([2, expect.stringMatching(/larger than this system allows/)]);
});
