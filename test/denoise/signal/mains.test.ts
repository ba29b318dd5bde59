import { expect, test } from 'vitest';
import { maxError } from '../../support/numbers.js';
import { denoiseAs, gain, heartbeats, hum, melody, plus, rms, series, white } from './support.js';

const rate = 360;
const beats = heartbeats(12 * rate);
const { length } = beats;
const table = (data, options) => denoiseAs('table', plus(data, white(data.length), 0.001), { rate, ...options });

test.each([49.9, 50, 60.15])('hum at %d Hz leaves an ECG, and that is said', (frequency) => {
  const noisy = plus(beats, hum(length, rate, frequency, [1, 2]), 0.1);
  const { data, said } = table(noisy);
  expect(gain(beats, noisy, data)).toBeGreaterThan(25);
  expect(said).toContain(`2 lines at multiples of ${Math.round(frequency)} Hz`);
});

test('hum leaves sound, also where the rate is too high to search at', () => {
  const tune = melody(3, 16_000);
  const noisy = plus(tune, hum(tune.length, 16_000, 60.05, [1, 2, 3, 5, 7, 11]), 0.2);
  const { data, said } = denoiseAs('audio', plus(noisy, white(tune.length), 0.001), { rate: 16_000 });
  expect(gain(tune, noisy, data)).toBeGreaterThan(20);
  expect(said).toMatch(/Removed mains hum/);
});

test.each([{ mains: 'keep' }, { sigma: 0.001 }, { noise: 'white' }, { rate: undefined }])('%o keeps hum', (options) => {
  const noisy = plus(beats, hum(length, rate, 50, [1]), 0.1);
  const { data, said } = table(noisy, options);
  expect(rms(data, beats)).toBeGreaterThan(0.06);
  expect(said).not.toMatch(/Removed mains/);
});

test.each([
  ['are most of the signal', plus(beats, hum(length, rate, 50, [1]), 0.4), /most of the variance.*`mains: 'remove'`/],
  ['last too short a time', plus(beats, hum(length, rate, 50, [1]), 0.1).slice(0, 500), /it takes 2 s/],
])('lines that %s are kept, until their removal is asked for', (_, noisy, words) => {
  const { data, said } = table(noisy);
  expect(rms(data, noisy)).toBeLessThan(0.02);
  expect(said).toMatch(words);
  expect(gain(beats, noisy, table(noisy, { mains: 'remove' }).data)).toBeGreaterThan(15);
});

test('a tone beside the mains, or a note on one harmonic, is no hum', () => {
  const beside = plus(beats, hum(length, rate, 51, [1]), 0.1);
  expect(rms(table(beside).data, beside)).toBeLessThan(0.01);
  const note = plus(
    melody(3, 4000),
    series(12_000, (i) => 0.2 * Math.sin((2 * Math.PI * 350 * i) / 4000)),
  );
  expect(maxError(denoiseAs('audio', note, { rate: 4000, strength: 0 }).data, note)).toBeLessThan(1e-9);
});

test('asking for the removal of no hum gets a warning', () => {
  expect(table(beats, { mains: 'remove' }).warnings.join()).toMatch(/No mains hum was found/);
});
