/** Feeds a cascade with a signal and with what its boundary puts around it. */
import type { OnProgress } from '../../core/options.js';
import type { Samples } from '../../core/signal.js';
import { BOUNDARIES, type Boundary } from '../../engine/boundaries.js';
import { ZERO } from '../../engine/extension.js';
import type { Cascade } from '../../engine/fourier/cascade.js';

/** The samples between two reports of progress. */
const STRETCH = 2 ** 15;

/** Pushes the positions from `from` up to `to`, where `data` starts at 0. */
function pushExtended(
  cascade: Cascade,
  data: Samples,
  boundary: Boundary,
  [from, to]: readonly [number, number],
  onProgress?: OnProgress,
): void {
  const { source, negates, terms } = BOUNDARIES[boundary].extend(data.length);
  const outside = new Float64Array(Math.max(0, Math.min(STRETCH, to - from)));
  for (let start = from, end = from; start < to; start = end) {
    const edge = start < 0 ? 0 : start < data.length ? data.length : to;
    end = Math.min(start + STRETCH, edge, to);
    if (start >= 0 && end <= data.length) cascade.push(data.subarray(start, end));
    else {
      for (let i = start; i < end; i++) {
        const index = source(i);
        let value = index === ZERO ? 0 : negates?.(i) ? -data[index] : data[index];
        for (const term of terms) value += term.weight(i) * data[term.source(i)];
        outside[i - start] = value;
      }
      cascade.push(outside.subarray(0, end - start));
    }
    onProgress?.((end - from) / (to - from + STRETCH));
  }
}

/** Runs a cascade over a whole signal. */
export function runCascade(cascade: Cascade, data: Samples, boundary: Boundary, onProgress?: OnProgress): void {
  pushExtended(cascade, data, boundary, [cascade.from, cascade.to], onProgress);
  cascade.finish();
}

/** Copies the part of a block that falls in a window. Both are given with the position of their first sample. */
function copyOverlap(window: Samples, windowStart: number, block: Samples, blockStart: number): void {
  const from = Math.max(windowStart, blockStart);
  const to = Math.min(windowStart + window.length, blockStart + block.length);
  if (from < to) window.set(block.subarray(from - blockStart, to - blockStart), from - windowStart);
}

/** `runCascade` for a mirrored signal of known length that comes in blocks. It keeps just what the mirrors show. */
export class MirroredFeed {
  private readonly head: Float64Array;
  private readonly tail: Float64Array;
  private position = 0;

  constructor(
    private readonly cascade: Cascade,
    private readonly length: number,
  ) {
    const room = (count: number): Float64Array => new Float64Array(Math.max(0, Math.min(length, count)));
    this.head = room(-cascade.from);
    this.tail = room(cascade.to - length);
  }

  /** The samples that bear on the result, from the first on. Later ones need not be pushed. */
  get needed(): number {
    return Math.min(this.length, Math.max(this.cascade.to, this.head.length));
  }

  push(block: Samples): void {
    const { cascade, head, tail, position } = this;
    this.position += block.length;
    copyOverlap(head, 0, block, position);
    copyOverlap(tail, this.length - tail.length, block, position);
    if (this.position < head.length) return;
    if (position < head.length) pushExtended(cascade, head, 'symmetric', [cascade.from, head.length]);
    const [from, to] = [Math.max(cascade.from, head.length, position), Math.min(cascade.to, this.position)];
    if (from < to) cascade.push(block.subarray(from - position, to - position));
  }

  finish(): void {
    const { cascade, tail } = this;
    if (tail.length > 0)
      pushExtended(cascade, tail, 'symmetric', [tail.length, tail.length + cascade.to - this.length]);
    cascade.finish();
  }
}
