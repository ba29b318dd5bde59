/**
 * One trip along an axis of a periodic array. With taps `step` samples apart, a line is a matrix of rows of that
 * length, and each column is filtered by itself. A segment is a block of that matrix, with the reach above and below:
 *
 *     column
 *     . . b b b . .     b: the reach, which wraps round the line
 *     . . x x x . .     x: rows by width samples, which are computed
 *     . . x x x . .
 *     . . b b b . .
 */
import type { Samples } from '../../core/signal.js';
import { modulo, roundUp } from '../../engine/extension.js';
import { ROW } from '../../engine/simd-module.js';
import { copyInBulk } from '../../engine/tiles/copy.js';
import { ScratchAllocator } from '../../engine/tiles/scratch.js';
import type { DilatedFilter, Segment, SegmentFilter } from './filter.js';

/** Bytes in a segment, unless its reach needs more. The kernels keep up from the second-level cache. */
const SEGMENT_BYTES = 131072;
/** A segment has this many times the rows of its reach, which the next one reads again. */
const REACHES = 5;
/** Past this size, a segment gives up width. */
const MOST_BYTES = 524288;
/** Narrower rows are slow to copy, however tall a long reach makes the segment. */
const LEAST_WIDTH = 120;

/** An array of shape [outer, length, inner], to be filtered along its middle axis. */
export interface Lines {
  readonly outer: number;
  readonly length: number;
  readonly inner: number;
}

export class DilatedPass {
  /** The levels that it runs while a segment is in cache. */
  readonly levels: number;
  /** Samples in a line, and from one tap to the next at its first level. */
  private readonly period: number;
  private readonly step: number;
  private readonly rows: number;
  private readonly width: number;
  /** Segments down and across a line, and in all. */
  private readonly down: number;
  private readonly across: number;
  private readonly total: number;
  /** Segments that the filter takes at once, and the bytes from one to the next. */
  private readonly group: number;
  private readonly pitch: number;
  /** The signal and the lowpasses take turns in the first two. The third is the highpass. */
  private readonly buffers: readonly number[];
  private readonly bytes: number;
  private readonly filterSegment: SegmentFilter;
  private readonly segment: Segment = { signal: 0, low: 0, high: 0, spacing: 0, count: 0 };

  /** It starts at `level`, counted from 0, and takes on up to `mostLevels`. */
  constructor(
    private readonly filter: DilatedFilter,
    { outer, length, inner }: Lines,
    level: number,
    mostLevels: number,
  ) {
    const { size, lanes } = filter.module;
    const reach = filter.before + filter.after;
    this.period = length * inner;
    this.step = (2 ** level % length || length) * inner;
    const allRows = Math.ceil(this.period / this.step);
    const widest = Math.max(LEAST_WIDTH, MOST_BYTES / size / Math.min(REACHES * reach, allRows + reach));
    this.across = Math.ceil(this.step / widest);
    this.width = Math.ceil(this.step / this.across);
    // A recursion needs whole panels, and rows that are too narrow for one share it with other segments.
    this.group = filter.recursive && this.width < lanes ? lanes : 1;
    const wanted = Math.max(SEGMENT_BYTES / size / this.width / this.group, REACHES * reach);
    const parts = Math.max(Math.round(allRows / wanted), Math.ceil(this.group / outer));
    this.rows = roundUp(allRows / parts, 2);
    this.down = Math.ceil(allRows / this.rows);
    this.total = outer * this.down * this.across;
    const fitting = filter.recursive || this.across > 1 ? 1 : Math.floor(Math.log2(this.rows / reach / 2 + 1));
    this.levels = Math.max(1, Math.min(fitting, mostLevels));

    const margin = roundUp(reach * (2 ** this.levels - 1) * this.width * size, ROW);
    // The odd row keeps segments from crowding into a few cache sets.
    this.pitch = roundUp(this.rows * this.width * size + 2 * margin, 2 * ROW) + ROW;
    const scratch = new ScratchAllocator(filter);
    this.buffers = [0, 1, 2].map(() => scratch.take(this.group * this.pitch) + margin);
    const { rows, width } = this;
    this.filterSegment = filter.prepare(scratch, { rows, width, pitch: this.group > 1 ? this.pitch : 0 });
    this.bytes = scratch.end;
  }

  /** `lows` and `highs` have an entry for each of its levels. Only the last lowpass must be there. */
  run(signal: Samples, lows: readonly (Samples | undefined)[], highs: readonly Samples[]): void {
    const { filter, levels, buffers } = this;
    filter.module.reserve(this.bytes);
    filter.module.words.set(filter.constants);
    for (let first = 0; first < this.total; first += this.group) {
      if (filter.splits) {
        this.load(signal, buffers[0], first, 2 ** levels - 1);
        for (let level = 0; level < levels; level++) {
          this.apply(level, 2 ** levels - 2 ** (level + 1));
          this.store(highs[level], buffers[2], first);
          const low = lows[level];
          if (low) this.store(low, buffers[(level + 1) % 2], first);
        }
      } else {
        this.load(lows[levels - 1] as Samples, buffers[levels % 2], first, 2 ** levels - 1);
        for (let level = levels - 1; level >= 0; level--) {
          this.load(highs[level], buffers[2], first, 2 ** (level + 1) - 1);
          this.apply(level, 2 ** level - 1);
        }
        this.store(signal, buffers[0], first);
      }
    }
  }

  /** Filters the segment, and the `reaches` around it that the levels to come will read. */
  private apply(level: number, reaches: number): void {
    const { segment, buffers, width, filter } = this;
    const lead = reaches * filter.before * width * filter.module.size;
    segment.signal = buffers[level % 2] - lead;
    segment.low = buffers[(level + 1) % 2] - lead;
    segment.high = buffers[2] - lead;
    segment.spacing = width << level;
    segment.count = (this.rows + reaches * (filter.before + filter.after)) * width;
    this.filterSegment(segment);
  }

  private load(array: Samples, address: number, first: number, reaches: number): void {
    const { before, after } = this.filter;
    this.transfer(array, address, first, -reaches * before, this.rows + reaches * after, true);
  }

  private store(array: Samples, address: number, first: number): void {
    this.transfer(array, address, first, 0, this.rows, false);
  }

  /** Copies the rows `from` to `to` of each segment in the group. */
  private transfer(array: Samples, address: number, first: number, from: number, to: number, loads: boolean): void {
    const { samples, size } = this.filter.module;
    const { period, step, width, across, down } = this;
    // Whole rows join up into one run.
    const rowsInRun = across === 1 ? to - from : 1;
    const run = rowsInRun * width;
    for (let k = 0; k < this.group; k++) {
      const origin = (address + k * this.pitch) / size;
      // Idle lanes repeat the last segment: stale numbers may be subnormal, and slow.
      const index = Math.min(first + k, this.total - 1);
      const line = Math.floor(index / (across * down)) * period;
      // A last column that would stick out steps back instead.
      const corner =
        (Math.floor(index / across) % down) * this.rows * step + Math.min((index % across) * width, step - width);
      for (let row = from; row < to; row += rowsInRun) {
        const start = corner + row * step;
        const at = origin + row * width;
        if (loads) copyWrapped(samples, at, array, line, period, start, run);
        else copyInBulk(array, line + start, samples, at, Math.min(run, period - start));
      }
    }
  }
}

/** Copies `count` samples from `start` on, of the line that begins at `line` and repeats after `period`. */
function copyWrapped(
  to: Samples,
  at: number,
  from: Samples,
  line: number,
  period: number,
  start: number,
  count: number,
): void {
  for (let done = 0, index = modulo(start, period); done < count; index = 0) {
    const piece = Math.min(count - done, period - index);
    copyInBulk(to, at + done, from, line + index, piece);
    done += piece;
  }
}
