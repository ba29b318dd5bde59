import { type Precision, samplesType } from '../../core/signal.js';
import { ROW } from '../simd-module.js';

/** Collects a stage's weights and byte offsets, each in a slot the size of a sample, as the kernels read them. */
export class Constants {
  private readonly values: number[] = [];
  private readonly integers: { address: number; words: readonly number[] }[] = [];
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
    this.addTable([bytes]);
  }

  /** 32-bit integers, back to back. Returns the address of the first. */
  addTable(words: readonly number[]): number {
    const address = this.addZeros(4 * words.length);
    this.integers.push({ address, words });
    return address;
  }

  /** Panel rows of zeros. Returns the address of the first. */
  addRows(count: number): number {
    this.addZeros(-this.address & (ROW - 1));
    return this.addZeros(count * ROW);
  }

  toWords(): Int32Array {
    const all = new Int32Array(new this.Samples(this.values).buffer);
    for (const { address, words } of this.integers) all.set(words, address / 4);
    return all;
  }

  private addZeros(bytes: number): number {
    const { address } = this;
    while (this.address < address + bytes) this.values.push(0);
    return address;
  }
}
