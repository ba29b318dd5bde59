import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { describeSource } from '../../../src/formats/describe.js';
import { isColour, sampleTypeOf, whiteOf } from '../../../src/formats/image/pixels.js';
import { tiffPieces } from '../../../src/formats/image/tiff/write.js';
import { decodeSignals, encodeSignals } from '../../../src/formats/index.js';
import { readSignals } from '../../../src/io/index.js';
import { fixture, sample, workspace } from '../../support/cli.js';
import { draws } from '../../support/draws.js';
import { makeTiff, randomTiff } from '../../support/tiff.js';

const LAYOUTS = Number(process.env.LAYOUTS ?? 150);
const hasLibtiff = spawnSync('tiffcp', ['-h']).error === undefined;
const valuesOf = ({ channels }) => channels.map(({ data }) => [...data]);
const rewrite = async (image) => decodeSignals(await encodeSignals(image, 'tif'));
const ramp = (fields = {}) => ({ width: 3, height: 2, at: (y, x, band) => 1 + x + 3 * y + 10 * band, ...fields });
const read = (pages, options) => decodeSignals(makeTiff(pages, options));

test('a TIFF in any layout gives its samples, and is written back with the same bands, type and pages', async () => {
  for (let seed = 0; seed < LAYOUTS; seed++) {
    const { bytes, values, shape, type, rgb, alpha } = randomTiff(draws(seed));
    const before = Buffer.from(bytes);
    const image = await decodeSignals(bytes);
    const { channels, source, warnings } = image;
    const { kind, bits } = sampleTypeOf(source);
    const found = [channels[0].shape, kind + bits, isColour(source, channels.length), source.alpha, warnings];
    expect(found, `seed ${seed}`).toEqual([shape, type, rgb, alpha, []]);
    expect(valuesOf(image).join(), `seed ${seed}`).toBe(values.join());
    const again = await rewrite(image);
    expect([valuesOf(again).join(), again.source, before.equals(bytes)], `seed ${seed}`).toEqual([
      values.join(),
      source,
      true,
    ]);
  }
});

test.skipIf(!hasLibtiff)('libtiff reads what is written, and its own codes are read', async () => {
  const space = workspace();
  for (let seed = 0; seed < 24; seed++) {
    const { bytes, values, type } = randomTiff(draws(seed));
    space.write('ours.tif', await encodeSignals(await decodeSignals(bytes), 'tif'));
    const code = ['lzw', 'zstd', 'packbits', 'zip'][seed % 4];
    const { stderr } = spawnSync('tiffcp', ['-c', code, 'ours.tif', 'theirs.tif'], { cwd: space.folder });
    expect(
      [String(stderr), valuesOf(await decodeSignals(space.read('theirs.tif'))).join()],
      `${type}, seed ${seed}`,
    ).toEqual(['', values.join()]);
  }
});

describe('files as instruments and libraries write them', () => {
  const open = (name) => decodeSignals(readFileSync(fixture(`images/${name}`)));

  test.each([
    ['tiff-three-grey.tif', [32, 40], [973, 1074, 1185], '16-bit TIFF, 3 bands'],
    ['bands3-u16.tif', undefined, [1000, 2000, 3000], '16-bit TIFF, 3 bands'],
    ['tiff-two-channels.tif', [32, 40], [973, 1074], '16-bit TIFF, 2 bands'],
    ['half.tif', undefined, [expect.closeTo(0.78, 2)], '16-bit float TIFF, grey'],
    ['float64.tif', [32, 40], [139], '64-bit float TIFF, grey'],
    ['imagej-stack.tif', [6, 32, 40], [expect.any(Number)], '16-bit TIFF, grey, 6 pages'],
    ['imagej-one-ifd.tif', [6, 32, 40], [expect.any(Number)], '16-bit TIFF, grey, 6 pages'],
  ])('%s', async (name, shape, firstPixel, description) => {
    const image = await open(name);
    const { channels, source, warnings } = image;
    expect([channels.map(({ data }) => data[0]), source.alpha, warnings]).toEqual([firstPixel, undefined, []]);
    if (shape) expect(channels[0].shape).toEqual(shape);
    expect(
      describeSource(
        source,
        channels.map(({ name }) => name),
        channels[0].shape,
      ),
    ).toContain(description);
    expect(await rewrite(image)).toEqual(image);
  });

  test('a stack with one directory has the pages of one with six, and sharp finds six in ours', async () => {
    const image = await open('imagej-one-ifd.tif');
    expect(valuesOf(image)).toEqual(valuesOf(await open('imagej-stack.tif')));
    const written = await encodeSignals(image, 'tif');
    const last = await sharp(written, { page: 5 }).toColourspace('grey16').raw({ depth: 'ushort' }).toBuffer();
    expect([...new Uint16Array(new Uint8Array(last).buffer)]).toEqual(valuesOf(image)[0].slice(5 * 32 * 40));
  });

  test('floats keep their profile', async () => {
    const { icc } = await sharp(fixture('images/rgb-f32-icc.tif')).metadata();
    expect((await sharp(await encodeSignals(await open('rgb-f32-icc.tif'), 'tif')).metadata()).icc.equals(icc)).toBe(
      true,
    );
  });
});

test('one strip may be large, and long enough to fill the table of LZW many times', async () => {
  const { channels } = await readSignals(sample('camera.png'));
  for (const compression of ['lzw', 'deflate']) {
    const bytes = await sharp(sample('camera.png'))
      .toColourspace('b-w')
      .tiff({ compression, tileHeight: 1024 })
      .toBuffer();
    expect((await decodeSignals(bytes)).channels[0].data.every((value, i) => value === channels[0].data[i])).toBe(true);
  }
});

test('the resolution, the description and the place on a map are written back, and none is made up', async () => {
  const tags = {
    270: [2, 'slide 4, 5 µm'],
    282: [5, [1000000, 3737]],
    283: [5, [150, 1]],
    296: [3, [3]],
    33550: [12, [30, 30, 0]],
    34735: [3, [1, 1, 0, 0]],
  };
  const { source } = await rewrite(await read([ramp({ tags })], { little: false }));
  expect(source.resolution).toEqual({ x: 1000000 / 3737, y: 150, unit: 'cm' });
  expect(source.tiff.tags).toEqual({
    270: Buffer.from(tags[270][1]).toString('latin1'),
    33550: [30, 30, 0],
    34735: [1, 1, 0, 0],
  });
  expect((await rewrite(await read([ramp()]))).source).toEqual({ kind: 'image', format: 'tiff', depth: 8 });
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])('orientation %i is applied as sharp applies it', async (orientation) => {
  const bytes = makeTiff([ramp({ tags: { 274: [3, [orientation]] } })]);
  const { data, info } = await sharp(bytes)
    .autoOrient()
    .toColourspace('b-w')
    .raw()
    .toBuffer({ resolveWithObject: true });
  const [channel] = (await decodeSignals(bytes)).channels;
  expect([[...channel.data], channel.shape]).toEqual([[...data], [info.height, info.width]]);
});

test('white as zero is turned over, and back; a palette becomes RGB', async () => {
  const negative = await read([ramp({ photometric: 0, bits: 12 })]);
  expect([valuesOf(negative)[0][0], whiteOf(negative.source)]).toEqual([4094, 4095]);
  expect(await rewrite(negative)).toEqual(negative);
  const map = [0, 1, 2].flatMap((c) => Array.from({ length: 16 }, (_, i) => 257 * (10 * i + c)));
  expect(
    valuesOf(await read([ramp({ photometric: 3, bits: 4, tags: { 320: [3, map] } })])).map(([first]) => first),
  ).toEqual([10, 11, 12]);
});

test.each([
  [
    'a page of another size',
    [ramp(), ramp({ width: 2 }), ramp()],
    /1 of its 3 pages is of another size.*page 2.*tiffsplit/,
    [2, 2, 3],
  ],
  ['a thumbnail that does not say so', [ramp({ width: 1, height: 1 }), ramp()], /page 1, and left out/, [2, 3]],
  ['a mask', [ramp(), ramp({ tags: { 254: [4, [4]] } })], /page 2, and left out/, [2, 3]],
  [
    'pages that are only spoken of',
    [ramp({ tags: { 270: [2, 'ImageJ=1\nimages=60\n'] } })],
    /speaks of 60 pages, and holds 1\./,
    [2, 3],
  ],
  [
    'channels as pages',
    [ramp({ tags: { 270: [2, 'ImageJ=1\nimages=2\nchannels=2\n'] } }), ramp()],
    /2 channels.*`axes: \[1, 2\]`/,
    [2, 2, 3],
  ],
  ['a value for no data', [ramp({ tags: { 42113: [2, '5'] } })], /missing pixels with 5/, [2, 3]],
  ['a strip that is left out', [ramp({ tags: { 273: [4, [0]], 279: [4, [0]] } })], /leaves out 1 block/, [2, 3]],
  ['a damaged description', [ramp({ tags: { 270: [99, [1]] } })], /description.*is damaged/, [2, 3]],
])('%s gets a warning', async (_, pages, message, shape) => {
  const { channels, warnings } = await read(pages);
  expect([warnings, channels[0].shape]).toEqual([[expect.stringMatching(message)], shape]);
});

test('a list of pages that breaks off or runs in a ring gets a warning', async () => {
  const bytes = makeTiff([ramp(), ramp()]);
  for (const next of [bytes.length + 8, bytes.readUInt32LE(4)]) {
    bytes.writeUInt32LE(next, bytes.length - 4);
    expect((await decodeSignals(bytes)).warnings).toEqual([expect.stringMatching(/breaks off after 2/)]);
  }
});

test.each([
  [{ tags: { 256: [4, [16000]], 257: [4, [16000]], 278: [4, [16000]] } }, /cannot hold 16000 x 16000/],
  [{ tags: { 256: [4, [70000]], 257: [4, [70000]] } }, /the limit is 268,435,456/],
  [{ tags: { 257: [4, [9]] } }, /lists 1 of its 5 strips/],
  [{ compression: 8, tags: { 256: [4, [4]] } }, /has 6 bytes in place of 8/],
  [{ compression: 8, tags: { 256: [4, [2]] } }, /cannot be unpacked/],
  [{ compression: 34925 }, /number 34925.*tiffcp -c none/],
  [{ bits: 64, format: 3, tags: { 339: [3, [6]] } }, /complex/],
  [{ bands: 3, tags: { 258: [3, [5, 6, 5]] } }, /differ in depth/],
  [{ bits: 32, format: 3, at: () => Number.NaN }, /NaN at index \[0, 0\]/],
  [{ bands: 4, photometric: 5 }, /needs Node/],
])('what cannot be read is refused: %#', async (fields, message) => {
  await expect(read([ramp(fields)])).rejects.toThrow(message);
});

test('in Node, CMYK and fax go through sharp, page by page', async () => {
  const space = workspace();
  const cmyk = await readSignals(
    space.write('cmyk.tif', makeTiff([0, 1].map(() => ramp({ bands: 4, photometric: 5 })))),
  );
  expect([cmyk.channels.length, cmyk.channels[0].shape, cmyk.warnings]).toEqual([
    3,
    [2, 2, 3],
    [expect.stringMatching(/CMYK/)],
  ]);
  const dots = sharp(Uint8Array.of(0, 255, 255, 0), { raw: { width: 2, height: 2, channels: 1 } }).toColourspace('b-w');
  const fax = await readSignals(
    space.write('fax.tif', await dots.tiff({ compression: 'ccittfax4', bitdepth: 1 }).toBuffer()),
  );
  expect([valuesOf(fax), fax.source.sampleType]).toEqual([[[0, 255, 255, 0]], 'uint1']);
});

test('YCbCr never passes for RGB without a word, and gains no alpha', async () => {
  const space = workspace();
  const whole = await readSignals(
    space.write('1.tif', makeTiff([ramp({ bands: 3, photometric: 6, tags: { 530: [3, [1, 1]] } })])),
  );
  expect([valuesOf(whole)[1][0], whole.source.extraBands, whole.warnings]).toEqual([
    11,
    2,
    [expect.stringMatching(/three bands/)],
  ]);
  // Four grey pixels share their Cb and Cr, so the six bytes are those of one row of two.
  const at = (_, x, band) => [10, 20, 30, 40, 128, 128][3 * x + band];
  const tags = { 257: [4, [2]], 278: [4, [2]], 530: [3, [2, 2]] };
  const shared = await readSignals(
    space.write('2.tif', makeTiff([{ width: 2, height: 1, bands: 3, photometric: 6, at, tags }])),
  );
  expect([valuesOf(shared), shared.source.alpha, shared.warnings]).toEqual([
    Array(3).fill([10, 20, 30, 40]),
    undefined,
    [expect.stringMatching(/converted to RGB/)],
  ]);
});

test.each([
  [3, 1],
  [2, 0],
])('a subdirectory %i wide under a page 3 wide gets %i warnings', async (width, count) => {
  const pages = (at) => [ramp({ tags: { 330: [4, [at]] } }), ramp({ width })];
  const link = (bytes) => bytes.readUInt32LE(4) + 2 + 12 * bytes.readUInt16LE(bytes.readUInt32LE(4));
  const chained = makeTiff(pages(0));
  const bytes = makeTiff(pages(chained.readUInt32LE(link(chained))));
  bytes.writeUInt32LE(0, link(bytes));
  expect((await decodeSignals(bytes)).warnings).toEqual(Array(count).fill(expect.stringMatching(/subdirectory/)));
});

describe('writing', () => {
  const row = (values, source) => ({
    channels: [{ name: '', data: Float64Array.from(values), shape: [1, values.length] }],
    source,
  });
  const typed = (sampleType) => ({ kind: 'image', format: 'tiff', depth: 32, sampleType });
  const array = (dtype) => ({ kind: 'array', format: 'npy', dtype });

  test.each([
    [typed('int16'), [-1e9, -1.6, 1e9], [-32768, -2, 32767], 'int16'],
    [typed('uint64'), [-1, 1e30], [0, 2 ** 64 - 2048], 'uint64'],
    [typed('float16'), [0.1, 2 ** -24, 2047.9, -65504], [0.0999755859375, 2 ** -24, 2048, -65504], 'float16'],
    [typed('float16'), [1e6, 1], [1e6, 1], undefined],
    [typed(undefined), [1e300, 1], [1e300, 1], 'float64'],
    [array('<f8'), [1e300, 1], [1e300, 1], 'float64'],
    [array('<f8'), [1e-300, 0], [1e-300, 0], 'float64'],
    [array('<f8'), [1e9, 1e9 + 1], [1e9, 1e9 + 1], 'float64'],
    [array('<f8'), [0.1, 1], [Math.fround(0.1), 1], undefined],
    [array('<i4'), [2 ** 24 + 1, 0], [2 ** 24 + 1, 0], 'float64'],
  ])('%j with %j', async (source, values, expected, sampleType) => {
    const again = await rewrite(row(values, source));
    expect([valuesOf(again), again.source.sampleType]).toEqual([[expected], sampleType]);
  });

  test('a large file is a BigTIFF', async () => {
    const image = await read([ramp(), ramp()]);
    const bytes = Buffer.concat([...tiffPieces(image.channels, image.source, 0)]);
    expect([bytes[2], (await sharp(bytes).metadata()).pages, await decodeSignals(bytes)]).toEqual([43, 2, image]);
  });

  test('no band becomes alpha in a PNG, and no page is lost', async () => {
    await expect(encodeSignals(await read([ramp({ bands: 2 })]), 'png')).rejects.toThrow(/cannot hold 2 bands.*\.tif/);
    await expect(encodeSignals(await read([ramp(), ramp()]), 'png')).rejects.toThrow(/shape 2 x 2 x 3.*\.tif/);
  });

  test('colours that are multiplied by alpha stay so in a TIFF, and are divided for a PNG', async () => {
    const image = await read([ramp({ bands: 2, at: (_y, _x, band) => [20, 51][band], tags: { 338: [3, [1]] } })]);
    expect(await rewrite(image)).toEqual(image);
    expect(valuesOf(await decodeSignals(await encodeSignals(image, 'png'))).map(([first]) => first)).toEqual([100, 51]);
  });
});
