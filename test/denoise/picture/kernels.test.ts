/** The float32 kernels against the oracle, and against the float64 rules. */
import { describe, expect, test } from 'vitest';
import { estimateFromGroups, findGroups } from '../../../src/denoise/picture/groups.js';
import { withMachine } from '../../../src/denoise/picture/machine.js';
import { evenNoise } from '../../../src/denoise/picture/noise/model.js';
import { brightnessRounds } from '../../../src/denoise/picture/rounds.js';
import { shrinkChannels } from '../../../src/denoise/shrinkage.js';
import { addNoise, denoise } from '../../../src/index.js';
import { dot, maxError, noise } from '../../support/numbers.js';
import { BATCH_BANKS, pattern } from '../support.js';
import { estimate, rankCandidates, refine } from './oracle.js';

/** Leaves NaN wherever the kernels will work next. */
const soil = () => withMachine((machine) => machine.floats(machine.take(2 ** 20), 2 ** 20).fill(Number.NaN));

function startsOf(machine, { starts, count, patches }) {
  const all = Array.from(machine.integers(starts, count * patches), (bytes) => bytes / 4);
  return Array.from({ length: count }, (_, g) => all.slice(g * patches, (g + 1) * patches));
}

describe.each([
  [[21, 26], { side: 7, step: 7, shift: 0, radius: 15, sparsity: 2, patches: 16 }],
  [[30, 23], { side: 6, step: 6, shift: 3, radius: 11, sparsity: 4, patches: 24 }],
  [[14, 19], { side: 5, step: 4, shift: 1, radius: 39, sparsity: 2, patches: 48 }],
  [[8, 41], { side: 8, step: 6, shift: 0, radius: 19, sparsity: 2, patches: 32 }],
])('groups in %j by %j', (shape, search) => {
  const size = shape[0] * shape[1];
  const pilot = Float32Array.from(addNoise(pattern(shape), 0.3).data);
  const noisy = Float32Array.from(addNoise(pattern(shape), 2, 2).data);

  test.each([
    ['a picture', noisy],
    ['a blank', new Float32Array(size)],
  ])('are the nearest patches of %s, in order', (_, guide) => {
    soil();
    const groups = withMachine((machine) =>
      startsOf(machine, findGroups(machine, machine.takeFloats(guide), shape, [0, 0], search)),
    );
    const ranked = rankCandidates(guide, shape, search);
    expect(groups.length).toBe(ranked.length);
    for (const [g, starts] of groups.entries()) {
      expect(starts[0]).toBe(ranked[g][0].start);
      expect(new Set(starts).size).toBe(starts.length);
      // A key keeps 9 bits of its distance, so near ties may fall either way.
      const ratios = starts.map(
        (start, rank) =>
          (ranked[g].find((each) => each.start === start).distance + 1e-9) / (ranked[g][rank].distance + 1e-9),
      );
      expect(
        maxError(
          ratios,
          starts.map(() => 1),
        ),
      ).toBeLessThan(2 ** -9);
    }
  });

  test.each([4, 0.05])('give the ridge estimate, under a variance near %d', (level) => {
    soil();
    const variances = Float32Array.from(noise(size), (value) => level * (1 + value / 2));
    withMachine((machine) => {
      const [to, a, b, c] = [noisy, noisy, pilot, variances].map((plane) => machine.takeFloats(plane));
      const groups = findGroups(machine, b, shape, [0, 0], search);
      estimateFromGroups(machine, to, { noisy: a, pilot: b, variances: c }, shape, groups, { ...search, ridge: 0.6 });
      const expected = estimate({ noisy, pilot, variances }, shape[1], startsOf(machine, groups), search.side, 0.6);
      expect(maxError(machine.floats(to, size), expected)).toBeLessThan(2e-3 / level);
      expect(maxError(noisy, expected)).toBeGreaterThan(0.5);
    });
  });
});

test('a curve is straight between its knots, and constant outside them', () => {
  const found = withMachine((machine) => {
    const xs = machine.takeFloats([-5, 0, 0.5, 1, 2, 3, 9]);
    const to = machine.take(7);
    machine.interpolate(to, xs, 7, [0, 1, 1, 3], [10, 20, 20, 4]);
    return [...machine.floats(to, 7)];
  });
  expect(found).toEqual([10, 10, 15, 20, 12, 4, 4]);
});

test.each([
  ...BATCH_BANKS,
  { transform: 'dwt', filters: 'bior4.4', boundary: 'smooth' },
  { boundary: 'periodic' },
  { padding: 'both' },
])('two-pass equals the float64 rules with %j', (bank) => {
  for (const shape of [
    [45, 70],
    [3, 33],
  ]) {
    soil();
    const input = addNoise(pattern(shape), 2);
    const options = { ...bank, method: 'two-pass', sigma: [3, 2, 1], axes: [0, 1] };
    expect(maxError(denoise(input, options).data, shrinkChannels([input], options).channels[0].data)).toBeLessThan(
      2e-4,
    );
  }
});

test('nonlocal is its rounds', () => {
  const shape = [26, 31];
  const input = addNoise(pattern(shape), 2);
  const first = denoise(input, { sigma: 2, method: 'two-pass' }).data;
  const expected = refine(input.data, first, shape, 2, brightnessRounds('nonlocal', evenNoise([[2]]).channels[0]));
  const distance = (data) => {
    const errors = data.map((value, i) => value - expected[i]);
    return Math.sqrt(dot(errors, errors) / errors.length);
  };
  // What is left comes from near ties in matching.
  expect(distance(denoise(input, { sigma: 2 }).data)).toBeLessThan(distance(first) / 40);
});
