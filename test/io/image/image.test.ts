import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { crc32 } from '../../../src/formats/crc32.js';
import { encodePng } from '../../../src/formats/image/png.js';
import { readSignals, writeSignals } from '../../../src/io/index.js';
import { sample, workspace } from '../../support/cli.js';
import { pngPixels } from '../../support/formats.js';
import { maxError, noise } from '../../support/numbers.js';

function picture(count, depth) {
  const pixel = (value) => (depth === 32 ? Math.fround(value) : Math.floor(Math.abs(value) * (2 ** depth - 1)));
  const channels = Array.from({ length: count }, (_, c) => ({
    name: '',
    data: noise(15, c).map(pixel),
    shape: [3, 5],
  }));
  // A colour under alpha 0 must survive too.
  if (count % 2 === 0) channels[count - 1].data[0] = 0;
  return { channels, source: { kind: 'image', format: 'png', depth } };
}

const kinds = (format, depths, counts) => depths.flatMap((depth) => counts.map((count) => [format, depth, count]));

test.each([
  ...kinds('png', [8, 16], [1, 2, 3, 4]),
  ...kinds('tiff', [8, 16], [1, 2, 3, 4]),
  ...kinds('tiff', [32], [1, 3, 4]),
  ...kinds('webp', [8], [3, 4]),
])('%s of %i bits and %i channels keeps every value', async (format, depth, count) => {
  const space = workspace();
  const original = picture(count, depth);
  await writeSignals(space.path(`out.${format}`), original);
  const { channels, source } = await readSignals(space.path(`out.${format}`));
  expect(source).toEqual({ kind: 'image', format, depth, ...(count % 2 === 0 && { alpha: count - 1 }) });
  expect(channels.map(({ data, shape }) => ({ name: '', data, shape }))).toEqual(original.channels);
  if (format !== 'png') return;
  const second = pngPixels(space.read('out.png'));
  expect([second.grey, second.sixteen]).toEqual([count < 3, depth === 16]);
  expect(second.data.filter((_, i) => i % 4 === 0)).toEqual([...channels[0].data]);
});

test('a photograph has the values that a second decoder finds, in float32 too', async () => {
  const { channels } = await readSignals(sample('chelsea.png'), { precision: 'float32' });
  const green = pngPixels(readFileSync(sample('chelsea.png'))).data.filter((_, i) => i % 4 === 1);
  expect(channels[1].data).toBeInstanceOf(Float32Array);
  expect(maxError(channels[1].data, green)).toBe(0);
});

test('EXIF rotation is applied', async () => {
  const stored = sharp(Uint8Array.of(1, 2, 3, 4, 5, 6), { raw: { width: 3, height: 2, channels: 1 } });
  const bytes = await stored.withMetadata({ orientation: 6 }).png().toBuffer();
  const [{ data, shape }] = (await readSignals(workspace().write('turned', bytes))).channels;
  expect([[...data], shape]).toEqual([
    [4, 1, 5, 2, 6, 3],
    [3, 2],
  ]);
});

test.each([
  ['png', 8],
  ['png', 16],
  ['tiff', 16],
  ['webp', 8],
])('a colour profile travels along in %s of %i bits, unapplied', async (format, depth) => {
  const tagged = await sharp(sample('chelsea.png')).resize(1, 1).withIccProfile('p3').toBuffer();
  const original = picture(3, depth);
  original.source.profile = (await sharp(tagged).metadata()).icc.toString('base64');
  const path = workspace().path(`out.${format}`);
  await writeSignals(path, original);
  const { channels, source } = await readSignals(path);
  expect([source.profile, channels[0].data]).toEqual([original.source.profile, original.channels[0].data]);
});

test('values are rounded and clamped, and JPEG scales 16 bits down and stays grey', async () => {
  const row = { data: Float64Array.of(-7, 1.4, 1.6, 300), shape: [1, 4] };
  expect(pngPixels(Buffer.from(encodePng([row]))).data.filter((_, i) => i % 4 === 0)).toEqual([0, 1, 2, 255]);
  const flat = picture(2, 16);
  flat.channels[0].data.fill(100 * 257);
  const path = workspace().path('out.JPG');
  expect(await writeSignals(path, flat)).toEqual([
    expect.stringMatching(/8 of the 16/),
    expect.stringMatching(/alpha/),
  ]);
  expect((await readSignals(path)).channels.map(({ data }) => data[0])).toEqual([100]);
});

test.each([
  [50_000, /2,500,000,000 pixels, and the limit is 268,435,456/],
  [16_000, /cannot hold 16000 x 16000 pixels/],
  [50, /damaged, cut short/],
])('a small PNG that claims a side of %i is refused', async (side, message) => {
  const bytes = Buffer.from(encodePng(picture(1, 8).channels));
  for (const at of [16, 20]) bytes.writeUInt32BE(side, at);
  bytes.writeUInt32BE(crc32(bytes.subarray(12, 29)), 29);
  await expect(readSignals(workspace().write('claim.png', bytes))).rejects.toThrow(message);
});

test.each([
  ['gif', {}, 0],
  ['avif', { lossless: true }, 1],
  ['tiff', { compression: 'jpeg', quality: 100 }, 2],
])('%s with %j is read', async (format, options, tolerance) => {
  const colour = { r: 200, g: 100, b: 50 };
  const flat = sharp({ create: { width: 16, height: 16, channels: 3, background: colour } });
  const { channels, warnings } = await readSignals(
    workspace().write('in', await flat.toFormat(format, options).toBuffer()),
  );
  expect([channels[0].shape, warnings]).toEqual([[16, 16], []]);
  expect(
    maxError(
      channels.slice(0, 3).map(({ data }) => data[100]),
      Object.values(colour),
    ),
  ).toBeLessThanOrEqual(tolerance);
});
