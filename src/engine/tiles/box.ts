import type { Samples } from '../../core/signal.js';
import type { Copy } from './copy.js';
import type { Span } from './span.js';

/** Copies between an array of three axes and the tile that three spans cut from it. */
export class BoxCopier {
  private at = 0;
  private gapAxis = -1;
  private gap = 0;

  constructor(
    /** The spans of the moment; their owner changes them between calls. */
    private readonly spans: readonly Span[],
    private readonly copy: Copy,
    private readonly intoTile: boolean,
  ) {}

  /** In the tile, `gap` samples follow each slice along `gapAxis`. */
  run(array: Samples, scratch: Samples, tileIndex: number, gapAxis: number, gap: number): void {
    this.at = tileIndex;
    this.gapAxis = gap > 0 ? gapAxis : -1;
    this.gap = gap;
    // Axes that the tile covers whole join the runs of the axis before them.
    let last = 2;
    let unit = 1;
    while (last > this.gapAxis + 1 && this.spans[last].size === this.spans[last].length)
      unit *= this.spans[last--].length;
    this.walk(array, scratch, 0, 0, last, unit);
  }

  private walk(array: Samples, scratch: Samples, axis: number, outer: number, last: number, unit: number): void {
    const { runs, length } = this.spans[axis];
    for (let run = 0; run < runs.length; run += 2) {
      const start = outer * length + runs[run];
      if (axis < last) {
        for (let i = 0; i < runs[run + 1]; i++) {
          this.walk(array, scratch, axis + 1, start + i, last, unit);
          if (axis === this.gapAxis) this.at += this.gap;
        }
        continue;
      }
      const count = runs[run + 1] * unit;
      if (this.intoTile) this.copy(scratch, this.at, array, start * unit, count);
      else this.copy(array, start * unit, scratch, this.at, count);
      this.at += count;
    }
  }
}
