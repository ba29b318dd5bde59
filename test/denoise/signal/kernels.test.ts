import { describe, expect, test } from 'vitest';
import { settingsFor } from '../../../src/denoise/options.js';
import { Frames } from '../../../src/denoise/signal/mains/waves.js';
import { GRID } from '../../../src/denoise/signal/noise/track.js';
import { Periodogram } from '../../../src/denoise/signal/periodogram.js';
import { simdFor } from '../../../src/denoise/signal/simd.js';
import { SpectralBand } from '../../../src/denoise/signal/spectral/band.js';
import { binsOf } from '../../../src/denoise/signal/spectral/bins.js';
import { SortedColumns, withoutPeaks } from '../../../src/denoise/signal/statistics.js';
import { dtcwt } from '../../../src/index.js';
import { maxError } from '../../support/numbers.js';
import { rumble } from '../support.js';
import { rms, series, white } from './support.js';

const hannAt = (n, length) => (1 - Math.cos((2 * Math.PI * n) / length)) / 2;

/** Of [re, im] pairs, by the definition. */
const dft = (values, sign = -1) =>
  values.map((_, k) => {
    let [re, im] = [0, 0];
    for (let n = 0; n < values.length; n++) {
      const angle = (sign * 2 * Math.PI * k * n) / values.length;
      re += values[n][0] * Math.cos(angle) - values[n][1] * Math.sin(angle);
      im += values[n][0] * Math.sin(angle) + values[n][1] * Math.cos(angle);
    }
    return [re, im];
  });
const times = ([re, im], factor) => [factor * re, factor * im];
const power = ([re, im]) => re * re + im * im;

/** Frames that overlap by half, under a sine window. */
const spectraOf = (band, size) =>
  Array.from({ length: Math.floor((2 * band.length) / size) - 1 }, (_, t) =>
    dft(
      band.slice((t * size) / 2, (t * size) / 2 + size).map((z, n) => times(z, Math.sin((Math.PI * (n + 0.5)) / size))),
    ),
  );

/** The mean over the resolutions of the band with each bin multiplied by `gainsOf(...)(frame, bin)`. */
function shrunk(band, sizes, gainsOf) {
  const out = band.map(() => [0, 0]);
  for (const [r, size] of sizes.entries()) {
    const spectra = spectraOf(band, size);
    const gainAt = gainsOf(spectra, r);
    for (const [t, spectrum] of spectra.entries()) {
      const frame = dft(
        spectrum.map((z, k) => times(z, gainAt(t, k))),
        1,
      );
      for (const [n, z] of frame.entries())
        for (const part of [0, 1])
          out[(t * size) / 2 + n][part] += (z[part] * Math.sin((Math.PI * (n + 0.5)) / size)) / size / sizes.length;
    }
  }
  return out;
}

/** Both passes of the spectral method. `noises` has the noise's power in each bin of each resolution. */
function spectralOracle(band, noises, floor) {
  const sizes = noises.map(({ length }) => length);
  const pilot = shrunk(band, sizes, (spectra, r) => (t, k) => {
    let around = 0;
    for (const frame of spectra.slice(Math.max(0, t - 1), t + 2))
      for (const step of [-1, 0, 0, 1]) {
        const bin = (k + step + sizes[r]) % sizes[r];
        around += power(frame[bin]) / noises[r][bin] / 12;
      }
    return Math.max(0, 1 - 1.75 / around);
  });
  return shrunk(band, sizes, (_, r) => {
    const guide = spectraOf(pilot, sizes[r]);
    return (t, k) => Math.max(floor, power(guide[t][k]) / (power(guide[t][k]) + noises[r][k]));
  });
}

/** Of the noise that `rumble` makes. */
const RUMBLE = series(GRID / 2 + 1, (k) => 1 / (1.81 - 1.8 * Math.cos((2 * Math.PI * k) / GRID)));

describe.each([
  ['float64', 1e-11],
  ['float32', 2e-4],
])('in %s', (precision, tolerance) => {
  const simd = simdFor(precision);

  test.each([
    ['a complex band', 4],
    ['the real lowpass', 6],
  ])('%s is shrunk as by the naive method', (_, level) => {
    const bins = binsOf(settingsFor({ levels: 6 }, [Infinity]))[level];
    const { parts } = bins;
    // More cells than lanes, so that frames straddle two lanes.
    const [cell, count] = [32, 20 * 32];
    const data = white(parts * count).map((value, i) => 5 * value + 30 * Math.sin(i / 3) * Math.sin(i / 90));
    const removal = { track: { at: () => ({ spectrum: RUMBLE, deviation: 0.5 }) }, strength: 1.5, floor: 0.06 };
    const result = new SpectralBand(bins, level, removal, precision).push(simd.Samples.from(data), true);

    const band = Array.from({ length: count }, (_, i) => (parts === 2 ? [data[2 * i], data[2 * i + 1]] : [data[i], 0]));
    const noises = bins.scalesFor(RUMBLE).map((scales) => scales.map((scale) => (0.75 / scale) ** 2));
    expect(noises.map(({ length }) => length)).toEqual([8, 2 * cell]);
    const expected = spectralOracle(band, noises, 0.06).flatMap((z) => z.slice(0, parts));
    const inner = (values) => values.slice(3 * cell * parts, -3 * cell * parts);
    expect(maxError(inner(result), inner(expected))).toBeLessThan(tolerance);
    expect(rms(inner(result), inner(data))).toBeGreaterThan(1);
  });

  test.each([64, 50])('a periodogram of %d samples is the DFT of each frame, less its mean', (length) => {
    const data = white(600).map((value) => 7 + value);
    const spectra = new Periodogram(simd, length, 25).spectra(simd.Samples.from(data));
    expect(spectra).toHaveLength(Math.floor((600 - length) / 25) + 1);
    for (const [t, { unit, powers }] of spectra.entries()) {
      const frame = data.subarray(25 * t, 25 * t + length);
      const mean = frame.reduce((sum, value, n) => sum + value * hannAt(n, length), 0) / (length / 2);
      const windowed = Array.from({ length: 64 }, (_, n) => [
        n < length ? (frame[n] - mean) * hannAt(n, length) : 0,
        0,
      ]);
      const expected = dft(windowed).map((z) => power(z) / (0.375 * length));
      expect(
        maxError(
          powers.map((value) => value * unit ** 2),
          expected.slice(0, 32),
        ),
      ).toBeLessThan(tolerance);
    }
  });

  test.each([1, 2, 7, 16, 45])('columns of %d weighted rows are sorted', (count) => {
    const rows = Array.from({ length: count }, (_, i) => white(19, i).map((value) => Math.round(8 * value)));
    const weights = rows.map((_, i) => 1 + (i % 3));
    for (const matrix of [rows, { values: Float64Array.from(rows.flatMap((row) => [...row])), width: 19 }]) {
      const sorted = new SortedColumns(simd, matrix, weights);
      for (let column = 0; column < 19; column++) {
        const expected = series(count, (i) => weights[i] * rows[i][column]).sort();
        expect(
          maxError(
            series(count, (rank) => sorted.at(column, rank)),
            expected,
          ),
        ).toBe(0);
        expect(sorted.quantiles(0.5)[column] + 0).toBe(expected[(count - 1) >> 1] + 0);
        expect(sorted.shareBelow(column, 3)).toBe(expected.filter((value) => value < 3).length / count);
      }
    }
  });

  test('a line is measured and rebuilt as by the plain sums', () => {
    const [hop, angle, data] = [21, 0.7, white(105)];
    const frames = new Frames(simd, hop);
    const amplitudes = frames.measure(data, Float64Array.of(0, 1, 1, 1, 1), angle);
    const rebuilt = new Float64Array(105);
    for (let t = 1; t < 5; t++) {
      const sum = (part) =>
        series(2 * hop, (n) => data[(t - 1) * hop + n] * hannAt(n, 2 * hop) * part(-angle * (n - hop))).reduce(
          (a, b) => a + b,
        );
      const [re, im] = [Math.cos, Math.sin].map((part) => (2 * sum(part)) / hop);
      expect(maxError([amplitudes.re[t], amplitudes.im[t]], [re, im])).toBeLessThan(tolerance);
      for (let n = 0; n < 2 * hop; n++)
        rebuilt[(t - 1) * hop + n] +=
          hannAt(n, 2 * hop) * Math.hypot(re, im) * Math.cos(angle * (n - hop) + Math.atan2(im, re));
    }
    expect(maxError(frames.synthesise([{ angle, amplitudes }], 1, 5, 105), rebuilt)).toBeLessThan(tolerance);
  });
});

test('the noise that a bin expects is what coloured noise leaves there', () => {
  const level = 2;
  const [expected] = binsOf(settingsFor({ levels: 4 }, [Infinity]))[level].scalesFor(RUMBLE);
  const { data } = dtcwt(rumble(2 ** 16, 1), { levels: 4 }).highpasses[level][0];
  const band = Array.from({ length: data.length / 2 }, (_, i) => [data[2 * i], data[2 * i + 1]]);
  const spectra = spectraOf(band, expected.length);
  for (const [k, scale] of expected.entries()) {
    const found = spectra.reduce((sum, spectrum) => sum + power(spectrum[k]), 0) / spectra.length;
    expect(Math.abs(found * scale ** 2 - 1)).toBeLessThan(0.1);
  }
});

test.each([0, 1, 4, 7, 30])('peaks are cut off by a running minimum and maximum of radius %d', (radius) => {
  const running = (values, pick) =>
    values.map((_, i) => pick(...values.subarray(Math.max(0, i - radius), i + radius + 1)));
  const values = white(40);
  expect(withoutPeaks(values, radius)).toEqual(running(running(values, Math.min), Math.max));
});
