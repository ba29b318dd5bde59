import type { Samples } from '../../core/signal.js';
import { Fft } from '../../engine/fourier/fft.js';
import { ROW } from '../../engine/simd-module.js';
import { energyOf } from '../../numeric/norms.js';
import { Arena, type Simd } from './simd.js';

/** The spectrum of one frame, below half the sample rate, in units of `unit`. */
export interface FrameSpectrum {
  /** White noise of deviation d has a mean power of (d / unit)^2. It is 0 for a constant frame. */
  readonly unit: number;
  readonly powers: Samples;
  /** If asked for: the real parts, and then the imaginary parts. */
  readonly bins?: Samples;
}

export function hann(length: number): Float64Array {
  return new Float64Array(length).map((_, n) => Math.sin((Math.PI * n) / length) ** 2);
}

/** Short-time spectra of a real signal, under a Hann window, with each frame's mean left out. */
export class Periodogram {
  /** `length`, padded to a power of two. */
  readonly size: number;
  private readonly window: Samples;
  private readonly turns: Samples;
  private readonly noiseGain: number;

  constructor(
    readonly simd: Simd,
    readonly length: number,
    readonly hop: number,
  ) {
    const size = 2 ** Math.ceil(Math.log2(length));
    this.size = size;
    this.window = new simd.Samples(size);
    this.window.set(hann(length).map((weight) => (2 * weight) / length));
    this.noiseGain = Math.sqrt(energyOf(this.window));
    this.turns = new simd.Samples(size).map((_, i) => (i % 2 ? Math.sin : Math.cos)((2 * Math.PI * (i >> 1)) / size));
  }

  /** How many whole frames so many samples hold. */
  countIn(samples: number): number {
    return Math.max(0, Math.floor((samples - this.length) / this.hop) + 1);
  }

  /** Of every whole frame. */
  spectra(samples: Samples, withBins = false): FrameSpectrum[] {
    const { simd, size, hop, length } = this;
    const { kernels, lanes } = simd;
    const count = this.countIn(samples.length);
    const spectra: FrameSpectrum[] = [];
    if (count === 0) return spectra;
    const fft = new Fft(simd, size / 2);
    const arena = new Arena(simd, fft.end);
    const [window, turns] = [arena.put(this.window), arena.put(this.turns)];
    const [work, rows, powers, peaks] = [size, size, size / 2, 1].map((height) => arena.take(height * lanes));
    for (let first = 0; first < count; first += lanes) {
      const frames = Math.min(lanes, count - first);
      const stretch = samples.subarray(first * hop, (first + frames - 1) * hop + length);
      arena
        .view(work, (lanes - 1) * hop + length)
        .fill(0, stretch.length)
        .set(stretch);
      kernels.linesToRows(rows, ROW, work, hop * simd.size, length);
      // The padding repeats the first row, which adds nothing to a frame's peak.
      for (let row = length, at = rows / simd.size; row < size; row++)
        simd.samples.copyWithin(at + row * lanes, at, at + lanes);
      kernels.realSpectra(rows, powers, peaks, size, window, turns, fft.twiddles, work);
      const bins = withBins ? this.linesOf(rows, size, frames, work) : [];
      const lines = this.linesOf(powers, size / 2, frames, work);
      const units = arena.view(peaks, lanes);
      for (let lane = 0; lane < frames; lane++)
        spectra.push({ unit: units[lane] / this.noiseGain, powers: lines[lane], bins: bins[lane] });
    }
    return spectra;
  }

  /** Copies of the first `count` lanes of a panel. */
  private linesOf(panel: number, height: number, count: number, work: number): Samples[] {
    const { kernels, samples, size } = this.simd;
    kernels.rowsToLines(work, height * size, panel, ROW, height);
    const all = samples.slice(work / size, work / size + count * height);
    const lines: Samples[] = [];
    for (let at = 0; at < all.length; at += height) lines.push(all.subarray(at, at + height));
    return lines;
  }
}

/** The largest unit of some frames, and for each the factor that brings its powers to that unit. */
export function commonUnit(frames: readonly { unit: number }[]): { unit: number; weights: Float64Array } {
  let unit = 0;
  for (const frame of frames) unit = Math.max(unit, frame.unit);
  const weights = new Float64Array(frames.length);
  for (let t = 0; t < frames.length && unit > 0; t++) weights[t] = (frames[t].unit / unit) ** 2;
  return { unit, weights };
}

/** So many equal samples in a row are digital silence or clipping, which hide the noise. */
const FLAT_BLOCK = 64;

export function hasFlatBlock(samples: Samples): boolean {
  for (let start = 0; start + FLAT_BLOCK <= samples.length; start += FLAT_BLOCK) {
    let equal = 1;
    while (equal < FLAT_BLOCK && samples[start + equal] === samples[start]) equal++;
    if (equal === FLAT_BLOCK) return true;
  }
  return false;
}
