/** The noise of a signal as the spectral method knows it: a spectrum and a loudness, which may change with time. */

/** Spectra are sampled at k / GRID cycles per sample, for k from 0 to GRID / 2. */
export const GRID = 4096;

/** The noise's power at each frequency is `deviation`^2 times `spectrum`. White noise has a spectrum of ones. */
export interface Noise {
  readonly spectrum: Float64Array;
  readonly deviation: number;
}

export interface NoiseTrack {
  /** Around a sample, for the band of a level. */
  at(sample: number, level: number): Noise;
  /** No earlier sample will be asked for. */
  forget?(before: number): void;
}

let flat: Float64Array | undefined;

export function whiteNoise(deviation: number): Noise {
  flat ??= new Float64Array(GRID / 2 + 1).fill(1);
  return { spectrum: flat, deviation };
}

/** The lowpass takes the sigma of the last level. */
export function trackOfSigmas(sigmas: readonly number[]): NoiseTrack {
  return { at: (_, level) => whiteNoise(sigmas[Math.min(level, sigmas.length - 1)]) };
}

/** A spectrum from the powers in the bins of a real frame. */
export function onGrid(powers: Float64Array): Float64Array {
  const spectrum = new Float64Array(GRID / 2 + 1);
  const last = powers.length - 1;
  for (let k = 0; k < spectrum.length; k++) {
    const place = Math.min(last, (2 * k * powers.length) / GRID);
    const bin = Math.floor(place);
    spectrum[k] = powers[bin] + (place - bin) * (powers[Math.min(last, bin + 1)] - powers[bin]);
  }
  return spectrum;
}

/** For each level, the deviation of the white noise that is as strong in its octave. */
export function sigmasOfNoise({ spectrum, deviation }: Noise, levels: number): number[] {
  return Array.from({ length: levels }, (_, level) => {
    const top = Math.ceil(GRID / 2 ** (level + 1));
    const octave = spectrum.subarray(top >> 1, top);
    return deviation * Math.sqrt(octave.reduce((sum, power) => sum + power, 0) / octave.length);
  });
}
