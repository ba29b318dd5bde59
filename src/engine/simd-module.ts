import { DualtreeError } from '../core/errors.js';
import { type Precision, type Samples, samplesType } from '../core/signal.js';

/** Bytes in a panel row. A panel holds several lines side by side, one in each lane, with time running down it. */
export const ROW = 64;

const PAGE = 65536;

/** What is needed of a WebAssembly.Memory, whose type only the DOM library declares. */
export interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

function instantiate<Exports>(binary: string): Exports {
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Exports;
  } catch (cause) {
    throw new DualtreeError(
      `The WebAssembly SIMD kernels did not start (${(cause as Error).message}). Use Node 20 or a current browser, ` +
        "and allow 'wasm-unsafe-eval' in the page's content security policy.",
      { cause },
    );
  }
}

/**
 * One binary of kernels in one precision, and its scratch memory. Nothing in it outlives a call, so that all plans and
 * streams share it, and dropping one frees everything that it held.
 */
export class SimdModule<Exports extends { memory: Memory }> {
  readonly kernels: Exports;
  readonly Samples: Float64ArrayConstructor | Float32ArrayConstructor;
  /** Bytes in a sample. */
  readonly size: number;
  /** Samples in a panel row. */
  readonly lanes: number;
  samples!: Samples;
  words!: Int32Array;

  constructor(binary: string, precision: Precision) {
    this.kernels = instantiate(binary);
    this.Samples = samplesType(precision);
    this.size = this.Samples.BYTES_PER_ELEMENT;
    this.lanes = ROW / this.size;
    this.view();
  }

  /** Growing the memory replaces `samples` and `words`. */
  reserve(bytes: number): void {
    const lacking = bytes - this.words.length * 4;
    if (lacking <= 0) return;
    this.kernels.memory.grow(Math.ceil(lacking / PAGE));
    this.view();
  }

  private view(): void {
    const { buffer } = this.kernels.memory;
    this.samples = new this.Samples(buffer);
    this.words = new Int32Array(buffer);
  }
}
