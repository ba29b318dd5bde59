/** Seeded noises of deviation 1, and mixtures of a clean signal with one. */
import FFT from 'fft.js';
import { deviationOf, meanOf } from '../../src/denoise/signal/statistics.js';
import { addNoise } from '../../src/index.js';
import { uniforms } from '../../src/measure/noise.js';

/** Nothing below this many hertz is added to sound. */
const LOWEST = 20;

export function standardised(values: ArrayLike<number>): Float64Array {
  const [mean, deviation] = [meanOf(values), deviationOf(values)];
  return Float64Array.from(values).map((value) => (value - mean) / deviation);
}

export function white(length: number, seed: number): Float64Array {
  return addNoise(new Float64Array(length), 1, seed).data as Float64Array;
}

/** With each frequency, in cycles per sample, multiplied by its gain. The ends are mirrored. */
export function filtered(values: Float64Array, gainAt: (frequency: number) => number): Float64Array {
  const { length } = values;
  const size = 2 ** Math.ceil(Math.log2(1.1 * length));
  const fft = new FFT(size);
  const [signal, spectrum] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  for (let i = 0; i < size; i++)
    signal[2 * i] = values[i < length ? i : 2 * i < size + length ? 2 * length - 1 - i : size - 1 - i];
  fft.transform(spectrum, signal);
  for (let k = 0; k < size; k++) {
    const gain = gainAt(Math.min(k, size - k) / size);
    spectrum[2 * k] *= gain;
    spectrum[2 * k + 1] *= gain;
  }
  fft.inverseTransform(signal, spectrum);
  return values.map((_, i) => signal[2 * i]);
}

/** With its power multiplied by frequency^-slope, and nothing below 20 Hz. */
export function tilted(values: Float64Array, rate: number, slope: number): Float64Array {
  return standardised(filtered(values, (frequency) => (frequency * rate < LOWEST ? 0 : frequency ** (-slope / 2))));
}

/** Within 0.1 Hz of 50 or 60, and drifting by 0.02 Hz. Harmonic h has amplitude 1 / h, halved if h is even. */
export function hum(length: number, rate: number, harmonics: number, seed: number): Float64Array {
  const uniform = uniforms(seed, 1);
  const base = (uniform() < 0.5 ? 50 : 60) + 0.2 * uniform() - 0.1;
  const [drift, ...phases] = Array.from({ length: harmonics + 1 }, () => 2 * Math.PI * uniform());
  let phase = 0;
  const tones = new Float64Array(length).map((_, i) => {
    phase += (2 * Math.PI * (base + 0.02 * Math.sin((2 * Math.PI * i) / rate / 20 + drift))) / rate;
    let sum = 0;
    for (let h = 1; h <= harmonics; h++) sum += Math.sin(h * phase + phases[h - 1]) / h / (2 - (h % 2));
    return sum;
  });
  return standardised(tones);
}

/** The noise, with the clean signal added to its end, where the noise is `db` below it. */
export function mixed(clean: Float64Array, noise: Float64Array, db: number): Float64Array {
  const lead = noise.length - clean.length;
  const scale = deviationOf(clean) / deviationOf(noise.subarray(lead)) / 10 ** (db / 20);
  return noise.map((value, i) => scale * value + (i < lead ? 0 : clean[i - lead]));
}
