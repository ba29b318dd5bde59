/**
 * A batch, a slab of items at a time. In a slab the items lie back to back, each with its axes in the chosen order,
 * and go through all levels while they are in cache.
 */
import { type Samples, sizeOf, toTriple } from '../../core/signal.js';
import { roundUp } from '../../engine/extension.js';
import type { Machine } from '../../engine/machine.js';
import { withItems } from '../axes.js';
import { type BandArray, type LevelLoop, type LoopSetup, NOTHING, type PyramidArrays } from './loop.js';

/** A slab, its bands and a pass's tiles fit the second-level cache together. */
const SLAB_BYTES = 131072;
/** From this length on, one line fills the lanes with blocks of its own. */
const LONG_LINE = 4096;
/** Samples that a strided copy takes from one item before it turns to the next, which shares their cache lines. */
const STRETCH = 16;

export interface Batch {
  /** The whole array's. */
  readonly shape: readonly number[];
  readonly axes: readonly number[];
}

/** Whether the items lie back to back already. */
function isPacked({ shape, axes }: Batch): boolean {
  return (
    axes.every((axis, i) => i === 0 || axis > axes[i - 1]) &&
    shape.every((length, axis) => length === 1 || axis < axes[0] || axes.includes(axis))
  );
}

function itemsInSlab(batch: Batch, item: readonly number[], count: number, { lanes, size }: Machine): number {
  const fit = Math.ceil(SLAB_BYTES / size / sizeOf(item));
  if (item.length > 1) return item.length === 2 ? Math.min(fit, count) : 1;
  const alone = item[0] >= LONG_LINE && (count < lanes || isPacked(batch));
  return alone ? 1 : Math.min(roundUp(fit, lanes), count);
}

/** One array of the batch, and the share of it that the slab of the moment holds. */
class Slab implements BandArray {
  data: Samples = NOTHING;
  private readonly size: number;
  private readonly packed: boolean;
  /** The lengths and strides of the batch's axes, and of an item's. */
  private readonly batchLengths: number[];
  private readonly batchStrides: number[];
  private readonly lengths: readonly number[];
  private readonly strides: readonly number[];
  private readonly starts: Float64Array;

  /** `parts` is the numbers in a coefficient. */
  constructor(
    machine: Machine,
    batch: Batch,
    item: readonly number[],
    private readonly parts: number,
    private readonly items: number,
  ) {
    const { axes } = batch;
    const shape = withItems(batch.shape, axes, item);
    const strides = shape.map((_, axis) => parts * sizeOf(shape.slice(axis + 1)));
    const inBatch = (_: number, axis: number): boolean => !axes.includes(axis);
    this.size = parts * sizeOf(item);
    this.packed = isPacked(batch);
    this.batchLengths = shape.filter(inBatch);
    this.batchStrides = strides.filter(inBatch);
    this.lengths = toTriple(item, 1);
    this.strides = toTriple(
      axes.map((axis) => strides[axis]),
      0,
    );
    this.starts = new Float64Array(items);
    if (!this.packed) this.data = new machine.Samples(items * this.size);
  }

  /** Takes up the items from `first` on, and their values if they are to be read. */
  open(array: Samples, first: number, reads: boolean): void {
    if (this.packed) this.data = array.subarray(first * this.size, (first + this.items) * this.size);
    else if (reads) this.copy(array, first, true);
  }

  close(array: Samples, first: number, written: boolean): void {
    if (this.packed) this.data = NOTHING;
    else if (written) this.copy(array, first, false);
  }

  private startOf(item: number): number {
    const { batchLengths, batchStrides } = this;
    let start = 0;
    for (let axis = batchLengths.length - 1, rest = item; axis >= 0; axis--) {
      start += (rest % batchLengths[axis]) * batchStrides[axis];
      rest = Math.floor(rest / batchLengths[axis]);
    }
    return start;
  }

  private copy(array: Samples, first: number, gathers: boolean): void {
    const { data, starts, items, size, parts, lengths, strides } = this;
    for (let item = 0; item < items; item++) starts[item] = this.startOf(first + item);
    for (let line = 0; line < lengths[0] * lengths[1]; line++) {
      const origin = Math.floor(line / lengths[1]) * strides[0] + (line % lengths[1]) * strides[1];
      for (let i = 0; i < lengths[2]; i += STRETCH) {
        const count = Math.min(STRETCH, lengths[2] - i);
        for (let item = 0; item < items; item++)
          for (let part = 0; part < parts; part++) {
            const there = starts[item] + origin + i * strides[2] + part;
            const here = item * size + (line * lengths[2] + i) * parts + part;
            if (gathers) copyStrided(data, here, parts, array, there, strides[2], count);
            else copyStrided(array, there, strides[2], data, here, parts, count);
          }
      }
    }
  }
}

function copyStrided(
  to: Samples,
  toIndex: number,
  toStride: number,
  from: Samples,
  fromIndex: number,
  fromStride: number,
  count: number,
): void {
  for (let i = 0; i < count; i++) to[toIndex + i * toStride] = from[fromIndex + i * fromStride];
}

export class BatchLoop implements LevelLoop {
  private readonly count: number;
  private readonly items: number;
  private readonly forward: boolean;
  private readonly loop: LevelLoop;
  private readonly signal: Slab;
  private readonly slabs: { lowpass: Slab; highpasses: Slab[][]; lowpasses: Slab[] };

  /** `loopFor` makes the loop that transforms a slab. */
  constructor(setup: LoopSetup, batch: Batch, loopFor: (setup: LoopSetup) => LevelLoop) {
    const { machine, levels, keepLowpasses } = setup;
    const { input } = levels[0].shapes;
    this.count = sizeOf(batch.shape) / sizeOf(input);
    this.items = itemsInSlab(batch, input, this.count, machine);
    this.forward = setup.direction === 'forward';
    this.loop = loopFor({ ...setup, items: this.items });
    const slab = (item: readonly number[], parts = 1): Slab => new Slab(machine, batch, item, parts, this.items);
    this.signal = slab(input);
    this.slabs = {
      lowpass: slab(levels[levels.length - 1].shapes.lowpass),
      highpasses: levels.map(({ stage, shapes }) => shapes.bands.map((band) => slab(band, stage.complex ? 2 : 1))),
      lowpasses: keepLowpasses ? levels.slice(0, -1).map(({ shapes }) => slab(shapes.lowpass)) : [],
    };
  }

  run(signal: Samples, coefficients: PyramidArrays): void {
    const { count, items, forward } = this;
    for (let start = 0; start < count; start += items) {
      // A last slab that would stick out steps back instead, and computes some items again.
      const first = Math.min(start, count - items);
      this.signal.open(signal, first, forward);
      this.eachBand('open', coefficients, first, !forward);
      this.loop.run(this.signal.data, this.slabs);
      this.eachBand('close', coefficients, first, forward);
      this.signal.close(signal, first, !forward);
    }
  }

  private eachBand(action: 'open' | 'close', whole: PyramidArrays, first: number, copies: boolean): void {
    const { lowpass, highpasses, lowpasses } = this.slabs;
    lowpass[action](whole.lowpass.data, first, copies);
    for (let level = 0; level < highpasses.length; level++) {
      const bands = highpasses[level];
      for (let band = 0; band < bands.length; band++)
        bands[band][action](whole.highpasses[level][band].data, first, copies);
      if (whole.lowpasses) lowpasses[level]?.[action](whole.lowpasses[level].data, first, copies);
    }
  }
}
