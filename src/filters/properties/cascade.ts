/** Scaling functions and wavelets by the cascade algorithm, run in frequency so that it serves IIR banks too. */

import { plus, polar, times } from '../../numeric/complex.js';
import { largestMagnitude, modulus, sum } from '../../numeric/polynomial.js';
import type { Complex } from '../bank.js';
import { frequencyAt, gridSize, inverseSpectrum, type Spectrum, treeSpectra } from './spectra.js';
import { delayAtDc, type Lowpass, poleRadius, type Tree } from './trees.js';

/** A function's values `y` at the points `x`. */
export interface Curve {
  readonly x: readonly number[];
  readonly y: readonly number[];
}

const LEVELS = 7;
const SAMPLES_PER_UNIT = 2 ** LEVELS;
/** A function is drawn as far as it exceeds this share of its peak. */
const VISIBLE = 1e-4;

/** The length of time over which a filter rings. */
function duration(filter: Lowpass): number {
  return filter.kind === 'fir'
    ? filter.taps.length
    : Math.min(1024, (2 * Math.log(VISIBLE)) / Math.log(poleRadius(filter)));
}

function cascadeSize(trees: readonly Tree[]): number {
  const filters = trees.flatMap(({ lowpass, partner }) => [lowpass, partner]);
  return SAMPLES_PER_UNIT * gridSize(64, Math.max(...filters.map(duration)));
}

/** The spectra of the impulse responses from the last level's lowpass and highpass. */
function cascade(tree: Tree, size: number): { scaling: Spectrum; wavelet: Spectrum } {
  const { lowpass, highpass } = treeSpectra(tree, size);
  const finer = lowpass.map((first, k) => {
    let product = first;
    for (let level = 1; level < LEVELS - 1; level++) product = times(product, lowpass[(k << level) % size]);
    return product;
  });
  const endingIn = (last: Spectrum): Spectrum =>
    finer.map((value, k) => times(value, last[(k << (LEVELS - 1)) % size]));
  return { scaling: endingIn(lowpass), wavelet: endingIn(highpass) };
}

/** The tree's scaling function and wavelet against time, in samples. Both have unit energy if the bank is orthonormal. */
export function basisFunctions(tree: Tree): { scaling: Curve; wavelet: Curve } {
  const size = cascadeSize([tree]);
  const first = Math.round((tree.lag / 2) * SAMPLES_PER_UNIT) - size / 2;
  // The levels that the cascade leaves out would add this delay.
  const offset = delayAtDc(tree.lowpass);
  const draw = (spectrum: Spectrum): Curve => {
    const values = inverseSpectrum(spectrum).map((_, n, all) => SAMPLES_PER_UNIT * all[(first + n) & (size - 1)]);
    const floor = VISIBLE * largestMagnitude(values);
    const visible = (value: number): boolean => Math.abs(value) > floor;
    const from = Math.max(0, values.findIndex(visible) - 1);
    const y = values.slice(from, values.findLastIndex(visible) + 2);
    return { x: y.map((_, n) => (first + from + n + offset) / SAMPLES_PER_UNIT), y };
  };
  const { scaling, wavelet } = cascade(tree, size);
  return { scaling: draw(scaling), wavelet: draw(wavelet) };
}

/** |Psi1 + j Psi2| / 2 against frequency over pi, ascending. A true Hilbert pair has nothing below zero. */
export function complexWaveletSpectrum(trees: readonly Tree[]): Curve {
  const size = cascadeSize(trees);
  const [real, imaginary] = trees.map((tree) => cascade(tree, size).wavelet);
  const lag = delayAtDc(trees[1].lowpass) - delayAtDc(trees[0].lowpass);
  const points = real.map((_, i) => (i + size / 2) % size);
  const combined = (k: number): Complex =>
    plus(real[k], times(imaginary[k], polar(1, Math.PI / 2 - lag * frequencyAt(k, size))));
  return {
    x: points.map((k) => (SAMPLES_PER_UNIT * frequencyAt(k, size)) / Math.PI),
    y: points.map((k) => modulus(combined(k)) / 2),
  };
}

/** The share of a spectrum's energy that lies on its weaker side, in dB. */
export function leakageDb({ x, y }: Curve): number {
  const [negative, positive] = [-1, 1].map((side) => sum(y.map((value, i) => (side * x[i] > 0 ? value * value : 0))));
  return 10 * Math.log10(Math.min(negative, positive) / (negative + positive));
}
