import type { ShapedInput } from '../core/input.js';
import type { Samples } from '../core/signal.js';
import type { Transform, TransformOptions } from '../transform/types.js';

export interface StreamOptions extends Omit<TransformOptions, 'axes'> {
  /** The default is `dtcwt`. The SWT cannot stream. */
  transform?: Transform;
  /** 1 to 30. The default is 6. */
  levels?: number;
  /** For allpass banks: the error to accept, relative to the signal, for less latency. The default is exact to rounding. */
  tolerance?: number;
  /** @internal For long chunks, as from a file: as fast as the batch, but the last bits may depend on the chunks. */
  bulk?: boolean;
}

/** The coefficients that have become known. The dual tree's highpasses interleave real and imaginary parts. */
export interface Frame {
  lowpass: Samples;
  /** Finest level first. */
  highpasses: Samples[];
  /** On the last frame only: the number of samples in the whole signal. */
  length?: number;
}

export interface Analyzer {
  /** The most samples that can have been pushed without their coefficients being out at every level. */
  readonly latency: number;
  /** The frame and its arrays are new, and the caller's to keep or edit. */
  push(chunk: ArrayLike<number> | ShapedInput): Frame;
  /** Ends the signal, and returns the last frame. */
  flush(): Frame;
  /** Forgets the signal, to start another. */
  reset(): void;
}

export interface Synthesizer {
  /** What synthesis adds to the analyzer's latency: the output trails the input by their sum at most. */
  readonly latency: number;
  /** Returns the samples that are now known, in a new array. A frame with `length` ends the signal. */
  push(frame: Frame): Samples;
  /** Forgets the signal, to start another. */
  reset(): void;
}

export interface ProcessorOptions extends StreamOptions {
  /** The default is 1. */
  channels?: number;
}

/** Edits coefficients in place. The frame is reused, and each of its arrays covers the same `hop` samples. */
export type FrameEditor = (frame: Frame, channel: number) => void;

export interface Processor {
  /** Output sample `n + latency` answers input sample `n`. The output starts with this many zeros. */
  readonly latency: number;
  /** The samples that one frame covers. */
  readonly hop: number;
  readonly channels: number;
  /** Takes one array for each channel, and fills as many samples of each output, which may be its input. */
  process(inputs: readonly ArrayLike<number>[], outputs?: Samples[]): Samples[];
  /** The same for a single channel. */
  process(input: ArrayLike<number>, output?: Samples): Samples;
  /** Forgets the signal, to start another. */
  reset(): void;
}
