import { convertInto } from '../core/input.js';
import type { Samples } from '../core/signal.js';
import type { Machine } from '../engine/machine.js';
import type { LineBuffer } from '../engine/tiles/line.js';

/** Samples waiting their turn. They stay contiguous, so that the engine can read them as a short signal. */
export class Queue implements LineBuffer {
  data: Samples;
  origin = 0;
  length = 0;

  constructor(
    private readonly Samples: Machine['Samples'],
    capacity: number,
  ) {
    // Twice the need, so that moving the samples back to the start is rare.
    this.data = new Samples(2 * capacity);
  }

  /** Lengthens the queue, and returns the index in `data` of the new samples. It may replace `data`. */
  extend(count: number): number {
    const { data, origin, length } = this;
    if (origin + length + count > data.length) {
      if (2 * (length + count) > data.length) {
        this.data = new this.Samples(2 * length + count + Math.min(count, 65536));
        this.data.set(data.subarray(origin, origin + length));
      } else {
        data.copyWithin(0, origin, origin + length);
      }
      this.origin = 0;
    }
    this.length += count;
    return this.origin + length;
  }

  /** Adds a caller's numbers, or nothing if one of them is no number. */
  append(values: ArrayLike<number>): void {
    const at = this.extend(values.length);
    try {
      convertInto(this.data, values, at);
    } catch (error) {
      this.length -= values.length;
      throw error;
    }
  }

  drop(count: number): void {
    this.origin += count;
    this.length -= count;
  }

  clear(): void {
    this.origin = 0;
    this.length = 0;
  }

  /** Everything, in a new array. */
  drain(): Samples {
    const samples = this.data.slice(this.origin, this.origin + this.length);
    this.clear();
    return samples;
  }
}
