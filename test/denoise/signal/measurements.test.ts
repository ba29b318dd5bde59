import { describe, expect, test } from 'vitest';
import { baseline, denoise } from '../../../src/index.js';
import { draws } from '../../support/draws.js';
import { maxError } from '../../support/numbers.js';
import { denoiseAs, gain, heartbeats, plus, rms, series, white } from './support.js';

const LENGTH = 2000;
const noise = white(LENGTH + 1, 3);
const slow = series(LENGTH, (i) => 20 + 3 * Math.sin(i / 200));
const peak = series(LENGTH, (i) => 5 + 2000 * Math.exp(-(((i - 1000) / 200) ** 2)));

/** By the waiting times between events. */
function counts(means) {
  const { unit } = draws(1);
  return means.map((mean) => {
    let count = -1;
    for (let time = 0; time < mean; count++) time -= Math.log(1 - unit());
    return count;
  });
}

const between = (place) => noise[Math.floor(place)] * (1 - (place % 1)) + noise[Math.floor(place) + 1] * (place % 1);

describe('a table', () => {
  test.each([
    ['coarse steps', slow, slow.map((value, i) => Math.round(value + 0.25 * noise[i])), /steps of 1/],
    ['held samples', slow, slow.map((_, i) => slow[i - (i % 4)] + 0.3 * noise[i >> 2]), /held for 4/],
    ['upsampled noise', slow, slow.map((value, i) => value + 0.3 * between(i / 3)), /upsampling/],
    ['counts', peak, counts(peak), /grows with the signal/],
    ['a few counts', peak.filter((_, i) => i % 5 === 0), counts(peak.filter((_, i) => i % 5 === 0)), /grows/],
  ])('of %s gains most of what the best sigma would, and says why', (_, clean, noisy, words) => {
    const gainWith = (options) => gain(clean, noisy, denoiseAs('table', noisy, options).data);
    const best = Math.max(...[1, 1.5, 2].map((factor) => gainWith({ sigma: factor * rms(noisy, clean) })));
    expect(best).toBeGreaterThan(6);
    expect(gainWith({})).toBeGreaterThan(0.75 * best);
    expect(denoiseAs('table', noisy).said).toMatch(words);
  });

  test.each([
    ['heartbeats', heartbeats(7200)],
    ['a square wave', series(LENGTH, (i) => (i >> 4) & 1)],
    ['stairs', series(LENGTH, (i) => i >> 3)],
    ['a chirp', series(LENGTH, (i) => Math.sin((i * i) / 9000))],
  ])('of %s with no noise is left alone, with advice', (_, clean) => {
    const { data, warnings } = denoiseAs('table', clean);
    expect(rms(data, clean)).toBeLessThan(0.01 * rms(clean));
    expect(warnings.join()).toMatch(/Nearly nothing was removed.*`sigma`/);
  });

  test('keeps its spikes and says so, until their removal is asked for', () => {
    const noisy = slow.map((value, i) => value + 0.1 * noise[i] + (i % 100 === 7 || i === 8 ? 3 : 0));
    const kept = denoiseAs('table', noisy);
    expect(kept.data[107] - slow[107]).toBeGreaterThan(2);
    expect(kept.said).toMatch(/^Spikes were kept.*`spikes: 'remove'`/);
    const removed = denoiseAs('table', noisy, { spikes: 'remove' });
    expect(rms(removed.data, slow)).toBeLessThan(0.03);
    expect(removed.said).toBe('Replaced 21 samples in spikes.');
  });

  test('loses bursts of noise if they are said to vary', () => {
    const clean = heartbeats(LENGTH);
    const noisy = clean.map((value, i) => value + noise[i] * (i > 700 && i < 1200 ? 0.1 : 0.01));
    const gainWith = (options) => gain(clean, noisy, denoiseAs('table', noisy, options).data);
    expect(gainWith({ varying: true })).toBeGreaterThan(gainWith({}) + 5);
  });
});

test('three axes of an accelerometer are three signals', () => {
  const clean = series(4500, (i) => Math.sin(Math.floor(i / 3) / [40, 55, 70][i % 3]));
  expect(rms(denoise({ data: plus(clean, white(4500), 0.2), shape: [1500, 3] }).data, clean)).toBeLessThan(0.045);
});

describe('a baseline', () => {
  const under = series(1024, (i) => 3 * Math.exp(-i / 300) + Math.exp(-(((i - 600) / 250) ** 2)));
  const peaks = series(1024, (i) =>
    [90, 250, 270, 500, 720, 950].reduce((sum, at) => sum + Math.exp(-(((i - at) / 6) ** 2)), 0),
  );
  const spectrum = plus(plus(under, peaks), noise, 0.01);

  test('runs under the peaks, to the very ends', () => {
    expect(maxError(baseline(spectrum).data, under)).toBeLessThan(0.05);
    expect(rms(baseline(spectrum).data, under)).toBeLessThan(0.01);
  });

  test('is the same for dips, and in any unit', () => {
    const { data } = baseline(
      spectrum.map((value) => -1e160 * value),
      { peaks: 'down' },
    );
    expect(
      maxError(
        data.map((value) => value / -1e160),
        baseline(spectrum).data,
      ),
    ).toBeLessThan(1e-9);
  });

  test('follows the wander of an ECG', () => {
    const wander = series(3600, (i) => Math.sin(i / 300));
    const { data } = baseline(plus(wander, heartbeats(3600)), { peaks: 'both', levels: 8 });
    expect(rms(data, wander)).toBeLessThan(0.06);
  });

  test.each([1, 2, 10, 100])('of a line of length %d is that line', (length) => {
    const line = series(length, (i) => 5 + i / length);
    expect(maxError(baseline(line).data, line)).toBeLessThan(0.05);
  });

  test('refuses a picture', () => {
    expect(() =>
      baseline([
        [1, 2],
        [3, 4],
      ]),
    ).toThrow(/one axis/);
  });
});
