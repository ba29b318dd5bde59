/** Finds the spectral lines of mains hum: those that stand out most of the time, at harmonics of one frequency. */
import type { Samples } from '../../../core/signal.js';
import { commonUnit, type FrameSpectrum, hasFlatBlock, type Periodogram } from '../periodogram.js';
import { median, SortedColumns } from '../statistics.js';

export const MAINS_FREQUENCIES = [50, 60];
const HIGHEST_HARMONIC = 30;
/** How far a grid strays from its nominal frequency, in hertz. */
const STRAY = 0.2;
/** Over so many frames a line has this many times the power of the spectrum around it. Fewer leave more to chance. */
const [FRAMES, PROMINENCE] = [15, 6];
/** That spectrum lies so many times the resolution away. */
const SURROUNDINGS = [3, 4, 5, 6, 7, 8, 9, 10, 11, 12];

export interface Line {
  readonly harmonic: number;
  /** In hertz. */
  readonly frequency: number;
  /** The amplitude that it has at least, three quarters of the time. */
  readonly amplitude: number;
}

export interface Lines {
  /** 50 or 60. */
  readonly nominal: number;
  readonly lines: readonly Line[];
}

/** In cycles per sample, from how far the phase of a bin turns between frames. */
function frequencyAt(frames: readonly FrameSpectrum[], bin: number, { size, hop }: Periodogram): number {
  const phases = frames.map(({ bins }) => Math.atan2((bins as Samples)[size / 2 + bin], (bins as Samples)[bin]));
  let [re, im] = [0, 0];
  for (let t = 1; t < frames.length; t++) {
    if (frames[t].unit === 0 || frames[t - 1].unit === 0) continue;
    const excess = phases[t] - phases[t - 1] - (2 * Math.PI * bin * hop) / size;
    re += Math.cos(excess);
    im += Math.sin(excess);
  }
  return bin / size + Math.atan2(im, re) / (2 * Math.PI * hop);
}

export function findLines(samples: Samples, rate: number, periodogram: Periodogram): Lines {
  const { size, length, hop } = periodogram;
  const frames = periodogram
    .spectra(samples, true)
    .map((frame, t) => (hasFlatBlock(samples.subarray(t * hop, t * hop + length)) ? { ...frame, unit: 0 } : frame));
  const live = frames.filter(({ unit }) => unit > 0);
  if (live.length < 3) return { nominal: MAINS_FREQUENCIES[0], lines: [] };
  const { unit, weights } = commonUnit(live);
  const lows = new SortedColumns(
    periodogram.simd,
    live.map(({ powers }) => powers),
    weights,
  ).quantiles(0.25);
  const resolution = rate / length;

  function lineAt(nominal: number, harmonic: number): Line[] {
    const [first, last] = [-STRAY, STRAY].map((stray) => Math.round((harmonic * (nominal + stray) * size) / rate));
    if (last + 2 >= lows.length) return [];
    let bin = first;
    for (let k = first; k <= last; k++) if (lows[k] > lows[bin]) bin = k;
    const around: number[] = [];
    for (const distance of SURROUNDINGS) {
      const step = Math.round((distance * size) / length);
      for (const k of [bin - step, bin + step]) if (k > 0 && k < lows.length) around.push(lows[k]);
    }
    if (!(lows[bin] > PROMINENCE * Math.sqrt(FRAMES / live.length) * median(around))) return [];
    const amplitude = 2 * unit * Math.sqrt((1.5 * lows[bin]) / length);
    const frequency = rate * frequencyAt(frames, bin, periodogram);
    return Math.abs(frequency / harmonic - nominal) <= STRAY * resolution ? [{ harmonic, frequency, amplitude }] : [];
  }

  return MAINS_FREQUENCIES.map((nominal) => {
    const found = Array.from({ length: HIGHEST_HARMONIC }, (_, i) => lineAt(nominal, i + 1)).flat();
    const base = median(found.map(({ frequency, harmonic }) => frequency / harmonic));
    const inTune = ({ frequency, harmonic }: Line): boolean =>
      Math.abs(frequency - harmonic * base) <= (0.1 + 0.01 * harmonic) * resolution;
    return { nominal, lines: found.filter(inTune) };
  }).reduce((best, each) => (each.lines.length > best.lines.length ? each : best));
}
