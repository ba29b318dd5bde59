import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { throughJpeg } from '../../src/experiment/jpeg.js';
import { withNoise } from '../../src/experiment/noises.js';
import { psnr, runExperiment } from '../../src/index.js';
import { channelsOf, crop } from '../denoise/support.js';

const rms = (data) => Math.sqrt(data.reduce((sum, value) => sum + value * value, 0) / data.length);
const specimen = (data, shape = [data.length]) => ({
  name: 'x',
  channels: [{ name: 'x', data, shape }],
  source: { kind: 'audio', rate: 16_000 },
});
const added = (kind, clean = specimen(new Float64Array(2 ** 16))) =>
  withNoise(clean, kind, 2, 1)[0].data.map((value, i) => value - clean.channels[0].data[i]);

/** The mean periodogram at one frequency, by plain sums over Hann frames. */
function powerDb(data, hertz, frame = 512) {
  let power = 0;
  for (let start = 0; start + frame <= data.length; start += frame / 2) {
    let [re, im] = [0, 0];
    for (let n = 0; n < frame; n++) {
      const value = data[start + n] * Math.sin((Math.PI * n) / frame) ** 2;
      re += value * Math.cos((2 * Math.PI * hertz * n) / 16_000);
      im += value * Math.sin((2 * Math.PI * hertz * n) / 16_000);
    }
    power += re * re + im * im;
  }
  return 10 * Math.log10(power);
}

describe('added noise', () => {
  test.each([
    ['white', 0],
    ['pink', 9],
    ['brown', 18],
  ])('%s has its deviation, and falls by %d dB over three octaves', (kind, fall) => {
    const noise = added(kind);
    expect(rms(noise)).toBeCloseTo(2, 1);
    expect(Math.abs(powerDb(noise, 250) - powerDb(noise, 2000) - fall)).toBeLessThan(1);
  });

  test('hum lies in the harmonics of 50 Hz', () => {
    const noise = added('hum');
    expect(rms(noise)).toBeCloseTo(2, 9);
    expect(powerDb(noise, 50, 8000) - powerDb(noise, 150, 8000)).toBeCloseTo(20 * Math.log10(3), 0);
    expect(powerDb(noise, 150, 8000) - powerDb(noise, 175, 8000)).toBeGreaterThan(25);
  });

  test('signal-dependent noise has a variance that grows with the signal', () => {
    const noise = added('signal-dependent', specimen(new Float64Array(40_000).fill(200, 20_000)));
    expect(rms(noise.subarray(0, 20_000)) ** 2).toBeCloseTo(0.4, 1);
    expect(rms(noise.subarray(20_000)) ** 2 / 7.6).toBeCloseTo(1, 1);
  });

  test('correlated noise is alike in neighbours along both axes, as after a Gaussian blur', () => {
    const noise = added('correlated', specimen(new Float64Array(40_000), [200, 200]));
    for (const lag of [1, 200])
      expect(noise.reduce((sum, value, i) => sum + value * (noise[i + lag] ?? 0), 0) / 160_000).toBeCloseTo(
        Math.exp(-1 / 4),
        1,
      );
  });

  test('a recording is repeated and scaled', () => {
    const recording = specimen(Float64Array.of(3, 5));
    expect([...added(recording, specimen(new Float64Array(4)))]).toEqual([-2, 2, -2, 2]);
  });

  test("JPEG's losses are those of a real encoder", async () => {
    const planes = (await channelsOf('chelsea.png')).map((channel) => crop(channel, 100, 150, 60));
    const raw = { width: 60, height: 60, channels: 3 };
    const bytes = Uint8Array.from({ length: 3 * 3600 }, (_, i) => planes[i % 3].data[Math.floor(i / 3)]);
    const real = await sharp(await sharp(bytes, { raw }).jpeg({ quality: 85, chromaSubsampling: '4:4:4' }).toBuffer())
      .raw()
      .toBuffer();
    for (const [c, { data }] of throughJpeg(planes, 255, 85).entries()) {
      const expected = real.filter((_, i) => i % 3 === c);
      expect(psnr(expected, data)).toBeGreaterThan(psnr(expected, planes[c].data) + 8);
    }
  });
});

describe('runExperiment', () => {
  const clean = Float64Array.from({ length: 600 }, (_, i) => Math.sin(i / 20));
  const quick = { method: 'wiener' };

  test('scores a noisy twin as it is', () => {
    const noisy = clean.map((value, i) => value + 0.1 * (-1) ** i);
    const { results, noise, estimated } = runExperiment([{ clean, noisy }], quick);
    expect([noise, estimated, results.length]).toEqual(['real', true, 1]);
    expect(results[0].noisySnr).toBeCloseTo(20 * Math.log10(rms(clean) / 0.1), 9);
    expect(results[0].snr).toBeGreaterThan(results[0].noisySnr + 3);
  });

  test('gives each transform its own bank, and a single-tree bank to every single tree', () => {
    const setups = (options) =>
      runExperiment([{ clean }], { ...quick, snr: 10, ...options }).results.map(
        ({ transform, filters }) => `${transform} ${filters}`,
      );
    expect(setups({ transform: ['dtcwt', 'dwt', 'swt'] })).toEqual(['dtcwt qshift_b', 'dwt wss4', 'swt sym4']);
    expect(setups({ transform: ['dwt', 'swt'], banks: ['db2'] })).toEqual(['dwt db2', 'swt db2']);
  });

  test.each([
    [{ clean }, { noise: 'hum' }, /`rate`/],
    [{ clean }, { noise: 'jpeg' }, /for pictures/],
    [{ clean: { data: clean, shape: [20, 30] } }, { noise: 'pink' }, /signals in time/],
    [{ clean, noisy: clean.slice(1) }, {}, /same order/],
    [{ clean, noisy: clean }, { snr: 5 }, /bring their own noise/],
    [clean, {}, /\{ clean \}/],
  ])('refuses what does not go together: %#', (input, options, message) => {
    expect(() => runExperiment([input], { ...quick, ...options })).toThrow(message);
  });
});
