/** What the tests and the benchmark measure of dual-tree packets. */
import FFT from 'fft.js';
import { wpt } from '../../src/transform/packets/index.js';

/** For each node, its coefficients after an impulse at each of the 2^levels positions that differ. */
function impulseResponses(options, length) {
  return Array.from({ length: 2 ** options.levels }, (_, shift) => {
    const x = new Float64Array(length);
    x[shift] = 1;
    return wpt(x, { ...options, boundary: 'periodic' }).nodes;
  });
}

/** For each inner node, in dB: the share of its filter's energy at negative frequencies, and at positive ones. */
export function sides(options, length = 4096) {
  const responses = impulseResponses(options, length);
  const step = responses.length;
  const fft = new FFT(length);
  return responses[0].slice(1, -1).map(({ path }, inner) => {
    const [filter, spectrum] = [new Float64Array(2 * length), new Float64Array(2 * length)];
    for (const [shift, nodes] of responses.entries())
      for (const [i, value] of nodes[inner + 1].data.entries())
        filter[2 * (((i >> 1) * step - shift + length) % length) + (i % 2)] = value;
    fft.transform(spectrum, filter);
    const [positive, negative] = [0, length].map((from) => Math.hypot(...spectrum.subarray(from, from + length)) ** 2);
    const decibels = (energy) => 10 * Math.log10(energy / (positive + negative));
    return { path, negative: decibels(negative), positive: decibels(positive) };
  });
}

/** For each inner node, how far its energy swings as an impulse moves: (most - least) / mean. */
export function energySwings(options, length = 4096) {
  const responses = impulseResponses(options, length);
  return responses[0].slice(1, -1).map((_, inner) => {
    const energies = responses.map((nodes) => Math.hypot(...nodes[inner + 1].data) ** 2);
    return ((Math.max(...energies) - Math.min(...energies)) * energies.length) / energies.reduce((a, b) => a + b);
  });
}
