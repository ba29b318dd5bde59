import type { Samples } from '../core/signal.js';
import type { Machine } from '../engine/machine.js';

/** A plan's arrays for results in passing. Each is made when first needed, and kept for the next call. */
export class Workspace {
  private readonly arrays: Samples[] = [];

  constructor(private readonly Samples: Machine['Samples']) {}

  /** An array of at least `size` samples, holding anything. */
  get(slot: number, size: number): Samples {
    if (!(this.arrays[slot]?.length >= size)) this.arrays[slot] = new this.Samples(size);
    return this.arrays[slot];
  }
}
