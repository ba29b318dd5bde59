/** The part of a line's window that lies beyond one of its ends. */
import type { Samples } from '../../core/signal.js';
import { type Extension, entryOf } from '../extension.js';

/** An array, and the index in it of a line's first sample. */
export interface LineBuffer {
  data: Samples;
  origin: number;
}

/** It keeps its last table: on a short line, asking the index maps again would cost as much as the filters do. */
export class Margin {
  private view: Extension | undefined;
  private from = 0;
  private to = 0;
  private readonly entries: number[] = [];

  /** Fills positions `from` to `to` of a window, whose position 0 is at `base`. */
  extend(window: Samples, base: number, { data, origin }: LineBuffer, view: Extension, from: number, to: number): void {
    if (from === to) return;
    const entries = this.tabulate(view, from, to);
    for (let i = from; i < to; i++) {
      const entry = entries[i - from];
      if (entry > 0) window[base + i] = data[origin + entry - 1];
      else window[base + i] = entry === 0 ? 0 : -data[origin - entry - 1];
    }
    for (let k = 0; k < view.terms.length; k++) {
      const { source, weight } = view.terms[k];
      // Skipping a weight of zero matters: its sample may be at the far end, which a stream does not hold.
      for (let i = from; i < to; i++) if (weight(i) !== 0) window[base + i] += weight(i) * data[origin + source(i)];
    }
  }

  /** The transpose of `extend`: it adds onto the line. */
  fold(window: Samples, base: number, { data, origin }: LineBuffer, view: Extension, from: number, to: number): void {
    if (from === to) return;
    const entries = this.tabulate(view, from, to);
    for (let i = from; i < to; i++) {
      const entry = entries[i - from];
      if (entry !== 0) data[origin + Math.abs(entry) - 1] += Math.sign(entry) * window[base + i];
    }
    for (const { source, weight } of view.terms)
      for (let i = from; i < to; i++) if (weight(i) !== 0) data[origin + source(i)] += weight(i) * window[base + i];
  }

  private tabulate(view: Extension, from: number, to: number): readonly number[] {
    if (view !== this.view || from !== this.from || to !== this.to) {
      for (let i = from; i < to; i++) this.entries[i - from] = entryOf(view.source(i), view, i);
      this.view = view;
      this.from = from;
      this.to = to;
    }
    return this.entries;
  }
}
