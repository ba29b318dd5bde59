import { DualtreeError, quote } from '../core/errors.js';
import { isList } from '../core/signal.js';
import { Cascade } from './cascade.js';
import { scheduleOf } from './schedule.js';
import type { Analyzer, Frame, StreamOptions } from './types.js';

/**
 * Transforms a 1-D signal chunk by chunk. Its frames, joined together, are the batch pyramid.
 *
 * @example
 * const analyzer = createAnalyzer({ levels: 6, filters: 'hilbert4' });
 * const frame = analyzer.push(chunk);
 * const last = analyzer.flush();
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
      if (!isList(chunk))
        throw new DualtreeError(`A chunk must be an array or a typed array of samples, not ${quote(chunk)}.`);
      cascade.signal.append(chunk);
      length += chunk.length;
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
