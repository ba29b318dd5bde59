import type { Precision, Samples } from '../../core/signal.js';
import { roundUp } from '../../engine/extension.js';
import type { FftKernels } from '../../engine/fourier/fft.js';
import { ROW, SimdModule } from '../../engine/simd-module.js';
import { float32, float64 } from './binary.generated.js';

type Address = number;
type Rows = (to: Address, toStride: number, from: Address, fromStride: number, count: number) => void;
/** What both passes of the spectral method are told of one resolution. */
export type PassSetup = [
  spectra: Address,
  scales: Address,
  group: number,
  count: number,
  size: number,
  windows: Address,
  twiddles: Address,
  work: Address,
];
type SpectralPass = (out: Address, source: Address, ...rest: [...PassSetup, setting: number]) => void;

/** The exports of ./kernels. */
interface Kernels extends FftKernels {
  linesToRows: Rows;
  rowsToLines: Rows;
  subtract: SpectralPass;
  refine: SpectralPass;
  scaleIntoLane(lane: Address, from: Address, count: number, factor: number, largest: number): void;
  addWave(sum: Address, re: Address, im: Address, count: number, x: number, y: number): void;
  dot(a: Address, b: Address, count: number): number;
  realSpectra(
    rows: Address,
    powers: Address,
    peaks: Address,
    size: number,
    window: Address,
    turns: Address,
    twiddles: Address,
    work: Address,
  ): void;
  sortColumns(sorted: Address, matrix: Address, pitch: number, width: number, count: number, weights: Address): void;
}

export type Simd = SimdModule<Kernels>;

const modules: Partial<Record<Precision, Simd>> = {};

export function simdFor(precision: Precision): Simd {
  modules[precision] ??= new SimdModule<Kernels>(precision === 'float32' ? float32 : float64, precision);
  return modules[precision];
}

/** Hands out the module's memory, for the length of one call. */
export class Arena {
  constructor(
    private readonly simd: Simd,
    private next = 0,
  ) {}

  /** The address of room for `count` numbers, with a spare row before and after it. It may replace `simd.samples`. */
  take(count: number): Address {
    const address = this.next + ROW;
    this.next = address + roundUp(count * this.simd.size, ROW);
    this.simd.reserve(this.next + ROW);
    return address;
  }

  put(values: ArrayLike<number>): Address {
    const address = this.take(values.length);
    this.simd.samples.set(values, address / this.simd.size);
    return address;
  }

  /** Valid until the next `take`. */
  view(address: Address, count: number): Samples {
    const first = address / this.simd.size;
    return this.simd.samples.subarray(first, first + count);
  }
}
