import { describe, expect, test } from 'vitest';
import { cwt, icwt } from '../../src/transform/continuous/index.js';
import { maxError, noise, reference } from '../support/numbers.js';

const TAU = 2 * Math.PI;
const tone = (length, frequency) => Float64Array.from({ length }, (_, n) => Math.cos(TAU * frequency * n + 0.3));
const rowOf = ({ coefficients: { data, shape } }, row) => data.subarray(2 * row * shape[1], 2 * (row + 1) * shape[1]);
const middle = (data) => data.subarray(0.4 * data.length, 0.6 * data.length);

const morse = (beta) => (u) => (u > 0 ? 2 * u ** beta * Math.exp((beta / 3) * (1 - u ** 3)) : 0);

/** The CWT of a periodic signal as a sum over its DFT. */
function bySpectrum(x, gain, frequency) {
  const { length } = x;
  const out = new Float64Array(2 * length);
  const [cos, sin] = [Math.cos, Math.sin].map((wave) => x.map((_, n) => wave((TAU * n) / length)));
  for (let k = 1; k < length / 2; k++) {
    const weight = gain(k / length / frequency) / length;
    let [a, b] = [0, 0];
    for (let n = 0; n < length; n++) {
      a += x[n] * cos[(k * n) % length];
      b -= x[n] * sin[(k * n) % length];
    }
    for (let n = 0; n < length; n++) {
      out[2 * n] += weight * (a * cos[(k * n) % length] - b * sin[(k * n) % length]);
      out[2 * n + 1] += weight * (a * sin[(k * n) % length] + b * cos[(k * n) % length]);
    }
  }
  return out;
}

const bell = (t) => Math.exp((-t * t) / 2);
/** For each wavelet: its value at a time, its peak in radians, and the gain there that scales it. */
const IN_TIME = {
  mexh: [(t) => [(1 - t * t) * bell(t), 0], Math.SQRT2, (2 * Math.sqrt(TAU)) / Math.E],
  morl: [(t) => [Math.cos(5 * t) * bell(t), 0], 5, Math.sqrt(TAU) / 2],
  gaus1: [(t) => [-t * bell(t), 0], 1, Math.sqrt(TAU / Math.E)],
  gaus8: [
    (t) => [(t ** 8 - 28 * t ** 6 + 210 * t ** 4 - 420 * t * t + 105) * bell(t), 0],
    Math.sqrt(8),
    Math.sqrt(TAU) * (8 / Math.E) ** 4,
  ],
  'cmor1.5-1.0': [
    (t) => [Math.cos(TAU * t), Math.sin(TAU * t)].map((part) => part * Math.exp((-t * t) / 1.5)),
    TAU,
    Math.sqrt(1.5 * Math.PI) / 2,
  ],
};

describe('cwt', () => {
  test.each(Object.keys(IN_TIME))('with %s is the naive sum over time', (wavelet) => {
    const [psi, peak, gain] = IN_TIME[wavelet];
    const x = noise(30_011);
    const frequencies = [0.07, 0.031, 0.01, 0.0033, 0.0002];
    const result = cwt(x, { wavelet, frequencies, boundary: 'zero' });
    for (const [row, frequency] of frequencies.entries()) {
      const scale = peak / (TAU * frequency);
      for (const n of [0, 1, 5003, 12_288, 20_001, x.length - 1]) {
        const sum = [0, 0];
        for (let m = Math.max(0, n - Math.ceil(10 * scale)); m < Math.min(x.length, n + 10 * scale); m++) {
          const [re, im] = psi((m - n) / scale);
          sum[0] += (x[m] * re) / scale / gain;
          sum[1] -= (x[m] * im) / scale / gain;
        }
        expect(maxError(rowOf(result, row).subarray(2 * n, 2 * n + 2), sum)).toBeLessThan(1e-10);
      }
    }
  });

  test.each([15, 30, 60, 120, 300])('with morse%i is the naive sum over frequency', (product) => {
    const x = noise(601);
    const frequencies = [0.12, 0.04, 0.011, 0.002];
    const result = cwt(x, { wavelet: `morse${product}`, frequencies, boundary: 'periodic' });
    for (const [row, frequency] of frequencies.entries())
      expect(maxError(rowOf(result, row), bySpectrum(x, morse(product / 3), frequency))).toBeLessThan(1e-10);
  });

  test('mirrors the signal by default', () => {
    const x = noise(150);
    const result = cwt(x, { frequencies: [0.1, 0.01] });
    const expected = bySpectrum(Float64Array.of(...x, ...x.toReversed()), morse(20), 0.01);
    expect(maxError(rowOf(result, 1), expected.subarray(0, 300))).toBeLessThan(1e-10);
  });

  test.each(['morse', 'morse3000', 'cmor1.5-1.0', 'cmor100-2'])(
    'with %s gives a unit cosine magnitude 1',
    (wavelet) => {
      for (const frequency of [0.47, 0.43, 0.25, 0.0625, 0.013, 0.001]) {
        const x = tone(20_000, frequency);
        const cosine = x.map((_, n) => Math.cos(TAU * frequency * n));
        const row = rowOf(cwt(cosine, { wavelet, rate: 100, frequencies: [100 * frequency], boundary: 'periodic' }), 0);
        const magnitudes = x.map((_, n) => Math.hypot(row[2 * n], row[2 * n + 1]));
        expect(maxError(magnitudes, x.fill(1))).toBeLessThan(1e-9);
      }
    },
  );

  test('agrees with PyWavelets, given the documented factor and its half sample of delay', () => {
    const { signal, scale, rows } = reference('pywt-frequency').cwt;
    for (const { wavelet, peak, factor, values } of rows) {
      const row = rowOf(cwt(signal, { wavelet, frequencies: [peak / scale], boundary: 'zero' }), 0);
      const ours = values.map((_, i) => {
        const at = 2 * (1 + 8 * (i >> 1)) + (i % 2);
        return (factor * Math.sqrt(scale) * (row[at] + row[at - 2])) / 2;
      });
      expect(maxError(ours, values) / Math.max(...values.map(Math.abs)), wavelet).toBeLessThan(0.05);
    }
  });

  test.each([2, 3, 64, 100, 441, 4096, 50_000])('keeps the very same columns with hop %i', (hop) => {
    const x = noise(40_000);
    const options = { frequencies: [0.4, 0.1, 0.03, 0.004, 0.0001] };
    const [whole, kept] = [cwt(x, options), cwt(x, { ...options, hop })];
    expect(kept.coefficients.shape).toEqual([5, Math.ceil(40_000 / hop)]);
    for (let row = 0; row < 5; row++) {
      const expected = rowOf(whole, row).filter((_, i) => (i >> 1) % hop === 0);
      expect(maxError(rowOf(kept, row), expected)).toBeLessThan(1e-10);
    }
    expect(() => icwt(kept)).toThrow(/leave out `hop`/);
  });

  test('fills the coefficients of an earlier result', () => {
    const out = cwt(noise(300, 1)).coefficients;
    const result = cwt(noise(300, 2), { out });
    expect(result.coefficients.data).toBe(out.data);
    expect(maxError(out.data, cwt(noise(300, 2)).coefficients.data)).toBe(0);
    expect(() => cwt(noise(301), { out })).toThrow(/out must be/);
  });

  test('steps down by voices, from the top of a band to its foot', () => {
    const { frequencies } = cwt(noise(500), { rate: 1000, band: [55, 440], voices: 2 });
    expect(Array.from(frequencies, Math.round)).toEqual([440, 311, 220, 156, 110, 78, 55]);
  });

  test('tells the cone, at whose edge the response to an impulse has fallen by e', () => {
    const x = new Float64Array(2000);
    x[0] = 1;
    const result = cwt(x, { frequencies: [0.005], boundary: 'zero' });
    const [row, edge] = [rowOf(result, 0), 2 * Math.round(result.cone[0])];
    expect(Math.hypot(row[edge], row[edge + 1]) / Math.hypot(row[0], row[1])).toBeCloseTo(1 / Math.E, 1);
  });

  test('refuses a result that is too large with a hop that fits, and reports progress', () => {
    expect(() => cwt(new Float32Array(2 ** 24))).toThrow(/need 23\.9 GB.*`hop: \d+`/);
    const x = noise(100_000);
    const fractions = [];
    const options = { maxBytes: 1e6, onProgress: (fraction) => fractions.push(fraction) };
    expect(() => cwt(x, options)).toThrow('`hop: 263`');
    expect(() => cwt(x, { ...options, hop: 262 })).toThrow('too much');
    expect(cwt(x, { ...options, hop: 263 }).coefficients.data.byteLength).toBeLessThanOrEqual(1e6);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect([fractions.length > 3, fractions.at(-1)]).toEqual([true, 1]);
  });

  test.each([
    [
      [
        [1, 2],
        [3, 4],
      ],
      {},
      /one axis/,
    ],
    [[1, Number.NaN], {}, /NaN at index 1/],
    [[1, 2], { wavelet: 'db4' }, /wavelet must be morse/],
    [[1, 2], { wavelet: 'cmor0-1' }, /cmorB-C/],
    [[1, 2], { frequencies: [440] }, /above half the rate.*cycles per sample/],
    [[1, 2], { frequencies: [1e-9] }, /far longer/],
    [[1, 2], { frequencies: [0.1], voices: 4 }, /not both/],
    [[1, 2], { band: [0.2, 0.1] }, /end of `band`/],
    [[1, 2], { scales: [1, 2] }, /frequencies/],
    [[1, 2], { sampling_period: 0.01 }, /reciprocal as rate/],
    [[1, 2], { hop: 0 }, /hop/],
  ])('refuses %j with %j', (x, options, message) => expect(() => cwt(x, options)).toThrow(message));
});

describe('icwt', () => {
  const WAVELETS = ['morse', 'morl', 'mexh', 'cmor1.5-1.0', 'gaus3', 'cgau5'];

  test.each(WAVELETS)('inverts %s at any length', (wavelet) => {
    for (const [length, options] of [
      [1, {}],
      [2, { boundary: 'smooth' }],
      [37, { boundary: 'periodic', voices: 1 }],
      [1001, { frequencies: [0.01, 0.5, 0.2, 0.2] }],
      [1001, {}],
    ]) {
      const x = noise(length);
      expect(maxError(icwt(structuredClone(cwt(x, { wavelet, ...options }))).data, x)).toBeLessThan(1e-13);
    }
  });

  test.each(WAVELETS)('finds a tone of the band in the rows of %s, and the others below and above', (wavelet) => {
    const [low, inside, high] = [0.0001, 0.01, 0.45].map((frequency) => tone(10_000, frequency));
    const x = inside.map((value, n) => value + low[n] + high[n]);
    const result = cwt(x, { wavelet, band: [0.002, 0.1], voices: 6 });
    // The Mexican hat is so broad that its rows reach well outside their band.
    const tolerance = { morse: 1e-6, mexh: 0.02 }[wavelet] ?? 1e-3;
    expect(maxError(middle(result.below.data), middle(low))).toBeLessThan(tolerance);
    expect(maxError(middle(result.above.data), middle(high))).toBeLessThan(tolerance);
    result.below.data.fill(0);
    result.above.data.fill(0);
    expect(maxError(middle(icwt(result).data), middle(inside))).toBeLessThan(tolerance);
  });

  test('drops a tone whose rows are zeroed, and keeps its neighbour', () => {
    const [kept, dropped] = [tone(4000, 0.02), tone(4000, 0.1)];
    const result = cwt(Float32Array.from(kept, (value, n) => value + dropped[n]));
    for (const [row, frequency] of result.frequencies.entries()) if (frequency > 0.05) rowOf(result, row).fill(0);
    const { data } = icwt(result);
    expect(data).toBeInstanceOf(Float32Array);
    expect(maxError(middle(data), middle(kept))).toBeLessThan(1e-5);
  });

  test('names a part that does not fit', () => {
    const result = cwt(noise(50));
    expect(() => icwt({ ...result, below: undefined })).toThrow(/below.data must be an array of 50/);
    expect(() => icwt({ ...result, frequencies: result.frequencies.subarray(1) })).toThrow(/coefficients.data/);
    expect(() => icwt([1, 2])).toThrow(/result of cwt/);
  });
});
