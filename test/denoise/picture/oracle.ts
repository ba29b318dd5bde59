/** The picture denoiser's formulas, written out plainly in float64. It shares only the transform with the product. */
import { bandNoises } from '../../../src/denoise/noise-gain.js';
import { settingsFor } from '../../../src/denoise/options.js';
import { createPlan } from '../../../src/index.js';

const range = (count) => Array.from({ length: count }, (_, i) => i);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;
const times = (a, b) => a.map((row) => b[0].map((_, j) => sum(row.map((value, k) => value * b[k][j]))));
const transposed = (a) => a[0].map((_, j) => a.map((row) => row[j]));
export const blend = (a, b, share) => a.map((value, i) => value + share * (b[i] - value));

function inverse(matrix) {
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => Number(i === j))]);
  for (const p of range(rows.length)) {
    const pivot = rows[p].map((value) => value / rows[p][p]);
    for (const [i, row] of rows.entries()) rows[i] = i === p ? pivot : row.map((value, j) => value - row[p] * pivot[j]);
  }
  return rows.map((row) => row.slice(rows.length));
}

/** Each pixel of a patch, as [row, column]. */
const pixelsOf = (side) => range(side * side).map((i) => [Math.floor(i / side), i % side]);

/** For each lead, every candidate as { start, distance }: the lead first, and then the nearest. */
export function rankCandidates(guide, [height, width], { side, step, shift, radius, sparsity }) {
  const leads = (length) => [
    ...new Set(range(length + 1).map((i) => Math.max(0, Math.min(length - side, i * step - shift)))),
  ];
  const near = (lead, length) => range(length - side + 1).filter((place) => Math.abs(place - lead) <= radius);
  const compared = pixelsOf(side)
    .filter(([y, x]) => (sparsity === 2 ? (y + x) % 2 === 0 : y % 2 === 0 && x % 2 === 0))
    .map(([y, x]) => y * width + x);
  return leads(height).flatMap((y) =>
    leads(width).map((x) => {
      const lead = y * width + x;
      return near(y, height)
        .flatMap((v) => near(x, width).map((u) => v * width + u))
        .map((start) => ({ start, distance: sum(compared.map((at) => (guide[start + at] - guide[lead + at]) ** 2)) }))
        .sort((a, b) => Number(b.start === lead) - Number(a.start === lead) || a.distance - b.distance);
    }),
  );
}

/** NL-Ridge's weights in their published form, with a multiplier that holds each row to a sum of 1. */
function ridgeWeights(patches, ridge) {
  const gram = times(patches, transposed(patches));
  const inverted = inverse(gram.map((row, i) => row.map((value, j) => value / ridge + Number(i === j))));
  const sums = inverted.map(sum);
  return inverted.map((row, i) => row.map((value, j) => Number(i === j) - value + (sums[i] * sums[j]) / sum(sums)));
}

/** `groups` has the starts of each group's patches. */
export function estimate({ noisy, pilot, variances }, width, groups, side, ridge) {
  const pixels = pixelsOf(side);
  const window = (i) => 0.2 + 0.8 * Math.sin((Math.PI * (i + 0.5)) / side);
  const [totals, weights] = [0, 1].map(() => new Float64Array(noisy.length));
  for (const starts of groups) {
    const patches = (plane) => starts.map((start) => pixels.map(([y, x]) => plane[start + y * width + x]));
    const variance = mean(starts.map((start) => variances[start + (side >> 1) * (width + 1)]));
    const mixing = ridgeWeights(patches(pilot), side * side * ridge * variance);
    for (const [i, patch] of times(mixing, patches(noisy)).entries()) {
      const trust = sum(mixing[i].map((weight) => weight ** 2)) ** -2;
      for (const [k, [y, x]] of pixels.entries()) {
        totals[starts[i] + y * width + x] += trust * window(y) * window(x) * patch[k];
        weights[starts[i] + y * width + x] += trust * window(y) * window(x);
      }
    }
  }
  return totals.map((total, i) => total / weights[i]);
}

/** A local Wiener gain on the dual tree, for a picture with white noise of this variance left in it. */
export function removeResidue(data, shape, variance) {
  const settings = settingsFor({}, shape);
  const noises = bandNoises(settings, shape, new Array(settings.levels).fill(Math.sqrt(variance)));
  const plan = createPlan({ ...settings, shape });
  const pyramid = plan.forward({ data, shape });
  for (const [level, bands] of pyramid.highpasses.entries()) {
    for (const [index, band] of bands.entries()) {
      const [rows, columns] = band.shape;
      const z = band.data;
      const around = (place, length) => [place - 1, place, place + 1].filter((at) => at >= 0 && at < length);
      band.data = z.map((value, i) => {
        const box = around(Math.floor(i / 2 / columns), rows).flatMap((y) =>
          around((i >> 1) % columns, columns).map((x) => y * columns + x),
        );
        const energy = mean(box.map((at) => (z[2 * at] ** 2 + z[2 * at + 1] ** 2) / 2));
        return (value * energy) / (energy + noises[level][index].variance);
      });
    }
  }
  return plan.inverse(pyramid).data;
}

/** The rounds of a nonlocal method, from its first estimate. */
export function refine(noisy, first, shape, sigma, rounds) {
  let [input, result] = [noisy, first];
  const variances = noisy.map(() => sigma ** 2);
  for (const round of rounds) {
    input = blend(result, input, round.keep);
    const ranked = rankCandidates(blend(result, noisy, round.matched), shape, round);
    const groups = ranked.map((candidates) => candidates.slice(0, round.patches).map(({ start }) => start));
    const planes = { noisy: input, pilot: blend(result, input, round.regressed), variances };
    const next = removeResidue(
      estimate(planes, shape[1], groups, round.side, round.ridge),
      shape,
      round.residue * sigma ** 2,
    );
    result = blend(next, result, -round.push);
  }
  return result;
}
