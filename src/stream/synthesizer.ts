import { checkInteger } from '../core/checks.js';
import { DualtreeError, quote } from '../core/errors.js';
import { isList } from '../core/signal.js';
import { Cascade } from './cascade.js';
import { scheduleOf } from './schedule.js';
import type { Frame, StreamOptions, Synthesizer } from './types.js';

/** A frame's arrays: the highpasses, then the lowpass. */
function arraysOf(frame: Frame, levels: number): ArrayLike<number>[] {
  if (!isList(frame?.lowpass) || !Array.isArray(frame.highpasses) || !frame.highpasses.every(isList))
    throw new DualtreeError(
      `Expected a frame as an analyzer returns it, whose lowpass and highpasses are bare arrays, but got ${quote(frame)}.`,
    );
  if (frame.highpasses.length !== levels)
    throw new DualtreeError(
      `The frame has ${frame.highpasses.length} levels, but the synthesizer has ${levels}. Give it the analyzer's options.`,
    );
  return [...frame.highpasses, frame.lowpass];
}

/**
 * Rebuilds a signal from frames, as the batch inverse would. Each band may come in pieces of any size.
 *
 * @param options - The same as the analyzer's.
 * @throws DualtreeError if an option is not valid, or cannot stream.
 * @example
 * const [analyzer, synthesizer] = [createAnalyzer({ levels: 2 }), createSynthesizer({ levels: 2 })];
 * const early = synthesizer.push(analyzer.push([3, 1, 4, 1, 5]));
 * const rest = synthesizer.push(analyzer.flush());
 * [...early, ...rest].map(Math.round); // => [ 3, 1, 4, 1, 5 ]
 */
export function createSynthesizer(options: StreamOptions = {}): Synthesizer {
  const schedule = scheduleOf(options);
  const cascade = new Cascade(schedule, false);
  const queues = [...cascade.highpasses, cascade.lowpass];
  const received = queues.map(() => 0);
  const levels = schedule.levels.length;
  let returned = 0;
  let ended = false;

  function checkEnd(length: number, bands: ArrayLike<number>[]): void {
    const lengths = cascade.lengthsFor(checkInteger("The last frame's length", length, 0, Number.MAX_SAFE_INTEGER));
    if (returned > length)
      throw new DualtreeError(
        `${returned} samples are out already, but the length is ${length}. Send the last coefficients and the length in one frame.`,
      );
    for (const [i, needed] of [...lengths.map(({ high }) => high), lengths[levels - 1].low].entries()) {
      const total = received[i] + bands[i].length;
      if (total !== needed)
        throw new DualtreeError(
          `${i < levels ? `highpasses[${i}]` : 'The lowpass'} has ${total} values in all, but ${length} samples need ${needed}. ` +
            "Push every frame once, and give the synthesizer the analyzer's options.",
        );
    }
  }

  return {
    latency: schedule.latency - schedule.analysisLatency,
    push(frame) {
      if (ended)
        throw new DualtreeError('This synthesizer has had its last frame. Call reset() to start another signal.');
      const bands = arraysOf(frame, levels);
      if (frame.length !== undefined) checkEnd(frame.length, bands);
      for (const [i, band] of bands.entries()) {
        queues[i].append(band);
        received[i] += band.length;
      }
      ended = frame.length !== undefined;
      if (frame.length === undefined) cascade.advance();
      else cascade.finish(frame.length);
      returned += cascade.signal.length;
      return cascade.signal.drain();
    },
    reset() {
      cascade.reset();
      received.fill(0);
      returned = 0;
      ended = false;
    },
  };
}
