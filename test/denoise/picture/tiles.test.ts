import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { denoisePicture } from '../../../src/denoise/picture/batch.js';
import { shapeOfRegion, tilesOf, windowsOf } from '../../../src/denoise/picture/regions.js';
import { extractNoise } from '../../../src/denoise/picture/tile.js';
import { startPicture } from '../../../src/denoise/picture/work.js';
import { shrinkChannels } from '../../../src/denoise/shrinkage.js';
import { addNoise } from '../../../src/index.js';
import { denoisePictureOnThreads } from '../../../src/io/denoise/picture.js';
import { readSignals, writeSignals } from '../../../src/io/index.js';
import { maxError } from '../../support/numbers.js';
import { sizeOf } from '../support.js';
import { drawn, withCameraNoise } from './support.js';

const SIGMA = 10;
const wide = drawn([64, 2400], (y, x) => 120 + 60 * Math.sin(x / 90) + 30 * Math.sign(Math.sin((x + 3 * y) / 13)));
const noisy = addNoise(wide, SIGMA);

test.each([[[1, 1]], [[1152, 1153]], [[4000, 6000]], [[5, 500_001]], [[500_001, 5]]])(
  'the tiles of %j cover it once, and its windows lie within it',
  (shape) => {
    const tiles = tilesOf(shape, false);
    expect(tiles.reduce((sum, { core }) => sum + sizeOf(shapeOfRegion(core)), 0)).toBe(sizeOf(shape));
    const regions = [...tiles.map(({ padded }) => padded), ...windowsOf(shape)];
    expect(
      regions.every((region) => region.every(([start, end], axis) => start >= 0 && start < end && end <= shape[axis])),
    ).toBe(true);
    expect(windowsOf(shape).reduce((sum, region) => sum + sizeOf(shapeOfRegion(region)), 0)).toBeLessThan(2 ** 22);
  },
);

test.each([{}, { boundary: 'periodic' }, { transform: 'dwt', filters: 'db4' }])(
  'two-pass has no seams with %j',
  (bank) => {
    const options = { ...bank, method: 'two-pass', sigma: SIGMA };
    const [tiled, whole] = [denoisePicture, shrinkChannels].map((run) => run([noisy], options).channels[0].data);
    // At a periodic picture's edges, a tile's rules see neighbours across the wrap, which whole bands do not.
    const inner = (data) => data.filter((_, i) => !bank.boundary || (i % 2400 >= 128 && i % 2400 < 2400 - 128));
    expect(maxError(inner(tiled), inner(whole))).toBeLessThan(SIGMA / 50);
  },
);

test('nonlocal has no seams, and its progress rises to 1', () => {
  const fractions = [];
  const { data } = denoisePicture([noisy], { sigma: SIGMA, onProgress: (fraction) => fractions.push(fraction) })
    .channels[0];
  const { recipe, tiles } = startPicture([noisy], { sigma: SIGMA });
  const range = noisy.data.reduce((a, b) => Math.max(a, b)) - noisy.data.reduce((a, b) => Math.min(a, b));
  const plane = Float32Array.from(noisy.data, (value) => (value - 120) / range);
  extractNoise(recipe, { planes: [plane], shape: noisy.shape, origin: [0, 0] });
  // Rounding breaks ties between patches, so single pixels differ anywhere. A seam would show in a column.
  const columns = new Float64Array(2400);
  for (const [i, value] of data.entries()) columns[i % 2400] += (noisy.data[i] - range * plane[i] - value) ** 2 / 64;
  expect(tiles).toBe(3);
  expect(Math.sqrt(Math.max(...columns))).toBeLessThan(SIGMA / 50);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect([fractions[0] < 0.2, fractions.at(-1)]).toEqual([true, 1]);
});

test('worker threads change no bit', async () => {
  const { denoiseFile } = await import(pathToFileURL(join(process.env.DUALTREE_BUNDLE, 'io.js')).href);
  const folder = mkdtempSync(join(tmpdir(), 'dualtree-tiles-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [input, one, two] = ['in', 'one', 'two'].map((name) => join(folder, `${name}.npy`));
  const shot = withCameraNoise(wide, Math.sqrt);
  await writeSignals(input, {
    channels: [{ name: '', ...shot }],
    source: { kind: 'array', format: 'npy', dtype: '<f8' },
  });
  await denoiseFile(input, one, { threads: 1 });
  await denoiseFile(input, two, { threads: 2 });
  expect(readFileSync(two).equals(readFileSync(one))).toBe(true);
  expect(maxError((await readSignals(two)).channels[0].data, denoisePicture([shot], {}).channels[0].data)).toBe(0);
});

test('an abort stops the work after the tile in hand', async () => {
  const controller = new AbortController();
  const fractions = [];
  const onProgress = (fraction) => controller.abort(new Error(`stopped at ${fractions.push(fraction)}`));
  const options = { sigma: SIGMA, method: 'two-pass', threads: 1, signal: controller.signal, onProgress };
  await expect(denoisePictureOnThreads([noisy], options)).rejects.toThrow('stopped at 1');
  expect(Math.max(...fractions)).toBeCloseTo(1 / 3);
});
