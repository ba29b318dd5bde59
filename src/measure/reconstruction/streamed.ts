/** The reconstruction check for a signal that arrives in blocks. */

import type { Samples } from '../../core/signal.js';
import { createAnalyzer, createSynthesizer } from '../../stream/index.js';
import { Queue } from '../../stream/queue.js';
import type { Analyzer, Frame, Synthesizer } from '../../stream/types.js';
import type { Settings } from '../../transform/settings.js';
import { Comparison, type Watcher } from './comparison.js';

/** Compares a copy with an original that runs ahead of it. */
export class TrailingComparison {
  readonly comparison: Comparison;
  readonly #waiting = new Queue(Float64Array, 0);

  constructor(watch?: Watcher) {
    this.comparison = new Comparison(watch);
  }

  /** The samples of the original that the copy has yet to match. */
  get lead(): number {
    return this.#waiting.length;
  }

  pushOriginal(block: Samples): void {
    this.#waiting.append(block);
  }

  /** Takes `lead` samples at most. */
  pushCopy(block: Samples): void {
    if (block.length > this.lead) throw new Error(`The copy has overtaken its original at ${this.comparison.length}.`);
    const { data, origin } = this.#waiting;
    this.comparison.add(data.subarray(origin, origin + block.length), block);
    this.#waiting.drop(block.length);
  }
}

/** One channel through an analyzer and a synthesizer, in memory that depends on their latency alone. */
export class StreamedRoundTrip {
  readonly #analyzer: Analyzer;
  readonly #synthesizer: Synthesizer;
  readonly #trail: TrailingComparison;

  constructor(settings: Settings, watch?: Watcher) {
    this.#analyzer = createAnalyzer(settings);
    this.#synthesizer = createSynthesizer(settings);
    this.#trail = new TrailingComparison(watch);
  }

  push(block: Samples): void {
    this.#trail.pushOriginal(block);
    this.#rebuild(this.#analyzer.push(block));
  }

  finish(): Comparison {
    this.#rebuild(this.#analyzer.flush());
    if (this.#trail.lead > 0) throw new Error(`The stream ended ${this.#trail.lead} samples short.`);
    return this.#trail.comparison;
  }

  #rebuild(frame: Frame): void {
    this.#trail.comparison.represent([frame.lowpass, ...frame.highpasses]);
    this.#trail.pushCopy(this.#synthesizer.push(frame));
  }
}
