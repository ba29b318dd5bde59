/** A denoiser of one axis is a chain of steps. A batch pushes the whole signal through it, and a stream its chunks. */
import type { Precision, Samples } from '../../core/signal.js';
import { allocate, precisionOf, samplesType } from '../../core/signal.js';
import { Queue } from '../../stream/queue.js';
import type { Analyzer, Frame } from '../../stream/types.js';

/** Once `opening` samples are in, the output trails the input by at most `lag`. */
export interface Delay {
  readonly opening: number;
  readonly lag: number;
}

export const NO_DELAY: Delay = { opening: 0, lag: 0 };

/** Turns samples into as many samples, later. How they are cut changes no bit. */
export interface Step {
  readonly delay: Delay;
  /** It may change `samples`, and what it returns is the caller's. */
  push(samples: Samples, last: boolean): Samples;
}

export function delayOfBoth(first: Delay, second: Delay): Delay {
  return { opening: Math.max(first.opening, second.opening + first.lag), lag: first.lag + second.lag };
}

export function chain(...steps: Step[]): Step {
  return {
    delay: steps.map(({ delay }) => delay).reduce(delayOfBoth, NO_DELAY),
    push: (samples, last) => steps.reduce((data, step) => step.push(data, last), samples),
  };
}

/** A step's queues keep the size of the longest piece that it ever got, and an opening comes as one of many seconds. */
const LONGEST_PIECE = 2 ** 15;

/** The same step, in memory that does not depend on how its input is cut. */
export function inPieces(step: Step): Step {
  return {
    delay: step.delay,
    push(samples, last) {
      const pieces: Samples[] = [];
      let at = 0;
      for (; at + LONGEST_PIECE < samples.length; at += LONGEST_PIECE)
        pieces.push(step.push(samples.subarray(at, at + LONGEST_PIECE), false));
      return join([...pieces, step.push(samples.subarray(at), last)]);
    },
  };
}

/** Changes each sample on its own, in place. */
export function pointwise(change: (samples: Samples) => void): Step {
  return {
    delay: NO_DELAY,
    push(samples) {
      change(samples);
      return samples;
    },
  };
}

export function join(pieces: readonly Samples[]): Samples {
  if (pieces.length === 1) return pieces[0];
  const all = allocate(
    pieces.reduce((sum, { length }) => sum + length, 0),
    precisionOf(pieces[0]),
  );
  let at = 0;
  for (const piece of pieces) {
    all.set(piece, at);
    at += piece.length;
  }
  return all;
}

/** One frame with all that these samples make known. */
export function analyse(analyzer: Analyzer, samples: Samples, last: boolean): Frame {
  const frame = analyzer.push(samples);
  if (!last) return frame;
  const { highpasses, lowpass, length } = analyzer.flush();
  return {
    highpasses: highpasses.map((rest, level) => join([frame.highpasses[level], rest])),
    lowpass: join([frame.lowpass, lowpass]),
    length,
  };
}

/**
 * Holds the first `length` samples, or all of a shorter signal, and lets `begin` make from them the step that takes
 * the whole signal. That step's delay is at most `delay`. An empty signal begins nothing.
 */
export function afterOpening(length: number, delay: Delay, begin: (opening: Samples) => Step): Step {
  const held: Samples[] = [];
  let count = 0;
  let step: Step | undefined;
  return {
    delay: delayOfBoth({ opening: length, lag: 0 }, delay),
    push(samples, last) {
      if (step) return step.push(samples, last);
      if (samples.length > 0) held.push(samples);
      count += samples.length;
      if (count === 0 || (count < length && !last)) return samples.slice(0, 0);
      const all = join(held.splice(0));
      step = begin(all.subarray(0, length));
      return step.push(all, last);
    },
  };
}

/** The recent part of a signal, by its positions in the whole. */
export class Backlog {
  /** The first position that is still held. */
  start = 0;
  private readonly queue: Queue;

  constructor(precision: Precision) {
    this.queue = new Queue(samplesType(precision), 0);
  }

  get end(): number {
    return this.start + this.queue.length;
  }

  append(samples: Samples): void {
    this.queue.append(samples);
  }

  /** Cut off at the ends of what is held, and valid until the next `append`. */
  view(from: number, to: number): Samples {
    const at = (position: number): number => this.queue.origin + Math.max(0, Math.min(position, this.end) - this.start);
    return this.queue.data.subarray(at(from), at(to));
  }

  forget(before: number): void {
    const count = Math.max(0, Math.min(before, this.end) - this.start);
    this.queue.drop(count);
    this.start += count;
  }
}

/** Which part of a signal judges each block of it, all in frames. */
export interface Blocks {
  readonly block: number;
  /** The window of `length` starts so far before its block, unless it must shift to fit the signal. */
  readonly before: number;
  readonly length: number;
}

/** Each 2 s are judged by the 8 s that start 5 s before them. */
export function blocksAt(framesPerSecond: number): Blocks {
  const [block, before, length] = [2, 5, 8].map((seconds) => Math.round(seconds * framesPerSecond));
  return { block, before, length };
}

/** The window of the block at `start`, or nothing if it must wait for more than the `count` frames that are in. */
export function windowOf(blocks: Blocks, start: number, count: number, last: boolean): [number, number] | undefined {
  const first = Math.max(0, start - blocks.before);
  if (first + blocks.length <= count) return [first, first + blocks.length];
  return last && start < count ? [Math.max(0, count - blocks.length), count] : undefined;
}
