import { DualtreeError, quote } from '../core/errors.js';
import type { Samples } from '../core/signal.js';
import type { Analyzer, Frame, Processor, Synthesizer } from './types.js';

// A program with neither the DOM's types nor Node's compiles against this. With either, it merges into theirs.
declare global {
  // biome-ignore lint/suspicious/noExplicitAny: declarations merge only if their parameters are the same.
  interface TransformStream<I = any, O = any> {}
}

/** Anything that turns chunks into chunks, and may hold some back until the end. */
export interface Pushable<In, Out> {
  push(chunk: In): Out;
  flush?(): Out;
}

/**
 * Wraps an analyzer, a synthesizer or a processor for `pipeThrough` or Node's `pipeline`, with back-pressure.
 * Closing the stream flushes it. Chunks are arrays of samples, or frames: not bytes.
 *
 * @param analyzer - Or a synthesizer, a processor, a denoiser, or anything else with `push`.
 * @throws DualtreeError if it is none of those. A chunk of bytes makes the stream fail.
 * @example
 * const samples = new ReadableStream({ start: (source) => (source.enqueue([3, 1, 4]), source.close()) });
 * const frames = [];
 * for await (const frame of samples.pipeThrough(toTransformStream(createAnalyzer()))) frames.push(frame);
 * frames.at(-1).length; // => 3
 */
export function toTransformStream(analyzer: Analyzer): TransformStream<ArrayLike<number>, Frame>;
export function toTransformStream(synthesizer: Synthesizer): TransformStream<Frame, Samples>;
export function toTransformStream<Block extends Samples | Samples[] = Samples>(
  processor: Processor,
): TransformStream<Block, Block>;
export function toTransformStream<In, Out>(pushable: Pushable<In, Out>): TransformStream<In, Out>;
export function toTransformStream(stream: Partial<Pushable<never, unknown> & Processor>): TransformStream {
  const step = (stream?.push ?? stream?.process) as ((chunk: unknown) => unknown) | undefined;
  if (typeof step !== 'function')
    throw new DualtreeError(`toTransformStream takes an analyzer, a synthesizer or a processor, not ${quote(stream)}.`);
  // Bytes would pass for samples from 0 to 255. A caller's own Pushable, which has no latency, may well be a decoder.
  const takesSamples = 'latency' in stream;
  return new TransformStream({
    transform(chunk, controller) {
      if (takesSamples && chunk?.[Symbol.toStringTag] === 'Uint8Array')
        throw new DualtreeError(
          'The stream got raw bytes, in a Buffer or a Uint8Array. Decode them into samples, such as a Float32Array, first.',
        );
      controller.enqueue(step.call(stream, chunk));
    },
    flush(controller) {
      if (stream.flush) controller.enqueue(stream.flush());
    },
  });
}
