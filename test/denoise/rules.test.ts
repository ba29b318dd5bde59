/** The fast code against the formulas, written out plainly. */
import { expect, test } from 'vitest';
import { addNoise, denoise } from '../../src/index.js';
import { maxError } from '../support/numbers.js';
import { pattern } from './support.js';

const energy = ({ data, shape: [, width] }, y, x) =>
  data[2 * (y * width + x)] ** 2 + data[2 * (y * width + x) + 1] ** 2;

function meanAround(band, y, x, radius) {
  const values = [];
  for (let v = Math.max(0, y - radius); v <= Math.min(band.shape[0] - 1, y + radius); v++)
    for (let u = Math.max(0, x - radius); u <= Math.min(band.shape[1] - 1, x + radius); u++)
      values.push(energy(band, v, u));
  return values.reduce((a, b) => a + b) / values.length;
}

const GAINS = {
  soft: (band, y, x, { sigma }) => 1 - sigma * Math.sqrt((2 * Math.log(32 * 40)) / energy(band, y, x)),
  bayes: (band, y, x, { sigma }) =>
    1 - (2 * sigma ** 2) / Math.sqrt(Math.max(meanAround(band, y, x, 99) - 2 * sigma ** 2, 0) * energy(band, y, x)),
  wiener: (band, y, x, { sigma }) => 1 - (2 * sigma ** 2) / meanAround(band, y, x, 3),
  bivariate(band, y, x, { sigma, parent }) {
    const r = Math.sqrt(energy(band, y, x) + (parent ? energy(parent, y >> 1, x >> 1) : 0));
    const s = Math.sqrt(Math.max(meanAround(band, y, x, 2) / 2 - sigma ** 2, 0));
    return (r - (Math.sqrt(6) * sigma ** 2) / s) / r;
  },
};

test.each(Object.keys(GAINS))('%s is its formula', (method) => {
  const input = addNoise(pattern([32, 40]), 1);
  const plain = (band, context) =>
    band.data.map(
      (value, i) =>
        value * Math.max(0, GAINS[method](band, Math.floor(i / 2 / band.shape[1]), (i >> 1) % band.shape[1], context)),
    );
  const [fast, slow] = [method, plain].map((rule) => denoise(input, { sigma: 1, levels: 3, method: rule }).data);
  expect(maxError(fast, slow)).toBeLessThan(1e-11);
});
