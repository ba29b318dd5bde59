import { truncateSync } from 'node:fs';
import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { fromPieces } from '../../../src/formats/byte-source.js';
import { readWav } from '../../../src/formats/wav/decode.js';
import { encodeWav, wavHeader } from '../../../src/formats/wav/encode.js';
import { isAudio } from '../../../src/io/audio.js';
import { openWav, readSignals, writeSignals, writeWav } from '../../../src/io/index.js';
import { sample, workspace } from '../../support/cli.js';
import { wavParts, wavValues } from '../../support/formats.js';
import { maxError, noise } from '../../support/numbers.js';
import { chunk, fmt, int16, riff, uint } from '../../support/wav.js';

const audio = (fields = {}) => ({ kind: 'audio', format: 'wav', rate: 8000, encoding: 'pcm', depth: 16, ...fields });
const read = (bytes) => readSignals(workspace().write('in', bytes));
const SAMPLES = int16(16384, -32768, 8192);
const DATA = chunk('data', SAMPLES);

test.each([
  ...[5, 8, 12, 16, 20, 24, 32, 40, 48, 56, 64].map((depth) => ({ depth })),
  { depth: 24, containerBytes: 4, channelMask: 7 },
  { depth: 24, bigEndian: true },
  { depth: 16, rf64: true },
  { encoding: 'float', depth: 32, bigEndian: true },
  { encoding: 'float', depth: 64, channelMask: 0 },
])('%j is written and read to within half a step', async (fields) => {
  const source = audio(fields);
  const samples = [1, 2, 3].map((seed) => noise(33, seed).map((value) => 0.9 * value));
  const bytes = Buffer.from(encodeWav(samples, source));
  const result = await read(bytes);
  expect(result).toMatchObject({ source, warnings: [] });
  const step = source.encoding === 'float' && source.depth === 32 ? 2 ** -24 : 2 ** -source.depth;
  const stored = wavValues(bytes);
  for (const [c, { data }] of result.channels.entries()) {
    expect(maxError(data, samples[c])).toBeLessThanOrEqual(step);
    expect(data).toEqual(stored.filter((_, i) => i % 3 === c));
  }
});

test.each([
  ['mulaw', 7, { 0: -32124, 128: 32124, 255: 0, 254: 8 }],
  ['alaw', 6, { 42: -32256, 170: 32256, 213: 8, 85: -8 }],
])('%s has the values of G.711, and every code survives', async (_, tag, known) => {
  const codes = Buffer.from(Array.from({ length: 256 }, (_, code) => (tag === 7 && code === 127 ? 255 : code)));
  const { channels, source } = await read(riff(fmt({ tag, bits: 8 }), chunk('data', codes)));
  for (const [code, value] of Object.entries(known)) expect(channels[0].data[code] * 32768).toBe(value);
  expect(wavParts(Buffer.from(encodeWav([channels[0].data], source))).samples).toEqual(codes);
});

test.each([8, 16, 24, 64])('%i-bit output is clamped, with a warning', async (depth) => {
  const space = workspace();
  const warnings = await writeWav(space.path('out'), { source: audio({ depth }), channels: 1 }, [
    [Float64Array.of(3, -3, 1)],
  ]);
  const top = 1 - 2 ** -Math.min(depth - 1, 53);
  expect([...wavValues(space.read('out'))]).toEqual([top, -1, top]);
  expect(warnings).toEqual([expect.stringMatching(/^2 samples/)]);
});

test.each([
  ['odd chunks', riff(chunk('bext', Buffer.from('abc')), fmt(), DATA, chunk('LIST', Buffer.from('x')))],
  ['an odd chunk with no pad', riff(fmt(), chunk('note', Buffer.from('abc'), { pad: false }), DATA)],
  ['samples before the format', riff(DATA, fmt())],
  ['a tag at the end', Buffer.concat([riff(fmt(), DATA), Buffer.from('ID3'.padEnd(2000))])],
  ...[0, 0xffffffff, 0x7ffff000, 0x80000000].map((size) => [
    `the length ${size}`,
    riff(fmt(), chunk('data', SAMPLES, { size })),
  ]),
])('a file with %s', async (_, bytes) => {
  const { channels, warnings } = await read(bytes);
  expect([[...channels[0].data], warnings]).toEqual([[0.5, -1, 0.25], []]);
});

test('a file that is cut short gives its whole frames, with a warning', async () => {
  const { channels, warnings } = await read(riff(fmt({ channels: 2 }), chunk('data', SAMPLES, { size: 4e9 })));
  expect(channels.map(({ data }) => [...data])).toEqual([[0.5], [-1]]);
  expect(warnings[0]).toMatch(/promises 1,000,000,000 frames, and 1 are there/);
});

test.each([
  ['samples past the count', riff(fmt(), chunk('data', Buffer.alloc(2000, 200), { size: 6 })), 1],
  ['another file after it', Buffer.concat([riff(fmt(), DATA), riff(fmt(), chunk('data', Buffer.alloc(2000)))]), 1],
  [
    'a long chunk after odd samples',
    riff(fmt({ bits: 8 }), chunk('data', Buffer.alloc(3)), chunk('LIST', Buffer.alloc(2000))),
    0,
  ],
])('a file with %s is judged alike in a pipe', async (_, bytes, count) => {
  const piped = await readWav(fromPieces(Readable.from([bytes])[Symbol.asyncIterator]()));
  for (const { channels, warnings } of [await read(bytes), piped])
    expect([channels[0].shape, warnings]).toEqual([
      [3],
      Array(count).fill(expect.stringMatching(/bytes follow.*left out/)),
    ]);
});

test('bits below the stated depth are not rounded away', async () => {
  const { channels, source } = await read(riff(fmt({ bits: 12 }), chunk('data', int16(16, 17))));
  expect(wavParts(Buffer.from(encodeWav([channels[0].data], source))).samples).toEqual(int16(16, 17));
});

test.each([
  [riff(fmt(), chunk('data', Buffer.alloc(0)), chunk('LIST', uint(4, 0))), /no frames/],
  [riff(fmt()), /before its data chunk/],
  [riff(fmt({ channels: 0 }), DATA), /0 channels/],
  [riff(fmt({ rate: 0 }), DATA), /rate of 0/],
  [riff(fmt({ channels: 3, bits: 24, align: 4 }), DATA), /need 9 bytes.*block align is 4/],
  [riff(fmt({ tag: 3 }), DATA), /16 bits/],
  [
    riff(fmt({ tag: 3, bits: 32 }), chunk('data', Buffer.from(Float32Array.of(1, 2, 3, Number.NaN).buffer))),
    /NaN at index 3/,
  ],
])('a broken file names the cause: %#', async (bytes, message) => {
  await expect(read(bytes)).rejects.toThrow(message);
});

test('a file past the limit is refused whole, and can be streamed', async () => {
  const path = workspace().write('long.wav', wavHeader({ source: audio(), channels: 1, frames: 2 ** 32 }));
  truncateSync(path, 80 + 2 ** 33);
  await expect(readSignals(path)).rejects.toThrow(/4,294,967,296 samples, and the limit is 1,073,741,824/);
  const reader = await openWav(path);
  await reader.close();
  expect(reader).toMatchObject({ frames: 2 ** 32, source: { rf64: true } });
});

describe('streams', () => {
  test.each([7, 4096, undefined])(
    'blocks of %s frames join to the whole file, in the same buffers',
    async (blockFrames) => {
      const whole = await readSignals(sample('tabla.wav'));
      const reader = await openWav(sample('tabla.wav'), { blockFrames });
      const right = [];
      const buffers = new Set();
      for await (const block of reader) {
        right.push(...block[1]);
        buffers.add(block[1].buffer);
      }
      expect(maxError(right, whole.channels[1].data)).toBe(0);
      expect([buffers.size, reader.frames, reader.source]).toEqual([1, right.length, whole.source]);
    },
  );

  test.each([undefined, 5, 100_001])('a copy has the same samples, given %s as its length', async (frames) => {
    const space = workspace();
    const reader = await openWav(sample('tabla.wav'));
    await writeWav(space.path('copy.wav'), { source: reader.source, channels: 2, frames }, reader);
    const [copy, original] = await Promise.all(
      [space.path('copy.wav'), sample('tabla.wav')].map((path) => readSignals(path)),
    );
    expect(maxError(copy.channels[0].data, original.channels[0].data)).toBe(0);
    expect(space.read('copy.wav').readUInt32LE(4)).toBe(space.read('copy.wav').length - 8);
  });

  test('a header that left room becomes RF64 without growing', () => {
    const format = { source: audio(), channels: 2 };
    const large = Buffer.from(wavHeader({ ...format, frames: 2 ** 31 }, true));
    expect([large.toString('latin1', 0, 4), large.readBigUInt64LE(28), large.length]).toEqual([
      'RF64',
      2n ** 33n,
      wavHeader(format, true).length,
    ]);
  });

  test('a NaN stops the writer and leaves no file', async () => {
    const space = workspace();
    const blocks = [[Float64Array.of(0, 0)], [Float64Array.of(0, Number.NaN)]];
    await expect(writeWav(space.path('out.wav'), { source: audio(), channels: 1 }, blocks)).rejects.toThrow(/index 3/);
    await expect(writeSignals(space.path('out.wav'), { channels: [], source: audio() })).rejects.toThrow(/no samples/);
    expect(space.list()).toEqual([]);
  });

  test('isAudio goes by content', async () => {
    const space = workspace();
    const paths = [
      space.write('a.png', riff(fmt(), DATA)),
      space.write('b.wav', riff(fmt({ tag: 2 }), DATA)),
      sample('ecg.csv'),
    ];
    expect(await Promise.all(paths.map(isAudio))).toEqual([true, true, false]);
  });
});
