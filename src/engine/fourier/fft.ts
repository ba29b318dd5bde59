/** The TypeScript side of kernels/fft.ts. It imports no binary, and serves any module that exports the kernel. */
import { roundUp } from '../extension.js';
import { ROW, type SimdModule } from '../simd-module.js';

export interface FftKernels {
  memory: WebAssembly.Memory;
  fft(re: number, im: number, size: number, twiddles: number): void;
}

/** The numbers in one butterfly's twiddles. */
const TWIDDLES = 6;

let table = /* @__PURE__ */ new Float64Array(0);

/** w^k, w^2k and w^3k for each k of each pass, the shortest pass first, so that a table serves all smaller sizes. */
function twiddlesFor(size: number): Float64Array {
  const length = TWIDDLES * Math.max(0, size / 2 - 1);
  if (table.length < length) {
    table = new Float64Array(length);
    for (let quarter = 1, at = 0; quarter < size / 2; quarter *= 2) {
      for (let k = 0; k < quarter; k++) {
        for (let power = 1; power <= 3; power++) {
          const angle = (-Math.PI * k * power) / (2 * quarter);
          table[at++] = Math.cos(angle);
          table[at++] = Math.sin(angle);
        }
      }
    }
  }
  return table.subarray(0, length);
}

/**
 * Complex transforms in place, one in each lane of a panel of real parts and a panel of imaginary parts. Their size is
 * any power of two up to `largest`, and both sides are in natural order. Addresses are in bytes.
 */
export class Fft {
  /** The first free address after the twiddles, at the start of a row. */
  readonly end: number;

  /** Writes the twiddles at the address `twiddles`, where they must stay while this is in use. */
  constructor(
    private readonly simd: SimdModule<FftKernels>,
    largest: number,
    readonly twiddles = 0,
  ) {
    const values = twiddlesFor(largest);
    this.end = roundUp(twiddles + values.length * simd.size, ROW);
    simd.reserve(this.end);
    simd.samples.set(values, twiddles / simd.size);
  }

  /** X[k] = sum of x[n] exp(-2 pi i k n / size). */
  forward(re: number, im: number, size: number): void {
    this.simd.kernels.fft(re, im, size, this.twiddles);
  }

  /** The same sum with exp(+2 pi i k n / size). It does not divide by `size`. */
  inverse(re: number, im: number, size: number): void {
    this.simd.kernels.fft(im, re, size, this.twiddles);
  }
}
