import { describe, expect, test } from 'vitest';
import { Periodogram } from '../../../src/denoise/signal/periodogram.js';
import { simdFor } from '../../../src/denoise/signal/simd.js';
import { createDenoiser, denoise, snr } from '../../../src/index.js';
import { maxError } from '../../support/numbers.js';
import { joined } from '../../support/streams.js';
import { channelsOf, rumble, streamed } from '../support.js';
import { denoiseAs, gain, heartbeats, hum, melody, plus, rms, series, white } from './support.js';

const rate = 4000;
const tune = melody(6, rate);
const { length } = tune;
const gainOn = (noise, options) => {
  const noisy = plus(tune, noise);
  return gain(tune, noisy, denoise(noisy, { rate, ...options }).data);
};

describe('with no sigma', () => {
  test('white noise goes nearly as if its sigma were given', () => {
    const noise = white(length).map((value) => 0.2 * value);
    expect(gainOn(noise)).toBeGreaterThan(gainOn(noise, { sigma: 0.2 }) - 0.4);
    expect(gainOn(noise, { noise: 'white' })).toBeCloseTo(gainOn(noise, { sigma: 0.2 }), 0);
  });

  test('coloured noise goes too, unless it is called white', () => {
    expect(gainOn(rumble(length, 0.1))).toBeGreaterThan(8);
    expect(gainOn(rumble(length, 0.1), { noise: 'white' })).toBeLessThan(2);
  });

  test('a noise that grows is followed', () => {
    const noise = white(length).map((value, i) => value * (i < length / 2 ? 0.05 : 0.3));
    expect(gainOn(noise)).toBeGreaterThan(gainOn(noise, { noise: 'white' }) + 4);
  });

  test('a stretch shows even a whistle in the noise', () => {
    const noise = white(length).map((value, i) => 0.02 * value + 0.2 * Math.sin(2.5 * i));
    expect(gainOn(noise)).toBeLessThan(1);
    expect(gainOn(noise, { noise: [0.31, 0.49] })).toBeGreaterThan(12);
  });

  test('strength goes from nothing to more', () => {
    const noisy = plus(tune, rumble(length, 0.1));
    const removed = [0, 0.5, 1, 2].map((strength) => rms(noisy, denoise(noisy, { rate, strength }).data));
    expect(removed[0]).toBeLessThan(1e-9);
    expect(removed.map((size, i) => size > 1.02 * removed[i - 1])).toEqual([false, true, true, true]);
  });

  test('what is left of noise alone is a floor, and not chance tones', () => {
    const noise = white(length);
    // The spread of the powers in short spectra: 1 for Gaussian noise, and far more where a few bins ring.
    const spreadOf = ({ data }) => {
      const spectra = new Periodogram(simdFor('float64'), 256, 256).spectra(data);
      const sizes = spectra.flatMap(({ unit, powers }) => Array.from(powers, (power) => unit * Math.sqrt(power)));
      return rms(sizes.map((size) => size ** 2)) ** 2 / rms(sizes) ** 4 / 2;
    };
    const left = denoise(noise, { rate });
    expect(rms(left.data)).toBeLessThan(0.1);
    expect(spreadOf(left)).toBeLessThan(spreadOf(denoise(noise, { sigma: 1 })) / 4);
  });

  test.each([
    ['speech.wav', 16_000],
    ['guitar.wav', 44_100],
  ])('the clean %s comes back', async (name, rate) => {
    const [clean] = await channelsOf(name);
    expect(snr(clean, denoise(clean, { rate }))).toBeGreaterThan(45);
  });

  test('a steady tone is no noise', () => {
    const tone = series(length, (i) => Math.sin(i / 2));
    expect(snr(tone, denoise(tone, { rate }))).toBeGreaterThan(80);
  });

  test('nor is the drift of a sensor', () => {
    let sum = 0;
    const walk = white(10_000, 3).map((step) => (sum += step));
    const noisy = plus(walk, white(10_000), 10);
    expect(gain(walk, noisy, denoise(noisy).data)).toBeGreaterThan(8);
  });

  test.each([undefined, 360])('nor are heartbeats, at a rate of %s', async (rate) => {
    const [{ data }] = await channelsOf('ecg.csv');
    for (const clean of [heartbeats(7200), data.subarray(0, 7200)]) {
      const noisy = plus(clean, white(7200), 0.05);
      expect(gain(clean, noisy, denoise(noisy, { rate }).data)).toBeGreaterThan(3);
    }
  });
});

describe('a stream', () => {
  // Longer than its opening, with silence at the start and in the middle.
  const long = melody(19, rate);
  const noisy = plus(plus(long, rumble(long.length, 0.05)), hum(long.length, rate, 50.05, [1, 2, 3, 5]), 0.1)
    .fill(0, 0, 700)
    .fill(0, 40_000, 43_000);

  test.each([{}, { noise: [1.31, 1.49], spikes: 'remove' }, { noise: 'white', method: 'two-pass' }])(
    'with %j is the batch, however it is cut, and within its latency',
    (options) => {
      const denoiser = createDenoiser({ rate, ...options });
      expect(denoiser.latency).toBeLessThan(14 * rate);
      const fine = streamed(denoiser, noisy, [1, 0, 509, 128]);
      denoiser.reset();
      expect(maxError(fine, streamed(denoiser, noisy, [30_000]))).toBe(0);
      expect(maxError(fine, denoise(noisy, { rate, ...options }).data)).toBeLessThan(1e-10);
    },
  );
});

describe.each([
  ['blindly', (data) => denoise(data, { rate }).data],
  ['as a table', (data) => denoiseAs('table', data, { rate, spikes: 'remove' }).data],
  ['as varying', (data) => denoise(data, { varying: true }).data],
  [
    'as a stream',
    (data) => {
      const denoiser = createDenoiser({ rate });
      return joined([denoiser.push(data), denoiser.flush()]);
    },
  ],
])('denoised %s', (_, run) => {
  const hissing = plus(melody(3, rate), white(3 * rate), 0.1);
  const noisy = plus(hissing, hum(3 * rate, rate, 60, [1, 2, 3]), 0.2);

  test('any unit and any offset give the same result', () => {
    const plain = run(noisy);
    for (const unit of [1e160, 1e-170, 1e-300])
      expect(
        maxError(
          run(noisy.map((value) => value * unit)).map((value) => value / unit),
          plain,
        ),
      ).toBeLessThan(1e-9);
    expect(
      maxError(
        run(noisy.map((value) => value + 1e6)).map((value) => value - 1e6),
        plain,
      ),
    ).toBeLessThan(1e-6);
  });

  test('silence, a constant and a gap of zeros stay as they are', () => {
    for (const level of [0, 0.25])
      expect(
        maxError(
          run(series(3000, () => level)),
          series(3000, () => level),
        ),
      ).toBe(0);
    const result = run(hissing.slice().fill(0, 5000, 6000));
    expect(rms(result.subarray(5000, 6000))).toBe(0);
    expect(rms(result.subarray(7000), run(hissing).subarray(7000))).toBeLessThan(0.03);
  });

  test.each([1, 2, 10])('a clip of length %d comes back whole', (count) => {
    const clip = series(count, (i) => 3 + i / 10 + 0.01 * (-1) ** i);
    expect(maxError(run(clip), clip)).toBeLessThan(0.15);
  });
});

test('a stretch of silence removes nothing', () => {
  const data = tune.slice().fill(0, 0, rate);
  expect(maxError(denoise(data, { rate, noise: [0, 1] }).data, data)).toBeLessThan(1e-9);
});

test.each([
  [{ noise: [0, 1] }, /no sample rate/],
  [{ noise: [1, 0], rate }, /later end/],
  [{ noise: [0, 9], rate }, /lasts 6 s/],
  [{ sigma: 1, varying: true }, /Give one/],
  [{ speech: true, sigma: 1 }, /Leave out/],
  [{ varying: true, method: 'spectral' }, /two-pass/],
  [{ mains: 'remove' }, /sample rate/],
  [{ spikes: true }, /keep.*remove/],
])('%j is refused', (options, words) => {
  expect(() => denoise(tune, options)).toThrow(words);
});
