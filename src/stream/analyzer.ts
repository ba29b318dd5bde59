import { DualtreeError, quote } from '../core/errors.js';
import { dataOf, type ShapedInput, shapeOf } from '../core/input.js';
import { isList } from '../core/signal.js';
import { Cascade } from './cascade.js';
import { scheduleOf } from './schedule.js';
import type { Analyzer, Frame, StreamOptions } from './types.js';

function samplesOf(chunk: ArrayLike<number> | ShapedInput): ArrayLike<number> {
  if (isList(chunk) ? isList(chunk[0]) : chunk?.shape?.length > 1)
    throw new DualtreeError('A chunk has one axis, which is time. Give each channel to an analyzer of its own.');
  if (isList(chunk)) return chunk;
  if (!isList(chunk?.data))
    throw new DualtreeError(`A chunk must be an array or a typed array of samples, not ${quote(chunk)}.`);
  if (chunk.shape?.[0] === 0) return [];
  shapeOf(chunk);
  return dataOf(chunk);
}

/**
 * Transforms a 1-D signal chunk by chunk. Its frames, joined together, are the batch pyramid.
 *
 * @param options - The `transform`, the options of `dtcwt`, and for an allpass bank a `tolerance`.
 * @throws DualtreeError if an option is not valid, or cannot stream, as the periodic boundary cannot.
 * @example
 * const analyzer = createAnalyzer({ transform: 'dwt', filters: 'haar', levels: 1 });
 * const frames = [analyzer.push([1, 2, 3]), analyzer.push([4, 5, 6]), analyzer.flush()];
 * frames.map(({ lowpass }) => lowpass.length); // => [ 1, 2, 0 ]
 */
export function createAnalyzer(options: StreamOptions = {}): Analyzer {
  const schedule = scheduleOf(options);
  const cascade = new Cascade(schedule, true);
  let length = 0;
  let ended = false;

  function checkOpen(): void {
    if (ended) throw new DualtreeError('This analyzer was flushed. Call reset() to start another signal.');
  }

  function frame(): Frame {
    return { lowpass: cascade.lowpass.drain(), highpasses: cascade.highpasses.map((queue) => queue.drain()) };
  }

  return {
    latency: schedule.analysisLatency,
    push(chunk) {
      checkOpen();
      const samples = samplesOf(chunk);
      cascade.signal.append(samples);
      length += samples.length;
      cascade.advance();
      return frame();
    },
    flush() {
      checkOpen();
      ended = true;
      cascade.finish(length);
      return { ...frame(), length };
    },
    reset() {
      cascade.reset();
      length = 0;
      ended = false;
    },
  };
}
