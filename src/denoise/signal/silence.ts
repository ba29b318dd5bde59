import type { Precision, Samples } from '../../core/signal.js';
import { allocate } from '../../core/signal.js';
import { delayOfBoth, join, type Step } from './step.js';

/** So many zeros in a row are digital silence. */
const SHORTEST_SILENCE = 256;

/**
 * Digital silence holds no noise, whatever was measured around it, so it comes out as it went in. Silence at the start
 * does not reach `inner` at all, whose opening then begins with the first sound.
 */
export function keepingSilence(inner: Step, precision: Precision): Step {
  /** From and to, as `inner` counts its samples. */
  const silences: [number, number][] = [];
  /** The zeros that end the input so far, and those of them that wait until it is known whether they are silence. */
  let [zeros, held] = [0, 0];
  let [passed, returned] = [0, 0];

  function noteRun(end: number): void {
    if (zeros < SHORTEST_SILENCE) return;
    if (silences.at(-1)?.[0] === end - zeros) silences.pop();
    silences.push([end - zeros, end]);
  }

  function noteSilences(samples: Samples): void {
    // The zeros that were held are counted again.
    zeros -= held;
    for (let i = 0; i < samples.length; i++) {
      if (samples[i] === 0) {
        zeros++;
      } else if (zeros > 0) {
        noteRun(passed + i);
        zeros = 0;
      }
    }
    noteRun(passed + samples.length);
  }

  return {
    delay: delayOfBoth({ opening: 0, lag: SHORTEST_SILENCE }, inner.delay),
    push(chunk, last) {
      let samples = held > 0 ? join([allocate(held, precision), chunk]) : chunk;
      let leading = 0;
      if (passed === 0) {
        while (leading < samples.length && samples[leading] === 0) leading++;
        const run = zeros - held + leading;
        if (run < SHORTEST_SILENCE) leading = 0;
        else [zeros, held] = [leading === samples.length ? run : 0, 0];
        samples = samples.subarray(leading);
      }
      if (samples.length > 0) noteSilences(samples);
      held = last || zeros >= SHORTEST_SILENCE ? 0 : zeros;
      passed += samples.length - held;

      const out = inner.push(samples.subarray(0, samples.length - held), last);
      for (const [from, to] of silences) out.fill(0, Math.max(0, from - returned), Math.max(0, to - returned));
      returned += out.length;
      while (silences.length > 0 && silences[0][1] <= returned) silences.shift();
      return leading > 0 ? join([allocate(leading, precision), out]) : out;
    },
  };
}
