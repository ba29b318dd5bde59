/** Measuring a picture's noise with no help, and what is then said and done. */
import { describe, expect, test } from 'vitest';
import { denoisePicture } from '../../../src/denoise/picture/batch.js';
import { measureNoise } from '../../../src/denoise/picture/noise/measure.js';
import { Pixels } from '../../../src/denoise/picture/pixels.js';
import { addNoise, denoise, denoiseSignals, estimateNoise, estimateNoiseByLevel, psnr } from '../../../src/index.js';
import { maxError } from '../../support/numbers.js';
import { channelsOf, crop, filled, gaussian } from '../support.js';
import { drawn, withCameraNoise } from './support.js';

const FAST = { method: 'two-pass' };
/** A smooth slope from 20 to 235, with a disc on it. */
const scene = drawn([256, 320], (y, x) => 20 + 0.6 * x + (Math.hypot(y - 120, x - 150) < 50 ? 24 : 0));
const said = ({ notes, warnings }) => [...notes, ...warnings].join(' ');
const rms = (a, b) => 255 * 10 ** (-psnr(a, b, { peak: 255 }) / 20);

describe('the model', () => {
  test('of white noise is the white estimate', () => {
    const noisy = addNoise(scene, 8);
    const found = denoisePicture([noisy], FAST);
    expect(found.sigmas[0][0]).toBeCloseTo(estimateNoise(noisy), 3);
    expect(maxError(found.channels[0].data, denoise(noisy, { ...FAST, noise: 'white' }).data)).toBeLessThan(1e-3);
    expect(said(found)).toMatch(/white and even/);
  });

  test('of correlated noise has the strength that the noise alone has at each level', () => {
    const found = denoisePicture([withCameraNoise(scene, () => 6)], FAST);
    const truth = estimateNoiseByLevel(
      withCameraNoise(filled(scene.shape), () => 6),
      { levels: 3 },
    );
    for (const [level, sigma] of truth.entries())
      expect(Math.abs(found.sigmas[0][level] / sigma - 1)).toBeLessThan(0.1);
    expect(said(found)).toMatch(/correlated.*`strength`.*`noise: 'white'`/);
  });

  test('is summed up by the deviation of a pixel', () => {
    const channels = [{ name: 'grey', ...withCameraNoise(scene, () => 6) }];
    const { sigma } = denoiseSignals(
      { channels, source: { kind: 'array', format: 'npy', dtype: '<f8' } },
      { strength: 0 },
    );
    expect(Math.abs(sigma / 6 - 1)).toBeLessThan(0.1);
  });

  test('leaves a lawn out, though it fills a bin and looks like noise', () => {
    const lawn = (value) => (value > 100 && value < 140 ? 20 : 2);
    const pixels = new Pixels([withCameraNoise(scene, lawn)], scene.shape, 'float64');
    const { typical } = measureNoise(pixels, false).model.channels[0];
    expect(Math.sqrt(Math.max(...typical) / typical[0])).toBeLessThan(2.5);
  });

  test('of photon noise follows the brightness', () => {
    const { data: unit } = gaussian(scene.shape);
    const noisy = { ...scene, data: scene.data.map((value, i) => value + Math.sqrt(value) * unit[i]) };
    const pixels = new Pixels([noisy], scene.shape, 'float64');
    const { knots, channels } = measureNoise(pixels, false).model;
    const variances = channels[0].typical.map((variance) => variance * pixels.range ** 2);
    const slope = (variances.at(-1) - variances[0]) / ((knots.at(-1) - knots[0]) * pixels.range);
    expect(Math.abs(slope - 1)).toBeLessThan(0.15);
    expect(said(denoisePicture([noisy], FAST))).toMatch(/varies with brightness.*brighter/);
  });

  test('of a large picture comes from windows all over it', () => {
    const shape = [1500, 1500];
    const { data } = addNoise({ data: new Float32Array(1500 * 1500), shape }, 4);
    // The top third is blank.
    const pixels = new Pixels([{ data: data.fill(0, 0, 1500 * 500), shape }], shape, 'float32');
    expect(Math.sqrt(measureNoise(pixels, false).model.channels[0].typical[0]) * pixels.range).toBeCloseTo(4, 0);
  });
});

describe("a camera's noise", async () => {
  const clean = (await channelsOf('chelsea.png')).map((channel) => crop(channel, 40, 200, 192));
  const noisy = clean.map((channel, c) => withCameraNoise(channel, (value) => 4 + Math.sqrt(value) / 2, c + 1));
  const gain = (options) => psnr(clean[1], denoisePicture(noisy, options).channels[1]) - psnr(clean[1], noisy[1]);

  test('is removed with no options, better by nonlocal, and not by the white estimate', () => {
    const [twoPass, nonlocal] = [FAST, {}].map(gain);
    expect(twoPass).toBeGreaterThan(2.5);
    expect(nonlocal).toBeGreaterThan(twoPass + 0.1);
    expect(gain({ ...FAST, noise: 'white' })).toBeLessThan(0.5);
  });

  test.each([{ filters: 'hilbert2' }, { transform: 'dwt', filters: 'db4' }, { transform: 'swt' }])(
    'is removed by %j too',
    (bank) => {
      expect(gain({ ...FAST, ...bank })).toBeGreaterThan(1.5);
    },
  );

  test('as measured in the whole, serves a part that is too small to measure', () => {
    const whole = denoisePicture(noisy, FAST);
    const noiseModel = JSON.parse(JSON.stringify(whole.noiseModel));
    const parts = noisy.map((channel) => crop(channel, 64, 32, 96));
    const distance = (options) =>
      rms(
        crop(denoisePicture(parts, { ...FAST, levels: whole.settings.levels, ...options }).channels[1], 32, 32, 32),
        crop(whole.channels[1], 96, 64, 32),
      );
    expect(distance({ noiseModel })).toBeLessThan(distance({}) / 10);
    expect(denoisePicture([parts[0]], { ...FAST, noiseModel }).warnings[0]).toMatch(/grey.*measured anew/);
  });

  test('is removed more with more strength, and not at all with none', () => {
    const changes = [0, 0.5, 1, 2].map((strength) =>
      maxError(denoisePicture(noisy, { ...FAST, strength }).channels[0].data, noisy[0].data),
    );
    expect(changes[0]).toBe(0);
    for (const i of [1, 2, 3]) expect(changes[i]).toBeGreaterThan(changes[i - 1]);
  });
});

test.each(['nonlocal', 'two-pass', 'bayes'])('strength multiplies a given sigma, for %s', (method) => {
  const noisy = addNoise(crop(scene, 60, 90, 40), 8);
  expect(
    maxError(denoise(noisy, { method, sigma: 4, strength: 2 }).data, denoise(noisy, { method, sigma: 8 }).data),
  ).toBeLessThan(1e-4);
});

describe('comes back whole:', () => {
  test('a clean texture, with a word on what to try', async () => {
    const brick = crop((await channelsOf('brick.png'))[0], 0, 0, 256);
    const found = denoisePicture([brick], {});
    expect(psnr(brick, found.channels[0])).toBeGreaterThan(50);
    expect(said(found)).toMatch(/give `sigma: \d+`/);
  });

  test.each([
    ['a flat picture', () => 7],
    ['a ramp', (y, x) => 0.3 * x + 0.9 * y],
    ['a chequerboard', (y, x) => 255 * (((y >> 5) + (x >> 5)) % 2)],
  ])('%s', (_, value) => {
    const clean = drawn([140, 150], value);
    expect(maxError(denoise(clean).data, clean.data)).toBeLessThan(0.01);
  });

  test('a saturated area, while the rest is denoised', () => {
    const clean = drawn([160, 256], (_, x) => (x < 128 ? 100 : 400));
    const clip = ({ data, shape }) => ({ data: data.map((value) => Math.min(255, value)), shape });
    const result = denoise(clip(addNoise(clean, 10)));
    expect(rms(crop(result, 20, 10, 100), filled([100, 100], 100))).toBeLessThan(1.5);
    expect(maxError(crop(result, 20, 150, 100).data, filled([100, 100], 255).data)).toBeLessThan(0.5);
  });

  test('strong detail in 16 bits, under faint noise', async () => {
    const { data, shape } = crop((await channelsOf('camera.png'))[0], 100, 170, 96);
    const clean = { data: data.map((value) => 257 * value), shape };
    const noisy = addNoise(clean, 3);
    expect(rms(clean, denoise(noisy, { sigma: 3 }))).toBeLessThan(1.01 * rms(clean, noisy));
  });
});

test('noise too fine for float32 is still removed, and that is said', () => {
  const clean = drawn([96, 96], (y) => (y < 20 ? 1e9 : 0));
  const found = denoisePicture([addNoise(clean, 1)], { filters: 'db4', transform: 'dwt' });
  expect(rms(crop(found.channels[0], 56, 30, 40), filled([40, 40]))).toBeLessThan(0.4);
  expect([found.method, said(found)]).toEqual(['two-pass', expect.stringMatching(/float64/)]);
});

test.each([
  [{ strength: -1 }, /strength.*from 0 up.*-1/],
  [{ noiseModel: { model: { knots: [0], channels: [null] }, range: 1, origin: 0 } }, /noiseModel.*earlier result/],
  [{ noise: [0, 1] }, /picture's noise.*white/],
  [{ method: 'nonlocal-best', sigma: [1, 2] }, /for white noise/],
])('%j is refused', (options, message) => {
  expect(() => denoise(gaussian([20, 20]), options)).toThrow(message);
});

test("a signal's option on a picture is said to be unused", () => {
  const channels = [{ name: 'grey', ...addNoise(crop(scene, 0, 0, 64), 8) }];
  const signals = { channels, source: { kind: 'array', format: 'npy', dtype: '<f8' } };
  expect(said(denoiseSignals(signals, { ...FAST, spikes: 'remove' }))).toMatch(/`spikes` is for signals.*not used/);
  expect(said(denoiseSignals(signals, { spikes: 'remove', axes: [1] }))).not.toMatch(/not used/);
});
