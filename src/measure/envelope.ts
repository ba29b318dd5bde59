const CAPACITY = 2048;

/** The least and greatest value in each stretch of a signal of any length, in constant memory. */
export class Envelope {
  readonly #least = new Float64Array(CAPACITY).fill(Infinity);
  readonly #most = new Float64Array(CAPACITY).fill(-Infinity);
  #stretch = 1;
  #length = 0;

  /** Takes in samples that start at index `start`. Channels that cover the same indices share one envelope. */
  add(samples: ArrayLike<number>, start = 0): this {
    this.#length = Math.max(this.#length, start + samples.length);
    while (this.#length > CAPACITY * this.#stretch) this.#coarsen();
    for (let i = 0; i < samples.length; ) {
      const bin = Math.floor((start + i) / this.#stretch);
      let [least, most] = [this.#least[bin], this.#most[bin]];
      for (const end = Math.min(samples.length, (bin + 1) * this.#stretch - start); i < end; i++) {
        if (samples[i] < least) least = samples[i];
        if (samples[i] > most) most = samples[i];
      }
      this.#least[bin] = least;
      this.#most[bin] = most;
    }
    return this;
  }

  get length(): number {
    return this.#length;
  }

  /** What to plot against time, at `rate` samples to the unit. */
  series(rate = 1): Record<'x' | 'y' | 'low', Float64Array> {
    const count = Math.ceil(this.#length / this.#stretch);
    const x = Float64Array.from({ length: count }, (_, bin) => ((bin + 0.5) * this.#stretch - 0.5) / rate);
    return { x, y: this.#most.slice(0, count), low: this.#least.slice(0, count) };
  }

  #coarsen(): void {
    for (let bin = 0; bin < CAPACITY / 2; bin++) {
      this.#least[bin] = Math.min(this.#least[2 * bin], this.#least[2 * bin + 1]);
      this.#most[bin] = Math.max(this.#most[2 * bin], this.#most[2 * bin + 1]);
    }
    this.#least.fill(Infinity, CAPACITY / 2);
    this.#most.fill(-Infinity, CAPACITY / 2);
    this.#stretch *= 2;
  }
}
