/** Clean ECGs, and synthetic spectra whose baselines are known. */
import { median } from '../../src/denoise/signal/statistics.js';
import { uniforms } from '../../src/measure/noise.js';
import { filtered, white } from './noises.js';

export const ECG_RATE = 360;

function runningMedian(values: Float64Array, radius: number): Float64Array {
  return values.map((_, i) => median(values.subarray(Math.max(0, i - radius), i + radius + 1)));
}

/**
 * Less its wander, which is two running medians lowpassed at 0.5 Hz, and less all within 0.3 Hz of 60 and 120 Hz, where
 * the record has hum of its own.
 */
export function cleanEcg(recorded: Float64Array): Float64Array {
  const wander = filtered(
    runningMedian(runningMedian(recorded, 36), 108),
    (f) => 1 / (1 + ((f * ECG_RATE) / 0.5) ** 8),
  );
  const level = recorded.map((value, i) => value - wander[i]);
  return filtered(level, (f) => Number(f > 0 && [60, 120].every((line) => Math.abs(f * ECG_RATE - line) > 0.3)));
}

export const SPECTRA = ['Raman', 'diffraction'] as const;
const LENGTH = 1024;

/** 8 to 19 pseudo-Voigt peaks, of which the tallest is 1, on a baseline, with noise of 0.3, 1 or 3%. */
export function spectrumOf(kind: (typeof SPECTRA)[number], seed: number): Record<'measured' | 'base', Float64Array> {
  const uniform = uniforms(seed, 2);
  const draw = (from: number, to: number): number => from + (to - from) * uniform();
  type Curve = (t: number) => number;
  const sum = (curves: Curve[]): Float64Array =>
    new Float64Array(LENGTH).map((_, i) => curves.reduce((total, curve) => total + curve(i / (LENGTH - 1)), 0));
  const peak = (height: number, at: number, width: number): Curve => {
    const squared = (t: number): number => ((2 * (t - at) * LENGTH) / width) ** 2;
    return (t) => height * (0.3 / (1 + squared(t)) + 0.7 * 2 ** -squared(t));
  };
  const bump = (height: number, at: number, width: number): Curve => {
    return (t) => height * Math.exp(-(((t - at) / width) ** 2) / 2);
  };
  const decay = (height: number, time: number): Curve => {
    return (t) => height * Math.exp(-t / time);
  };
  const line = (start: number, slope: number): Curve => {
    return (t) => start + slope * t;
  };

  const widths: [number, number] = kind === 'Raman' ? [4, 16] : [8, 24];
  const peaks = sum(Array.from({ length: draw(8, 20) }, () => peak(draw(0.1, 1), draw(0.05, 0.95), draw(...widths))));
  const base = sum(
    kind === 'Raman'
      ? [
          line(1, draw(-1, 1)),
          bump(draw(1, 5), draw(0.2, 0.8), draw(0.2, 0.5)),
          bump(draw(0, 1), draw(0, 1), draw(0.08, 0.2)),
        ]
      : [
          line(0.5, 0),
          decay(draw(2, 6), draw(0.1, 0.3)),
          decay(draw(0, 1), 1),
          bump(draw(0, 0.4), draw(0.2, 0.7), draw(0.05, 0.1)),
        ],
  );
  const [tallest, noise, sigma] = [Math.max(...peaks), white(LENGTH, seed), [0.003, 0.01, 0.03][seed % 3]];
  return { base, measured: base.map((value, i) => value + peaks[i] / tallest + sigma * noise[i]) };
}
