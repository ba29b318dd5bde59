/** Subtracts mains hum, line by line, which takes far less of the signal with it than notches would. */
import { option } from '../../../core/errors.js';
import { counted } from '../../../core/format.js';
import type { Precision, Samples } from '../../../core/signal.js';
import { peakOf } from '../../../numeric/norms.js';
import type { Findings } from '../../findings.js';
import { hasFlatBlock, Periodogram } from '../periodogram.js';
import { type Simd, simdFor } from '../simd.js';
import { deviationOf, meanOf } from '../statistics.js';
import { Backlog, blocksAt, type Delay, join, type Step, windowOf } from '../step.js';
import { amplitudesOf } from './amplitudes.js';
import { findLines, type Line, type Lines } from './lines.js';
import { Frames, type Phasors, type Tone } from './waves.js';

/** Below this, not even 50 Hz has room under half the rate. */
export const LOWEST_RATE = 110;
/** The hum is sought in means of a few samples each, at no more than this rate. */
const WORKING_RATE = 4096;
/** Frames of a tenth of a second tell any two harmonics apart. */
const FRAMES_PER_SECOND = 20;
const BLOCKS = /* @__PURE__ */ blocksAt(FRAMES_PER_SECOND);
/** It takes so many seconds to tell hum from a tone. */
const FEWEST_SECONDS = 2;
/** Lines with half of the variance are the signal. The margin is the error of that measure, and lets a tie go. */
const SIGNAL_SHARE = 0.55;
/** In sound, a line or two with less of the variance than this are too low and faint to hear. */
const LONE_SHARE = 0.005;
/** In sound, what swells to more than this many times a line's steady amplitude is a note. */
const MOST_SWELL = 1.5;

export interface MainsPolicy {
  /** Removes whatever lines there are. */
  readonly forced: boolean;
  /** The signal may be music, whose notes can lie on a line or two. */
  readonly tonal: boolean;
}

/** Three lines are no chance. Nor is one on the first three harmonics, where no note of the tempered scale lies. */
function isHum(lines: readonly Line[], deviation: number): boolean {
  const matters = ({ amplitude }: Line): boolean => (amplitude / deviation) ** 2 / 2 > LONE_SHARE;
  return lines.length >= 3 || lines.some((line) => line.harmonic <= 3 && matters(line));
}

export class MainsRemover implements Step {
  readonly delay: Delay;
  private readonly simd: Simd;
  /** Samples in each mean. */
  private readonly decimation: number;
  /** In means. */
  private readonly hop: number;
  private readonly samples: Backlog;
  private readonly means: Backlog;
  /** The same frames, in the means and in the samples. */
  private readonly meanFrames: Frames;
  private readonly fullFrames: Frames;
  private periodogram: Periodogram | undefined;
  /** The hops that are out. */
  private done = 0;
  /** The second half of the last frame's hum, which belongs to the next block. */
  private overhang: Samples | undefined;
  private removed: Lines | undefined;
  private kept: string | undefined;

  constructor(
    private readonly rate: number,
    precision: Precision,
    private readonly policy: MainsPolicy,
    private readonly log: Pick<Findings, 'notes' | 'warnings'>,
  ) {
    this.simd = simdFor(precision);
    this.decimation = Math.ceil(rate / WORKING_RATE);
    this.hop = Math.round(rate / this.decimation / FRAMES_PER_SECOND);
    this.samples = new Backlog(precision);
    this.means = new Backlog(precision);
    const span = this.hop * this.decimation;
    this.meanFrames = new Frames(this.simd, this.hop);
    this.fullFrames = new Frames(this.simd, span);
    this.delay = { opening: BLOCKS.length * span, lag: (BLOCKS.length - BLOCKS.before) * span };
  }

  push(chunk: Samples, last: boolean): Samples {
    const { samples, means, decimation, hop } = this;
    const span = hop * decimation;
    samples.append(chunk);
    means.append(meansOf(samples.view(means.end * decimation, Infinity), decimation));
    const count = (last ? Math.ceil : Math.floor)(samples.end / span);
    const pieces: Samples[] = [];
    for (;;) {
      const window = windowOf(BLOCKS, this.done, count, last);
      if (!window) break;
      const piece = samples.view(this.done * span, (this.done + BLOCKS.block) * span).slice();
      this.subtract(piece, ...window);
      pieces.push(piece);
      this.done += BLOCKS.block;
    }
    samples.forget((count - BLOCKS.length) * span);
    means.forget((count - BLOCKS.length) * hop);
    if (last) this.report();
    return pieces.length > 0 ? join(pieces) : chunk.slice(0, 0);
  }

  /** Takes the hum out of the next block, as the hops from `first` to `last` show it. */
  private subtract(block: Samples, first: number, last: number): void {
    const span = this.hop * this.decimation;
    const tones = this.tonesIn(first, last);
    if (tones.length === 0 && !this.overhang) return;
    // Frames fade into each other, so the one at the block's start is the last of the block before.
    const opens = this.done === 0;
    const [from, to] = [this.done + (opens ? 0 : 1), Math.min(this.done + BLOCKS.block, last) + 1];
    const hum = this.fullFrames
      .synthesise(tones, from - first, to - first, (BLOCKS.block + 2) * span)
      .subarray(opens ? span : 0);
    const { overhang = [] } = this;
    for (let i = 0; i < overhang.length; i++) hum[i] += overhang[i];
    for (let i = 0; i < block.length; i++) block[i] -= hum[i];
    this.overhang = tones.length > 0 ? hum.slice(BLOCKS.block * span, (BLOCKS.block + 1) * span) : undefined;
  }

  /** The lines to remove, with their amplitudes from the frame `first` on. */
  private tonesIn(first: number, last: number): Tone[] {
    const { rate, decimation, hop, policy } = this;
    const window = this.means.view(first * hop, last * hop);
    if (window.length < 4 * hop) return [];
    const second = Math.round(rate / decimation);
    const length = Math.min(second, window.length >> 1);
    this.periodogram ??= new Periodogram(this.simd, length, length >> 1);
    const found = findLines(window, rate / decimation, this.periodogram);
    if (found.lines.length === 0) return [];

    // Once it has been hum it stays hum, also through a pause in which it is all there is.
    const undecided = !policy.forced && !this.removed;
    const deviation = undecided ? this.deviationIn(first, last) : 0;
    if (policy.tonal && undecided && !isHum(found.lines, deviation)) return [];
    if (policy.tonal && !policy.forced && this.removed && found.nominal !== this.removed.nominal) return [];

    const mean = meanOf(window);
    const centred = new Float64Array(window.length);
    for (let i = 0; i < centred.length; i++) centred[i] = window[i] - mean;
    const unit = peakOf(centred);
    for (let i = 0; i < centred.length; i++) centred[i] /= unit;
    const usable = new Float64Array(last - first + 1).map((_, t) =>
      Number(t > 0 && (t + 1) * hop <= window.length && !hasFlatBlock(window.subarray((t - 1) * hop, (t + 1) * hop))),
    );
    const tones = found.lines.map(({ frequency, amplitude }) => {
      const angle = (2 * Math.PI * frequency) / rate;
      const amplitudes = amplitudesOf(centred, this.meanFrames, usable, angle * decimation);
      if (policy.tonal) limit(amplitudes, (MOST_SWELL * amplitude) / unit);
      undoMeans(amplitudes, angle, decimation, unit);
      return { angle, amplitudes };
    });

    if (undecided) {
      const share = tones.reduce((sum, { amplitudes }) => sum + shareOf(amplitudes, usable, deviation), 0);
      const lines = `Lines at ${found.nominal} Hz`;
      if (share >= SIGNAL_SHARE) {
        this.kept = `${lines} hold most of the variance, so they were taken for the signal and kept`;
        return [];
      }
      if (window.length < FEWEST_SECONDS * second) {
        this.kept = `${lines} were kept, since it takes ${FEWEST_SECONDS} s to tell hum from a signal`;
        return [];
      }
    }
    if (!this.removed && this.kept) this.kept += ` in the first ${Math.round((this.done * hop) / second)} s`;
    if (found.lines.length > (this.removed?.lines.length ?? 0)) this.removed = found;
    return tones;
  }

  /** Of the hops from `first` to `last`, by one sample of each mean. */
  private deviationIn(first: number, last: number): number {
    const { hop, decimation } = this;
    const samples = this.samples.view(first * hop * decimation, last * hop * decimation);
    const some = new Float64Array(Math.floor(samples.length / decimation));
    // From a place that moves, so that no tone is met at one phase only.
    for (let i = 0; i < some.length; i++) some[i] = samples[i * decimation + (i % decimation)];
    return deviationOf(some);
  }

  private report(): void {
    const { removed, kept, log } = this;
    if (kept) log.notes.push(`${kept}. ${option('mains', 'remove')} removes them.`);
    if (removed)
      log.notes.push(
        `Removed mains hum: ${counted(removed.lines.length, 'line')} at multiples of ${removed.nominal} Hz. ` +
          `${option('mains', 'keep')} keeps it.`,
      );
    else if (this.policy.forced) log.warnings.push('No mains hum was found, so none was removed.');
  }
}

/** Of each whole run of `count` samples. */
function meansOf(samples: Samples, count: number): Samples {
  const means = samples.slice(0, Math.floor(samples.length / count));
  for (let i = 0, at = 0; i < means.length; i++) {
    let sum = 0;
    for (const end = at + count; at < end; at++) sum += samples[at];
    means[i] = sum / count;
  }
  return means;
}

/** In place, from the amplitudes of a line in the means to those in the samples: a mean weakens it, and lies later. */
function undoMeans({ re, im }: Phasors, angle: number, count: number, unit: number): void {
  const gain = (unit * count * Math.sin(angle / 2)) / Math.sin((count * angle) / 2);
  const [cos, sin] = [Math.cos, Math.sin].map((part) => gain * part((-angle * (count - 1)) / 2));
  for (let t = 0; t < re.length; t++) [re[t], im[t]] = [re[t] * cos - im[t] * sin, re[t] * sin + im[t] * cos];
}

/** In place. */
function limit({ re, im }: Phasors, most: number): void {
  for (let t = 0; t < re.length; t++) {
    const gain = Math.min(1, most / Math.hypot(re[t], im[t]));
    re[t] *= gain;
    im[t] *= gain;
  }
}

/** A line's share of the variance. */
function shareOf({ re, im }: Phasors, usable: Float64Array, deviation: number): number {
  return meanOf(usable.map((use, t) => (use * Math.hypot(re[t] / deviation, im[t] / deviation) ** 2) / 2));
}
