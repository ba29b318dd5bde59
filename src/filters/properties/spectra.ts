/** Frequency responses on the grid w = 2 pi k / size, for k = 0..size - 1. */
import FFT from 'fft.js';
import { polar, times } from '../../numeric/complex.js';
import type { Complex } from '../bank.js';
import { allpassPhase } from './allpass-phase.js';
import { delayAtDc, type Lowpass, type Tree } from './trees.js';

export type Spectrum = readonly Complex[];

/** The least power of two that is no less than either argument. */
export const gridSize = (least: number, wanted: number): number => 2 ** Math.ceil(Math.log2(Math.max(least, wanted)));

/** The frequency of grid point k, from -pi up to pi. */
export const frequencyAt = (k: number, size: number): number => (2 * Math.PI * (k < size / 2 ? k : k - size)) / size;

export function firSpectrum(taps: readonly number[], start: number, size: number): Spectrum {
  const [input, output] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  for (const [n, tap] of taps.entries()) input[2 * ((start + n) & (size - 1))] += tap;
  new FFT(size).transform(output, input);
  return Array.from({ length: size }, (_, k) => [output[2 * k], output[2 * k + 1]]);
}

/** The real signal, periodic in the grid's size, that has this spectrum. */
export function inverseSpectrum(spectrum: Spectrum): number[] {
  const output = new Float64Array(2 * spectrum.length);
  new FFT(spectrum.length).inverseTransform(output, Float64Array.from(spectrum.flat()));
  return spectrum.map((_, n) => output[2 * n]);
}

/** At a passband gain of 1. */
export function lowpassSpectrum(filter: Lowpass, size: number): Spectrum {
  if (filter.kind === 'fir') return firSpectrum(filter.taps, filter.start, size);
  return Array.from({ length: size }, (_, k) => frequencyAt(k, size)).map((omega) =>
    polar(Math.cos(allpassPhase(filter, omega)), -omega * delayAtDc(filter)),
  );
}

export function treeSpectra(
  { lowpass, partner, sign, lag }: Tree,
  size: number,
): { lowpass: Spectrum; highpass: Spectrum } {
  const low = lowpassSpectrum(lowpass, size);
  const mirrored = partner === lowpass ? low : lowpassSpectrum(partner, size);
  const highpass = low.map((_, k) => {
    const [re, im] = mirrored[(k + size / 2) % size];
    return times(polar(sign, -lag * frequencyAt(k, size)), [re, -im]);
  });
  return { lowpass: low, highpass };
}
