/** A preview is worked out in blocks, and should show what the whole file will. */
import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { encodeSignals } from '../../src/formats/index.js';
import { addNoise, snr } from '../../src/index.js';
import { readSignals } from '../../src/io/index.js';
import { hold } from '../../src/workbench/worker/held.js';
import { accept, pixels, sound } from '../../src/workbench/worker/viewing.js';
import { apply, copy, open } from '../../src/workbench/worker/whole.js';
import { sample } from '../support/cli.js';
import { maxError } from '../support/numbers.js';

vi.stubGlobal(
  'ImageData',
  class {
    constructor(width, height) {
      Object.assign(this, { width, height, data: new Uint8ClampedArray(4 * width * height) });
    }
  },
);
vi.stubGlobal('createImageBitmap', async ({ data }) => data.slice());

async function opened(name, bytes) {
  const file = await open({ name, bytes: new Blob([bytes]), options: {} });
  hold({ file, channels: copy() });
  return file;
}

async function tracksOf(recipe) {
  const { channels, source } = await readSignals(sample('speech.wav'));
  const [{ data }] = channels;
  const twice = new Float64Array(2 * data.length).map((_, i) => data[i % data.length]);
  const noisy = { channels: [{ name: 'mono', ...addNoise(twice, 0.01) }], source };
  const { layout } = await opened('long.wav', await encodeSignals(noisy, 'wav'));
  const heard = (track) => sound({ parts: [0], recipe, track, span: [0, layout.width] })[0];
  return { before: heard('before'), preview: heard('after'), whole: apply(recipe, () => {}).channels[0] };
}

test('gains in blocks equal those on the whole, to the rounding of float32', async () => {
  const { preview, whole } = await tracksOf({ tool: 'edit', options: { gains: { 1: 0, 5: 2, lowpass: 0 } } });
  expect(maxError(preview, whole)).toBeLessThan(1e-6);
});

test.each([{}, { noise: [0.02, 0.2] }])('denoising in blocks with %j is near that of the whole', async (options) => {
  const { before, preview, whole } = await tracksOf({ tool: 'denoise', options });
  // They differ by under a tenth of what is removed.
  expect(snr(whole, preview)).toBeGreaterThan(snr(whole, before) + 20);
});

test('a picture that is shaded block by block ends as one that is shaded at once, and near the whole', async () => {
  await opened('camera.png', readFileSync(sample('camera.png')));
  const window = { top: 100, left: 90, height: 300, width: 200, step: 1 };
  const recipe = { tool: 'denoise', options: { method: 'bivariate', sigma: 20 } };
  const shown = (track, recipe) => pixels({ part: 0, track, window, recipe });
  const before = (await shown('after', undefined)).bitmap;
  let preview = await shown('after', recipe);
  while (preview.pending.length > 0) preview = await shown('after', recipe);
  await shown('removed', recipe);
  expect(maxError((await shown('after', recipe)).bitmap, preview.bitmap)).toBe(0);

  accept({ recipe, channels: apply(recipe, () => {}).channels });
  const whole = (await shown('after', recipe)).bitmap;
  expect(snr(whole, preview.bitmap)).toBeGreaterThan(snr(whole, before) + 20);
  expect(maxError(whole, preview.bitmap)).toBeGreaterThan(0);
});
