import { expect, test } from 'vitest';
import { designHssMaxflat } from '../../src/design/allpass/hss-maxflat.js';
import { createPlan } from '../../src/index.js';
import { maxError } from '../support/numbers.js';
import { oracle } from '../support/oracle.js';
import { expectSamePyramid, noiseOf, spoilScratch } from '../support/pyramids.js';

// Other delays than the catalog's put the two branches of a half-sample symmetric bank on other rows.
const delayed = [0, 3, 4, 7, 12].map((delay) => designHssMaxflat({ order: 6, delay }));
const SETUPS = [
  ...['hilbert2', 'hilbert4', 'hilbert7'].map((filters) => ({ transform: 'dtcwt', filters })),
  ...['wss2', 'wss6', 'wss16', 'hss3', ...delayed].map((filters) => ({ transform: 'dwt', filters })),
];

test.each(SETUPS)('a whole line starts from its exact state: %#', (setup) => {
  for (const boundary of ['symmetric', 'periodic'])
    for (const shape of [[2], [3], [4], [5], [7], [18], [33], [9, 6]]) {
      const options = { ...setup, boundary, shape, levels: 2 };
      const input = noiseOf(shape);
      const plan = createPlan(options);
      spoilScratch();
      const pyramid = plan.forward(input);
      expectSamePyramid(pyramid, oracle(input, options), 1e-12);
      expect(maxError(plan.inverse(pyramid).data, input.data)).toBeLessThan(1e-13);
    }
});

test.each(SETUPS)('lines longer than the warm-up are the same whole, in a tile, as in blocks: %#', (setup) => {
  for (const boundary of ['symmetric', 'periodic']) {
    const options = { ...setup, boundary, levels: 2 };
    const { data } = noiseOf([1001]);
    const inBlocks = createPlan({ ...options, shape: [1001] }).forward(data).lowpass.data;
    const [gain] = createPlan({ ...options, shape: [1] }).forward([1]).lowpass.data;
    const whole = createPlan({ ...options, shape: [1, 1001] }).forward(data).lowpass.data;
    const firstRow = whole.subarray(0, inBlocks.length).map((value) => value / gain);
    expect(maxError(firstRow, inBlocks)).toBeLessThan(1e-13);
  }
});
