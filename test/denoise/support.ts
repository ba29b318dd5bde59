import { expect } from 'vitest';
import { addNoise } from '../../src/index.js';
import { readSignals } from '../../src/io/index.js';
import { sample } from '../support/cli.js';
import { dot } from '../support/numbers.js';
import { chunksOf, joined } from '../support/streams.js';

export const ANY_AXES = ['hard', 'soft', 'bayes', 'bayes-hard', 'bivariate', 'wiener', 'two-pass'];
export const methodsFor = (axes) => [...ANY_AXES, ...[['spectral'], ['nonlocal', 'nonlocal-best'], []][axes - 1]];

export const BANKS = [
  { filters: 'qshift_b' },
  { filters: 'hilbert2' },
  { transform: 'dwt', filters: 'db4' },
  { transform: 'dwt', filters: 'wss4' },
  { transform: 'dwt', filters: 'hss2' },
];
/** With those that cannot stream. */
export const BATCH_BANKS = [...BANKS, { transform: 'swt', filters: 'sym4' }];

export const sizeOf = (shape) => shape.reduce((a, b) => a * b);
export const filled = (shape, value = 0) => ({ data: new Float64Array(sizeOf(shape)).fill(value), shape });
export const gaussian = (shape, seed = 1, sigma = 1) => addNoise(filled(shape), sigma, seed);

/** Slow waves with an edge, from about -10 to 15. */
export function pattern(shape) {
  const data = filled(shape).data.map((_, i) => {
    const place = shape.reduce(
      (sum, n, axis) => sum + (Math.floor(i / sizeOf([1, ...shape.slice(axis + 1)])) % n) / n,
      0,
    );
    return 10 * Math.sin(5 * place) + (place > 0.6 ? 5 : 0);
  });
  return { data, shape };
}

export const channelsOf = async (name) => (await readSignals(sample(name))).channels;

export function crop({ data, shape }, top, left, side) {
  const at = (i) => (top + Math.floor(i / side)) * shape[1] + left + (i % side);
  return { data: Float64Array.from({ length: side * side }, (_, i) => data[at(i)]), shape: [side, side] };
}

export const sigmaAt = (data, db) => Math.sqrt(dot(data, data) / data.length) / 10 ** (db / 20);

/** Noise that falls with frequency. */
export function rumble(length, sigma) {
  const { data } = gaussian([length], 5, sigma);
  for (let i = 1; i < length; i++) data[i] += 0.9 * data[i - 1];
  return data;
}

/** All that a denoiser makes of the data in chunks of these sizes. It must keep to its latency. */
export function streamed(denoiser, data, sizes) {
  let [pushed, returned, lag] = [0, 0, 0];
  const pieces = chunksOf(data, sizes).map((chunk) => {
    const piece = denoiser.push(chunk);
    pushed += chunk.length;
    returned += piece.length;
    lag = Math.max(lag, pushed - returned);
    return piece;
  });
  expect(lag).toBeLessThanOrEqual(denoiser.latency);
  return joined([...pieces, denoiser.flush()]);
}
