import { type Precision, samplesType } from '../../core/signal.js';

/** Collects a stage's weights and byte offsets, each in a slot the size of a sample, as the kernels read them. */
export class Constants {
  private readonly values: number[] = [];
  private readonly offsetSlots: number[] = [];
  private readonly Samples: ReturnType<typeof samplesType>;

  constructor(precision: Precision) {
    this.Samples = samplesType(precision);
  }

  /** The address of the next slot. */
  get address(): number {
    return this.values.length * this.Samples.BYTES_PER_ELEMENT;
  }

  /** Returns the address of the first. */
  addWeights(...weights: number[]): number {
    const { address } = this;
    this.values.push(...weights);
    return address;
  }

  addOffset(bytes: number): void {
    this.offsetSlots.push(this.values.push(bytes) - 1);
  }

  toWords(): Int32Array {
    const words = new Int32Array(new this.Samples(this.values).buffer);
    for (const slot of this.offsetSlots) words[(slot * this.Samples.BYTES_PER_ELEMENT) / 4] = this.values[slot];
    return words;
  }
}
