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
const [NEAREST, FARTHEST] = [3, 12];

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

/** Whether a bin has `prominence` times the median power around it. The resolution is `spacing` bins. */
function standsOut(powers: Float64Array, bin: number, spacing: number, prominence: number): boolean {
  let count = 0;
  let weaker = 0;
  for (let distance = -FARTHEST; distance <= FARTHEST; distance++) {
    const k = bin + Math.round(distance * spacing);
    if (Math.abs(distance) < NEAREST || k <= 0 || k >= powers.length) continue;
    count++;
    if (prominence * powers[k] < powers[bin]) weaker++;
  }
  return count > 0 && weaker >= count / 2;
}

/** The lines that are harmonics of one frequency. */
function inTune(lines: readonly Line[], resolution: number): Line[] {
  const base = median(lines.map(({ frequency, harmonic }) => frequency / harmonic));
  return lines.filter(
    ({ frequency, harmonic }) => Math.abs(frequency - harmonic * base) <= (0.1 + 0.01 * harmonic) * resolution,
  );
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
  const prominence = PROMINENCE * Math.sqrt(FRAMES / live.length);

  const found = MAINS_FREQUENCIES.map((nominal) => ({ nominal, lines: [] as Line[] }));
  for (const { nominal, lines } of found) {
    for (let harmonic = 1; harmonic <= HIGHEST_HARMONIC; harmonic++) {
      const first = Math.round((harmonic * (nominal - STRAY) * size) / rate);
      const last = Math.round((harmonic * (nominal + STRAY) * size) / rate);
      if (last + 2 >= lows.length) break;
      let bin = first;
      for (let k = first; k <= last; k++) if (lows[k] > lows[bin]) bin = k;
      if (!standsOut(lows, bin, size / length, prominence)) continue;
      const amplitude = 2 * unit * Math.sqrt((1.5 * lows[bin]) / length);
      const frequency = rate * frequencyAt(frames, bin, periodogram);
      if (Math.abs(frequency / harmonic - nominal) <= STRAY * resolution)
        lines.push({ harmonic, frequency, amplitude });
    }
  }
  return found
    .map(({ nominal, lines }) => ({ nominal, lines: inTune(lines, resolution) }))
    .reduce((best, each) => (each.lines.length > best.lines.length ? each : best));
}
