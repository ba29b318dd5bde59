import { DualtreeError, quote } from '../core/errors.js';
import type { Samples } from '../core/signal.js';
import type { Analyzer, Frame, Processor, Synthesizer } from './types.js';

/** Anything that turns chunks into chunks, and may hold some back until the end. */
export interface Pushable<In, Out> {
  push(chunk: In): Out;
  flush?(): Out;
}

/**
 * Wraps an analyzer, a synthesizer or a processor for `pipeThrough` or Node's `pipeline`, with back-pressure.
 * Closing the stream flushes it. Chunks are arrays of samples, or frames: not bytes.
 *
 * @example
 * samples.pipeThrough(toTransformStream(createAnalyzer())).pipeThrough(toTransformStream(createSynthesizer()));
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
  return new TransformStream({
    transform(chunk, controller) {
      // A byte stream would pass for samples from 0 to 255.
      if (chunk?.constructor?.name === 'Buffer')
        throw new DualtreeError(
          'The stream got a Buffer of raw bytes. Decode it into samples, such as a Float32Array, first.',
        );
      controller.enqueue(step.call(stream, chunk));
    },
    flush(controller) {
      if (stream.flush) controller.enqueue(stream.flush());
    },
  });
}
