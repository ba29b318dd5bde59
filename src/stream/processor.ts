import { checkInteger } from '../core/checks.js';
import { DualtreeError, quote } from '../core/errors.js';
import { counted } from '../core/format.js';
import type { Samples } from '../core/signal.js';
import { isList, precisionOf } from '../core/signal.js';
import { copyByElement } from '../engine/tiles/copy.js';
import { Cascade } from './cascade.js';
import type { Queue } from './queue.js';
import { type Schedule, scheduleOf } from './schedule.js';
import type { Frame, FrameEditor, Processor, ProcessorOptions } from './types.js';

/** A longer block goes through in pieces of this size, so that no queue ever has to grow. */
const PIECE = 1024;
const MAX_CHANNELS = 1024;
/** Over five minutes at 48 kHz. The queues are made beforehand, at about 200 bytes for each sample of latency. */
const MAX_LATENCY = 2 ** 24;
/** The same for all channels together. A system may promise more than it has, and end the process when it is used. */
const MAX_TOTAL_LATENCY = 2 ** 28;

function take(from: Queue, to: Samples): void {
  copyByElement(to, 0, from.data, from.origin, to.length);
  from.drop(to.length);
}

function give(from: Samples, to: Queue): void {
  const at = to.extend(from.length);
  copyByElement(to.data, at, from, 0, from.length);
}

class Channel {
  private readonly analysis: Cascade;
  private readonly synthesis: Cascade;
  private readonly frame: Frame;

  constructor(
    private readonly schedule: Schedule,
    private readonly index: number,
    private readonly edit: FrameEditor,
  ) {
    const { machine, levels, hop, latency } = schedule;
    const options = { capacity: latency + hop + PIECE, copy: copyByElement };
    this.analysis = new Cascade(schedule, true, options);
    this.synthesis = new Cascade(schedule, false, options);
    const highpasses = levels.map(
      ({ stage, rate }) => new machine.Samples((hop * stage.bandStep) / (rate * stage.step)),
    );
    const lowpass = new machine.Samples(highpasses[levels.length - 1].length);
    // Frozen, so that an editor that replaces an array instead of editing it fails at once.
    this.frame = Object.freeze({ lowpass, highpasses: Object.freeze(highpasses) as Samples[] });
    this.reset();
  }

  reset(): void {
    this.analysis.reset();
    this.synthesis.reset();
    const { signal } = this.synthesis;
    const at = signal.extend(this.schedule.latency);
    signal.data.fill(0, at, at + this.schedule.latency);
  }

  process(input: ArrayLike<number>, output: Samples): void {
    const { analysis, synthesis, frame } = this;
    for (let start = 0; start < input.length; start += PIECE) {
      const count = Math.min(PIECE, input.length - start);
      const at = analysis.signal.extend(count);
      const incoming = analysis.signal.data;
      for (let i = 0; i < count; i++) incoming[at + i] = input[start + i];
      analysis.advance();
      while (analysis.lowpass.length >= frame.lowpass.length) this.passFrame();
      synthesis.advance();
      const { data, origin } = synthesis.signal;
      for (let i = 0; i < count; i++) output[start + i] = data[origin + i];
      synthesis.signal.drop(count);
    }
  }

  private passFrame(): void {
    const { analysis, synthesis, frame, edit } = this;
    const { lowpass, highpasses } = frame;
    take(analysis.lowpass, lowpass);
    for (let level = 0; level < highpasses.length; level++) take(analysis.highpasses[level], highpasses[level]);
    edit(frame, this.index);
    give(lowpass, synthesis.lowpass);
    for (let level = 0; level < highpasses.length; level++) give(highpasses[level], synthesis.highpasses[level]);
  }
}

class FixedLatencyProcessor implements Processor {
  readonly latency: number;
  readonly hop: number;
  readonly channels: number;
  readonly #channels: Channel[];
  readonly #schedule: Schedule;
  /** Stays set if the editor throws, which leaves the channels out of step. */
  #busy = false;

  constructor(schedule: Schedule, channels: number, edit: FrameEditor) {
    this.latency = schedule.latency;
    this.hop = schedule.hop;
    this.channels = channels;
    this.#schedule = schedule;
    this.#channels = Array.from({ length: channels }, (_, index) => new Channel(schedule, index, edit));
  }

  process(inputs: readonly ArrayLike<number>[], outputs?: Samples[]): Samples[];
  process(input: ArrayLike<number>, output?: Samples): Samples;
  process(input: ArrayLike<number> | readonly ArrayLike<number>[], output?: Samples | Samples[]): Samples | Samples[] {
    if (this.#busy) throw new DualtreeError('The editor threw, or called process itself. Call reset() to start again.');
    const several = Array.isArray(input) && typeof input[0] === 'object';
    const given = several ? input.length : 1;
    if (given !== this.channels)
      throw new DualtreeError(
        `The processor has channels: ${this.channels}, but got ${given}. Give one array for each channel.`,
      );
    if (!several) {
      const samples = input as ArrayLike<number>;
      const result = (output ?? this.#allocate(samples)) as Samples;
      checkBlock(samples, result, samples);
      this.#run(0, samples, result);
      return result;
    }
    const results = (output ?? this.#allocateAll(input)) as Samples[];
    for (let i = 0; i < given; i++) checkBlock(input[i], results[i], input[0]);
    for (let i = 0; i < given; i++) this.#run(i, input[i], results[i]);
    return results;
  }

  reset(): void {
    for (const channel of this.#channels) channel.reset();
    this.#busy = false;
  }

  #run(channel: number, input: ArrayLike<number>, output: Samples): void {
    this.#busy = true;
    this.#channels[channel].process(input, output);
    this.#busy = false;
  }

  #allocate(input: ArrayLike<number>): Samples {
    return new this.#schedule.machine.Samples(input?.length);
  }

  #allocateAll(inputs: readonly ArrayLike<number>[]): Samples[] {
    return inputs.map((input) => this.#allocate(input));
  }
}

function checkBlock(input: ArrayLike<number>, output: Samples, first: ArrayLike<number>): void {
  if (!isList(input))
    throw new DualtreeError(`A block must be an array or a typed array of samples, not ${quote(input)}.`);
  if (input.length !== first.length)
    throw new DualtreeError(`Every channel needs the same number of samples, not ${first.length} and ${input.length}.`);
  if (!precisionOf(output) || output.length !== input.length)
    throw new DualtreeError(
      `Each output must be a Float32Array or Float64Array of the input's length, ${input.length}.`,
    );
}

/**
 * Analysis, an edit and synthesis, with as many samples out as in. Given its outputs it allocates nothing, so it
 * can run in an AudioWorklet.
 *
 * @param options - The number of `channels`, and the options of `createAnalyzer`.
 * @param edit - Changes a frame's coefficients in place.
 * @throws DualtreeError if an option is not valid or cannot stream, or the delay lines do not fit in memory.
 * @example
 * const processor = createProcessor({ levels: 3 }, (frame) => frame.highpasses[0].fill(0));
 * const output = processor.process(new Float32Array(1024).fill(1));
 * [output[0], Math.round(output[processor.latency + 100])]; // => [ 0, 1 ]
 */
export function createProcessor(options: ProcessorOptions, edit: FrameEditor): Processor {
  const schedule = scheduleOf(options, 'channels');
  const channels = checkInteger('channels', options.channels ?? 1, 1, MAX_CHANNELS);
  if (typeof edit !== 'function')
    throw new DualtreeError(`The second argument must be a function that edits a frame, not ${quote(edit)}.`);
  if (schedule.latency > MAX_LATENCY)
    throw new DualtreeError(
      `These options have a latency of ${schedule.latency} samples, and a processor allows ${MAX_LATENCY}. Use fewer levels.`,
    );
  const tooLarge = `${counted(channels, 'channel')} with a latency of ${schedule.latency} samples will not fit in memory. Use fewer levels or channels, or float32.`;
  if (channels * schedule.latency > MAX_TOTAL_LATENCY) throw new DualtreeError(tooLarge);
  try {
    return new FixedLatencyProcessor(schedule, channels, edit);
  } catch (cause) {
    throw cause instanceof RangeError ? new DualtreeError(tooLarge, { cause }) : cause;
  }
}
