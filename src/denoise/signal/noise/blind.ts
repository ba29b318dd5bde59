/** Follows the noise of a recording that nobody has described, from its short-time spectra. */
import type { Precision, Samples } from '../../../core/signal.js';
import { normOf } from '../../../numeric/norms.js';
import { hasFlatBlock, Periodogram } from '../periodogram.js';
import { type Simd, simdFor } from '../simd.js';
import { Backlog, type Blocks, blocksAt, type Delay, type Step, windowOf } from '../step.js';
import { type Heard, Listener } from './listener.js';
import { type Noise, type NoiseTrack, onGrid, sigmasOfNoise, whiteNoise } from './track.js';
import type { Outlook } from './trust.js';

/** Long enough to see between a voice's harmonics, and short enough to fit between its words. */
const FRAME_SECONDS = 0.08;
const [SHORTEST_FRAME, LONGEST_FRAME] = [64, 8192];
/** A short clip takes shorter frames, until it has so many. */
const WANTED_FRAMES = 40;
/** Fewer frames say too little. */
const FEWEST_FRAMES = 16;
/** The shortest signal that has them. */
export const FEWEST_SAMPLES = ((FEWEST_FRAMES + 1) * SHORTEST_FRAME) / 2;

export function frameSizeAt(rate: number): number {
  return Math.max(SHORTEST_FRAME, Math.min(LONGEST_FRAME, 2 ** Math.round(Math.log2(FRAME_SECONDS * rate))));
}

function framesPerSecond(rate: number): number {
  return Math.min(rate, LONGEST_FRAME / FRAME_SECONDS) / (frameSizeAt(rate) / 2);
}

export function blindDelay(rate: number): Delay {
  const { before, length } = blocksAt(framesPerSecond(rate));
  const hop = frameSizeAt(rate) / 2;
  return { opening: (length + 1) * hop, lag: (length - before + 1) * hop };
}

/** The noise in one block of frames. */
interface Estimate {
  readonly spectrum: Float64Array;
  readonly deviations: Float64Array;
}

/** Passes the signal on unchanged, as soon as it knows its noise. */
export class BlindTracker implements Step, NoiseTrack {
  readonly delay: Delay;
  private readonly simd: Simd;
  private readonly periodogram: Periodogram;
  private readonly listener: Listener;
  private readonly blocks: Blocks;
  private readonly samples: Backlog;
  /** By their index. A frame that hides the noise is left out. */
  private readonly frames = new Map<number, Heard>();
  private readonly estimates = new Map<number, Estimate>();
  private frameCount = 0;
  /** The frames whose noise is known. */
  private judged = 0;
  /** The root mean square of each level's sigma over the blocks that had any. */
  readonly sigmas: number[];
  private heardBlocks = 0;

  /** `opening` is the length of the signal, if that is less than the delay's opening. */
  constructor(rate: number, opening: number, levels: number, precision: Precision, outlook: Outlook) {
    let size = frameSizeAt(rate);
    while (size > SHORTEST_FRAME && (WANTED_FRAMES * size) / 2 > opening) size /= 2;
    this.delay = blindDelay(rate);
    this.simd = simdFor(precision);
    this.periodogram = new Periodogram(this.simd, size, size / 2);
    this.listener = new Listener(this.simd, size / 2, framesPerSecond(rate), outlook);
    this.blocks = blocksAt(framesPerSecond(rate));
    this.samples = new Backlog(precision);
    this.sigmas = new Array(levels).fill(0);
  }

  push(chunk: Samples, last: boolean): Samples {
    const { samples, periodogram, blocks } = this;
    samples.append(chunk);
    const count = periodogram.countIn(samples.end);
    for (;;) {
      const window = windowOf(blocks, this.judged, count, last);
      if (!window) break;
      this.hear(window[1]);
      this.judge(this.judged, Math.min(this.judged + blocks.block, count), ...window);
    }
    const out = samples.view(0, last ? Infinity : this.judged * periodogram.hop).slice();
    samples.forget(samples.start + out.length);
    return out;
  }

  at(sample: number): Noise {
    const { block } = this.blocks;
    // Frame i has its middle at sample (i + 1) hop.
    const frame = Math.max(0, Math.min(this.judged - 1, Math.round(sample / this.periodogram.hop) - 1));
    const { spectrum, deviations } = this.estimates.get(Math.floor(frame / block)) as Estimate;
    return { spectrum, deviation: deviations[frame % block] };
  }

  forget(before: number): void {
    const first = Math.floor((before / this.periodogram.hop - 1) / this.blocks.block);
    for (const block of this.estimates.keys()) if (block < first) this.estimates.delete(block);
  }

  /** Takes in the frames up to `end`, and drops those that no window will hold. */
  private hear(end: number): void {
    const { hop, length } = this.periodogram;
    const stretch = this.samples.view(this.frameCount * hop, (end - 1) * hop + length);
    for (const [i, spectrum] of this.periodogram.spectra(stretch).entries())
      if (spectrum.unit > 0 && !hasFlatBlock(stretch.subarray(i * hop, i * hop + length)))
        this.frames.set(this.frameCount + i, this.listener.hear(spectrum));
    this.frameCount = end;
    for (const index of this.frames.keys()) if (index < end - this.blocks.length) this.frames.delete(index);
  }

  /** Estimates the noise of the frames from `start` to `end`, by those from `first` to `last`. */
  private judge(start: number, end: number, first: number, last: number): void {
    const indices = [...this.frames.keys()].filter((index) => index >= first && index < last);
    const deviations = new Float64Array(end - start);
    let { spectrum } = whiteNoise(0);
    if (indices.length >= FEWEST_FRAMES) {
      const found = this.listener.noiseOf(indices.map((index) => this.frames.get(index) as Heard));
      spectrum = onGrid(found.powers);
      for (let i = 0, next = 0; i < deviations.length; i++) {
        while (next < indices.length - 1 && indices[next] < start + i) next++;
        deviations[i] = found.deviations[next];
      }
      const deviation = normOf(deviations) / Math.sqrt(deviations.length);
      const count = ++this.heardBlocks;
      for (const [level, sigma] of sigmasOfNoise({ spectrum, deviation }, this.sigmas.length).entries())
        this.sigmas[level] = Math.hypot(this.sigmas[level] * Math.sqrt(1 - 1 / count), sigma / Math.sqrt(count));
    }
    this.estimates.set(start / this.blocks.block, { spectrum, deviations });
    this.judged = end;
  }
}
