import { describe, expect, test } from 'vitest';
import { bandNoises } from '../../src/denoise/noise-gain.js';
import { settingsFor } from '../../src/denoise/options.js';
import { addNoise, createPlan, denoise, estimateNoise, estimateNoiseByLevel, snr } from '../../src/index.js';
import { dot } from '../support/numbers.js';
import { BATCH_BANKS, channelsOf, filled, gaussian, pattern, rumble, sizeOf } from './support.js';

describe.each([...BATCH_BANKS, { filters: 'qshift_a', first: 'legall' }])('noise gain of %j', (bank) => {
  test.each([[[400]], [[40, 6]], [[12, 10, 4]]])('is the squared norm of a true row, at shape %j', (shape) => {
    const settings = settingsFor({ ...bank, levels: 2 }, shape);
    const plan = createPlan({ ...settings, shape });
    const noises = bandNoises(settings, shape, [2, 3]);
    const parts = plan.transform === 'dtcwt' ? 2 : 1;
    for (const [level, bands] of plan.highpassShapes.entries()) {
      for (const [band, lengths] of bands.entries()) {
        const spans = plan.transform === 'swt' ? shape : lengths;
        const middle = lengths.reduce((index, length, axis) => index * length + (spans[axis] >> 1), 0);
        let variance = 0;
        for (let part = 0; part < parts; part++) {
          const unit = plan.createPyramid();
          unit.highpasses[level][band].data[parts * middle + part] = level + 2;
          const { data } = plan.adjoint(unit);
          variance += dot(data, data) / parts;
        }
        expect(noises[level][band].variance / variance).toBeCloseTo(1, 6);
      }
    }
  });
});

describe('estimateNoise', () => {
  const near = (estimate, sigma, share) => expect(Math.abs(estimate / sigma - 1)).toBeLessThan(share);

  test.each([[[30_001]], [[201, 255]], [[48, 50, 47]]])('finds sigma at shape %j, whatever the outliers', (shape) => {
    const noisy = addNoise(pattern(shape), 2);
    for (let i = 0; i < 10; i++) noisy.data[Math.floor(((i + 0.37) * sizeOf(shape)) / 10)] = 1000;
    near(estimateNoise(noisy), 2, 0.04);
  });

  test.each([[[6000, 3]], [[5, 4000]], [[90, 91, 3]], [[3, 3, 3000]]])(
    'is right at %j, with a short odd axis',
    (shape) => {
      near(estimateNoise(gaussian(shape, 1, 2)), 2, 0.07);
    },
  );

  test('is not misled by the texture of a photograph', async () => {
    near(estimateNoise(addNoise((await channelsOf('camera.png'))[0], 10)), 10, 0.04);
  });

  test('looks past digital silence, and finds nothing in clean steps', () => {
    const { data } = gaussian([40_000]);
    near(estimateNoise(data.fill(0, 0, 30_000)), 1, 0.05);
    expect(estimateNoise(filled([9000]).data.map((_, i) => Math.floor(i / 100) % 2))).toBeLessThan(1e-12);
  });

  test('by level, white noise is level, and coloured noise is removed better', async () => {
    for (const sigma of estimateNoiseByLevel(gaussian([2 ** 16], 1, 3), { levels: 5 })) near(sigma, 3, 0.06);
    const clean = (await channelsOf('speech.wav'))[0].data.subarray(0, 30_000);
    const noise = rumble(38_000, 0.01);
    const noisy = clean.map((value, i) => value + noise[i + 8000]);
    const sigma = estimateNoiseByLevel(noise.subarray(0, 8000));
    expect(snr(clean, denoise(noisy, { sigma }))).toBeGreaterThan(snr(clean, denoise(noisy, { noise: 'white' })) + 2);
    expect(() => estimateNoiseByLevel([1, 2, 3])).toThrow(/too short/);
  });
});
