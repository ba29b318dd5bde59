/** PNG with no help from the platform, and what PNG and JPEG say beside their pixels. */
import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import sharp from 'sharp';
import { afterEach, expect, test, vi } from 'vitest';
import { crc32 } from '../../../src/formats/crc32.js';
import { decodeSignals, encodeSignals } from '../../../src/formats/index.js';
import { readSignals, writeSignals } from '../../../src/io/index.js';
import { fixture, sample, workspace } from '../../support/cli.js';
import { draws } from '../../support/draws.js';

const PASSES = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];
const KINDS = [
  [0, 1, [1, 2, 4, 8, 16]],
  [2, 3, [8, 16]],
  [3, 1, [1, 2, 4, 8]],
  [4, 2, [8, 16]],
  [6, 4, [8, 16]],
];
const long = (value) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');

function chunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
  return Buffer.concat([long(data.length), body, long(crc32(body))]);
}

/** Random bytes under random filters are a picture too. */
function randomPng({ between, chance, pick }, colourType, samples, depth, interlaced) {
  const [width, height] = [between(1, 13), between(1, 11)];
  const random = (length) => Array.from({ length }, () => between(0, 255));
  const filtered = (interlaced ? PASSES : [[0, 0, 1, 1]]).flatMap(([left, top, across, down]) => {
    const size = Math.ceil((Math.ceil((width - left) / across) * samples * depth) / 8);
    return Array.from({ length: size > 0 ? Math.ceil((height - top) / down) : 0 }, () => [
      between(0, 4),
      ...random(size),
    ]).flat();
  });
  const key =
    colourType === 3
      ? random(between(1, 2 ** depth))
      : Array(samples)
          .fill([0, pick([0, 1])])
          .flat();
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', [...long(width), ...long(height), depth, colourType, 0, 0, interlaced]),
    ...(colourType === 3 ? [chunk('PLTE', random(3 * 2 ** depth))] : []),
    ...(colourType <= 3 && chance(0.5) ? [chunk('tRNS', key)] : []),
    chunk('IDAT', deflateSync(Buffer.from(filtered))),
    chunk('IEND', []),
  ]);
}

afterEach(() => vi.restoreAllMocks());

test.each(["Node's zlib", 'fflate'])('every kind of PNG is read as sharp reads it, by %s', async (inflater) => {
  if (inflater === 'fflate' && 'getBuiltinModule' in process)
    vi.spyOn(process, 'getBuiltinModule').mockReturnValue(undefined);
  const [space, random] = [workspace(), draws(inflater.length)];
  for (const [colourType, samples, depths] of KINDS) {
    for (const [depth, interlaced] of depths.flatMap((depth) => [0, 1].map((mode) => [depth, mode]))) {
      const bytes = randomPng(random, colourType, samples, depth, interlaced);
      const image = await decodeSignals(bytes);
      expect(image, `${[colourType, depth, interlaced]}`).toEqual(await readSignals(space.write('in.png', bytes)));
      expect(await readSignals(space.write('out.png', await encodeSignals(image, 'png')))).toEqual(image);
      // The last byte of the data's checksum.
      bytes[bytes.length - 17] ^= 1;
      await expect(decodeSignals(bytes)).rejects.toThrow(/damaged/);
    }
  }
});

test('a profile and an orientation are read as sharp reads them', async () => {
  const bytes = await sharp(sample('chelsea.png'))
    .resize(5, 3)
    .withMetadata({ orientation: 7, icc: 'p3' })
    .png()
    .toBuffer();
  const image = await decodeSignals(bytes);
  expect([image.channels[0].shape, typeof image.source.profile]).toEqual([[5, 3], 'string']);
  expect(image).toEqual(await readSignals(workspace().write('in.png', bytes)));
});

test.each(['png', 'tif', 'jpg'])('300 dpi stay 300 dpi in a .%s, and no resolution is made up', async (extension) => {
  const path = workspace().path(`out.${extension}`);
  const image = await readSignals(fixture('images/scan-300dpi.png'));
  await writeSignals(path, image);
  expect([(await sharp(path).metadata()).density, (await readSignals(path)).source.resolution]).toEqual([
    300,
    { x: 300, y: 300, unit: 'inch' },
  ]);
  await writeSignals(path, { ...image, source: { ...image.source, resolution: undefined } });
  expect([(await readSignals(path)).source.resolution, readFileSync(path).includes('pHYs')]).toEqual([
    undefined,
    false,
  ]);
});

test('the frames that are left out get a warning', async () => {
  const path = fixture('images/anim.png');
  for (const { warnings } of [await readSignals(path), await decodeSignals(readFileSync(path))])
    expect(warnings).toEqual([expect.stringMatching(/first of its 3 frames.*magick/)]);
});

test('JPEG without sharp or a canvas says what it needs', async () => {
  await expect(decodeSignals(await sharp(sample('camera.png')).resize(8).jpeg().toBuffer())).rejects.toThrow(
    /JPEG needs.*readSignals/,
  );
  await expect(encodeSignals(await readSignals(fixture('images/scan-300dpi.png')), 'webp')).rejects.toThrow(
    /WEBP needs/,
  );
});
