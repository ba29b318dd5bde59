import { SimdModule } from '../../engine/simd-module.js';
import { binary } from './binary.generated.js';

/** Of an array in the kernels' memory, in bytes. */
export type Address = number;

/** The exports of ./kernels, which describe them. */
export interface Kernels {
  memory: WebAssembly.Memory;
  blend(to: Address, a: Address, b: Address, share: number, count: number): void;
  subtract(to: Address, a: Address, b: Address, count: number): void;
  subtractRatio(to: Address, from: Address, sums: Address, weights: Address, count: number): void;
  lookUp(to: Address, from: Address, rowStarts: Address, rows: number, columnOffsets: Address, columns: number): void;
  interpolate(to: Address, xs: Address, count: number, curve: Address, points: number): void;
  boxMean(to: Address, from: Address, rows: number, columns: number, radius: number, step: number, work: Address): void;
  energies(to: Address, band: Address, count: number, parts: number): void;
  multiply(to: Address, band: Address, factors: Address, count: number, parts: number): void;
  wienerShares(values: Address, variances: Address, scale: number, count: number): void;
  bivariateShares(means: Address, own: Address, parents: Address, variances: Address, count: number): void;
  match(
    group: Address,
    count: number,
    guide: Address,
    stride: number,
    corner: number,
    rows: number,
    columns: number,
    leadRow: number,
    leadColumn: number,
    taps: Address,
    tapsEnd: Address,
    keys: Address,
  ): void;
  regress(
    sums: Address,
    weights: Address,
    noisy: Address,
    pilot: Address,
    variances: Address,
    stride: number,
    group: Address,
    count: number,
    side: number,
    window: Address,
    ridge: number,
    work: Address,
  ): void;
}

/** Bytes in a value. */
export const FLOAT = 4;
/** Arrays start on a cache line, and have one to spare, since a kernel runs on to the end of its last vectors. */
const LINE = 64;

/** The picture kernels, and their memory as a stack of arrays. */
export class PictureMachine {
  private readonly module = new SimdModule<Kernels>(binary, 'float32');
  readonly kernels = this.module.kernels;
  private top: Address = LINE;

  /** An array of `count` values, holding anything. It lasts until the `scoped` around it ends. */
  take(count: number): Address {
    const address = this.top;
    this.top += LINE * (Math.ceil((count * FLOAT) / LINE) + 1);
    this.module.reserve(this.top);
    return address;
  }

  takeFloats(values: ArrayLike<number>): Address {
    const address = this.take(values.length);
    this.floats(address, values.length).set(values);
    return address;
  }

  takeIntegers(values: ArrayLike<number>): Address {
    const address = this.take(values.length);
    this.integers(address, values.length).set(values);
    return address;
  }

  scoped<T>(work: () => T): T {
    const { top } = this;
    try {
      return work();
    } finally {
      this.top = top;
    }
  }

  /** A view that holds until the next `take`, which may move the memory. */
  floats(address: Address, count: number): Float32Array {
    return this.module.samples.subarray(address / FLOAT, address / FLOAT + count) as Float32Array;
  }

  integers(address: Address, count: number): Int32Array {
    return this.module.words.subarray(address / FLOAT, address / FLOAT + count);
  }

  /** The mean over a box of values `step` apart around each one, cut off at the edges. */
  boxMean(to: Address, from: Address, [rows, columns]: readonly number[], radius: number, step = 1): void {
    const within = Math.min(step, Math.max(rows, columns));
    this.scoped(() =>
      this.kernels.boxMean(to, from, rows, columns, radius, within, this.take(2 * (columns + radius * within + 8))),
    );
  }

  /** Fills a plane from another of `width` columns, at the given rows and columns of that one. */
  lookUp(to: Address, from: Address, width: number, [rows, columns]: readonly Int32Array[]): void {
    this.scoped(() => {
      const rowStarts = this.takeIntegers(rows.map((row) => row * width * FLOAT));
      const columnOffsets = this.takeIntegers(columns.map((column) => column * FLOAT));
      this.kernels.lookUp(to, from, rowStarts, rows.length, columnOffsets, columns.length);
    });
  }

  /** The function that has `values` at `knots`, straight between them and constant outside, at each of `xs`. */
  interpolate(to: Address, xs: Address, count: number, knots: readonly number[], values: readonly number[]): void {
    this.scoped(() => {
      const curve = this.takeFloats(knots.flatMap((knot, k) => [knot, values[k]]));
      this.kernels.interpolate(to, xs, count, curve, knots.length);
    });
  }
}

let machine: PictureMachine | undefined;

/** Lends the one machine. Its memory is kept for the next picture, since fresh memory costs more than `two-pass` does. */
export function withMachine<T>(work: (machine: PictureMachine) => T): T {
  machine ??= new PictureMachine();
  const lent = machine;
  return lent.scoped(() => work(lent));
}
