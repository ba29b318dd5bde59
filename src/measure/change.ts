/** A signal before and after an edit, gathered in constant memory, for a report to show. */
import type { Samples, Signal } from '../core/signal.js';
import { toTriple } from '../core/signal.js';
import { Envelope } from './envelope.js';

/** The side of a picture's excerpt, so that three fit a page. It is cut and not shrunk, since shrinking would hide the noise. */
export const PICTURE_SIDE = 318;
/** Over all channels: six seconds of one channel at 44.1 kHz, which adds 0.7 MB to a page. */
export const AUDIO_SAMPLES = 2 ** 18;
/** More would add to a page's size, and little to the reader's insight. */
const MOST_CHANNELS = 4;

/** The middle `samples` of a signal, or the middle of a picture or of a volume's middle plane. */
export function middleOf({ data, shape }: Signal, samples: number): Signal {
  const axes = shape.filter((length) => length > 1);
  const [planes, height, width] = toTriple(axes, 1);
  const [rows, columns] = [height, width].map((length) => Math.min(length, axes.length < 2 ? samples : PICTURE_SIDE));
  const first = ((planes >> 1) * height + ((height - rows) >> 1)) * width + ((width - columns) >> 1);
  return {
    data: Float64Array.from(
      { length: rows * columns },
      (_, i) => data[first + Math.floor(i / columns) * width + (i % columns)],
    ),
    shape: axes.length < 2 ? [columns] : [rows, columns],
  };
}

/** The first few channels of a change. */
export interface Change {
  names: readonly string[];
  /** The opening of a signal, or the middle of a picture. */
  before: Signal[];
  after: Signal[];
  /** Of signals in time: for each channel, the whole of it before and after, and the difference. */
  envelopes?: Record<'before' | 'after' | 'removed', Envelope>[];
}

/** Takes in the blocks of signals in time. Those after may trail those before by any latency. */
export class ChangeRecorder {
  readonly #waiting: Samples[][];
  readonly #envelopes: NonNullable<Change['envelopes']>;
  readonly #openings: Record<'before' | 'after', Float64Array>[];
  #length = 0;

  constructor(private readonly names: readonly string[]) {
    const shown = names.slice(0, MOST_CHANNELS);
    const opening = (): Float64Array => new Float64Array(Math.floor(AUDIO_SAMPLES / shown.length));
    this.#waiting = shown.map(() => []);
    this.#envelopes = shown.map(() => ({ before: new Envelope(), after: new Envelope(), removed: new Envelope() }));
    this.#openings = shown.map(() => ({ before: opening(), after: opening() }));
  }

  pushBefore(block: readonly Samples[]): void {
    for (const [c, waiting] of this.#waiting.entries()) waiting.push(block[c].slice());
  }

  pushAfter(block: readonly Samples[]): void {
    for (const [c, waiting] of this.#waiting.entries()) {
      for (let done = 0; done < block[c].length; ) {
        const before = waiting[0].subarray(0, block[c].length - done);
        this.#add(c, before, block[c].subarray(done, done + before.length), this.#length + done);
        done += before.length;
        waiting[0] = waiting[0].subarray(before.length);
        if (waiting[0].length === 0) waiting.shift();
      }
    }
    this.#length += block[0].length;
  }

  finish(): Change {
    const cut = (data: Float64Array): Signal => ({
      data: data.subarray(0, this.#length),
      shape: [Math.min(data.length, this.#length)],
    });
    const [before, after] = (['before', 'after'] as const).map((side) =>
      this.#openings.map((opening) => cut(opening[side])),
    );
    return { names: this.names.slice(0, MOST_CHANNELS), before, after, envelopes: this.#envelopes };
  }

  #add(channel: number, before: Samples, after: Samples, start: number): void {
    const envelopes = this.#envelopes[channel];
    envelopes.removed.add(
      before.map((value, i) => value - after[i]),
      start,
    );
    for (const [side, samples] of [
      ['before', before],
      ['after', after],
    ] as const) {
      envelopes[side].add(samples, start);
      const opening = this.#openings[channel][side];
      if (start < opening.length) opening.set(samples.subarray(0, opening.length - start), start);
    }
  }
}

/** Of channels that are whole in memory. */
export function changeOf(names: readonly string[], before: readonly Signal[], after: readonly Signal[]): Change {
  if (before[0].shape.filter((length) => length > 1).length > 1) {
    const cut = (all: readonly Signal[]): Signal[] => all.slice(0, MOST_CHANNELS).map((signal) => middleOf(signal, 0));
    return { names: names.slice(0, MOST_CHANNELS), before: cut(before), after: cut(after) };
  }
  const recorder = new ChangeRecorder(names);
  recorder.pushBefore(before.map(({ data }) => data));
  recorder.pushAfter(after.map(({ data }) => data));
  return recorder.finish();
}
