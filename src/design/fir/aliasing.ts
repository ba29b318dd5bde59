import type { BiorthogonalFir } from '../../filters/bank.js';
import { getFilters } from '../../filters/catalog.js';
import { firFilters } from '../../filters/fir-filters.js';
import { firSpectrum, gridSize, type Spectrum } from '../../filters/properties/spectra.js';
import { times } from '../../numeric/complex.js';

/** a(w) b(stretch w). */
const cascade = (a: Spectrum, b: Spectrum, stretch: number): Spectrum =>
  a.map((value, k) => times(value, b[(k * stretch) % b.length]));

/** One tree's way from level 1's output, `lag` samples late, to the highpass of `level`. */
function treeResponse(h: readonly number[], lag: number, level: number, points: number): Spectrum {
  const [lowpass, highpass] = firFilters({ kind: 'orthogonal-fir', lowpass: h }).synthesis.map((taps) =>
    firSpectrum(taps, 0, points),
  );
  let response = firSpectrum([1], lag, points);
  for (let j = 2; j <= level; j++) response = cascade(response, j < level ? lowpass : highpass, 2 ** (j - 1));
  return response;
}

/**
 * Kingsbury's aliasing ratio in dB at one level (2 or more) of the dual tree with h after `near_sym_b`: the energy of
 * the alias terms over that of the shift-invariant term. The grid is fine enough for the sums to be exact.
 */
export function aliasing(h: Float64Array, level: number): number {
  const { analysis, synthesis } = getFilters('near_sym_b') as BiorthogonalFir;
  const period = 2 ** level;
  const points = gridSize(period, 2 * period * h.length + analysis.length + synthesis.length);
  const [p, q] = [analysis, synthesis].map((taps) => firSpectrum(taps, (1 - taps.length) / 2, points));
  const trees = [treeResponse([...h], 0, level, points), treeResponse([...h].reverse(), 1, level, points)].map(
    (response) => ({
      down: cascade(response, p, 1),
      up: cascade(response, q, 1),
    }),
  );
  const energies = Array.from({ length: period }, (_, k) => {
    let energy = 0;
    for (let i = 0; i < points; i++) {
      const alias = (i + (k * points) / period) % points;
      let re = 0;
      let im = 0;
      for (const { down, up } of trees) {
        re += down[alias][0] * up[i][0] + down[alias][1] * up[i][1];
        im += down[alias][1] * up[i][0] - down[alias][0] * up[i][1];
      }
      energy += re * re + im * im;
    }
    return energy;
  });
  return 10 * Math.log10(energies.slice(1).reduce((sum, energy) => sum + energy) / energies[0]);
}

/** The figure by which designs of one length are compared: the mean over levels 2 to 5. */
export function meanAliasing(h: Float64Array): number {
  const levels = [2, 3, 4, 5];
  return levels.reduce((sum, level) => sum + aliasing(h, level), 0) / levels.length;
}
