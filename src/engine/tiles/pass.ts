import type { Samples } from '../../core/signal.js';
import type { Machine } from '../machine.js';
import { ROW } from '../simd-module.js';
import type { Direction, Stage } from '../stage.js';
import { AxisFilter, type Halves } from './axis.js';
import { BoxCopier } from './box.js';
import { addByElement, copyInBulk } from './copy.js';
import { gapAfter, ScratchAllocator } from './scratch.js';
import { halvedSpan, type Span } from './span.js';
import { type AxisTile, tilesOf } from './tiling.js';

/**
 * The arrays of a level, by a mask that has bit `a` set if they are highpass along axis `a`. An entry is one real
 * array, or a dual tree's complex bands: by the sign of the turn along axis 1, then along axis 0, plus first.
 */
export type Subbands = readonly (readonly Samples[])[];

/** A tile divides in two at each fork: into lowpass and highpass, or into two orientations. */
interface Fork extends Halves {
  readonly orients: boolean;
}

export interface PassOptions {
  /** Three axes; an image has a first axis of length 1. */
  readonly shape: readonly number[];
  /** The axes to filter, in rising order. */
  readonly filtered: readonly number[];
  /** The axes along which trees combine into orientations, where a mask has several arrays. It filters axis 2. */
  readonly oriented: readonly number[];
  /** The mask of the array on the signal's side. */
  readonly mask: number;
}

/** One trip through an array, tile by tile, that filters one or two of its axes while a tile is in cache. */
export class Pass {
  private readonly tiles: AxisTile[][];
  private readonly forks: Fork[];
  private readonly filter: AxisFilter;
  /** The axis whose slices have gaps where the tile meets the arrays, or -1. */
  private readonly gapAxis: number;
  private readonly root: number;
  private readonly bytes: number;
  /** The tile of the moment, and its spans at the fork of the moment. */
  private readonly tile: AxisTile[];
  private readonly spans: Span[];
  private readonly signalCopier: BoxCopier;
  private readonly bandCopier: BoxCopier;

  constructor(
    private readonly machine: Machine,
    stage: Stage,
    private readonly direction: Direction,
    private readonly options: PassOptions,
  ) {
    const { shape, filtered, oriented } = options;
    this.tiles = tilesOf(stage, machine, direction, shape, filtered);
    const most = (axis: number, measure: (tile: AxisTile) => number): number =>
      this.tiles[axis].reduce((max, tile) => Math.max(max, measure(tile)), 0);
    const scratch = new ScratchAllocator(...filtered.map((axis) => this.tiles[axis][0]));
    const maxGroups = Math.max(...filtered.map((axis) => most(axis, ({ groups }) => groups)));
    this.filter = new AxisFilter(machine, stage, direction, scratch, maxGroups);
    const sizes = shape.map((_, axis) => most(axis, ({ signal }) => signal.size));
    // With room for the gaps, and for a panel of lines that sticks out past the last line.
    const take = (): number =>
      scratch.take(sizes[0] * sizes[1] * (sizes[2] * machine.size + ROW) + (Math.max(...sizes) + machine.lanes) * ROW);
    this.root = take();
    // Gaps break up a copy, so with two filters only what lies between them has any.
    const fused = filtered.length > 1;
    this.gapAxis = fused || filtered[0] === 2 ? -1 : filtered[0];
    const gappedAt = (depth: number): boolean => (fused ? depth === 1 : this.gapAxis >= 0);
    const fork = (axis: number, depth: number): Fork => {
      const orients = depth >= filtered.length;
      sizes[axis] = orients ? sizes[axis] / 2 : most(axis, ({ low, high }) => Math.max(low.size, high.size));
      return { axis, orients, addresses: [take(), take()], wholeGapped: gappedAt(depth), gapped: gappedAt(depth + 1) };
    };
    // Either way the first axis is filtered first: its reach is the largest share of a tile, and is shed at once.
    const order = direction === 'forward' ? filtered : filtered.toReversed();
    this.forks = [...order, ...oriented].map(fork);
    this.bytes = scratch.end;
    this.tile = [];
    this.spans = [];
    const forward = direction === 'forward';
    this.signalCopier = new BoxCopier(this.spans, direction === 'adjoint' ? addByElement : copyInBulk, forward);
    this.bandCopier = new BoxCopier(this.spans, copyInBulk, !forward);
  }

  run(signal: Samples, subbands: Subbands): void {
    const { machine, tiles, tile, spans, direction } = this;
    const { shape, mask } = this.options;
    machine.reserve(this.bytes);
    if (direction === 'adjoint') signal.fill(0, 0, shape[0] * shape[1] * shape[2]);
    for (tile[0] of tiles[0])
      for (tile[1] of tiles[1])
        for (tile[2] of tiles[2]) {
          for (let axis = 0; axis < 3; axis++) spans[axis] = tile[axis].signal;
          if (direction === 'forward') this.transfer(this.signalCopier, signal, this.root);
          this.visit(subbands, 0, this.root, mask, 0);
          if (direction !== 'forward') this.transfer(this.signalCopier, signal, this.root);
        }
  }

  /** Depth first, so that few parts of the tile are live at a time. Splits on the way down, or merges on the way up. */
  private visit(subbands: Subbands, depth: number, address: number, mask: number, band: number): void {
    const { spans, forks } = this;
    if (depth === forks.length || (forks[depth].orients && subbands[mask].length === 1)) {
      this.transfer(this.bandCopier, subbands[mask][band], address);
      return;
    }
    const fork = forks[depth];
    const { axis, orients, addresses } = fork;
    const whole = spans[axis];
    if (this.direction === 'forward') this.apply(fork, address);
    spans[axis] = orients ? halvedSpan(whole) : this.tile[axis].low;
    this.visit(subbands, depth + 1, addresses[0], mask, 2 * band);
    if (!orients) spans[axis] = this.tile[axis].high;
    this.visit(subbands, depth + 1, addresses[1], orients ? mask : mask | (1 << axis), orients ? 2 * band + 1 : 0);
    spans[axis] = whole;
    if (this.direction !== 'forward') this.apply(fork, address);
  }

  private transfer(copier: BoxCopier, array: Samples, address: number): void {
    const { machine, gapAxis } = this;
    const gap = gapAxis >= 0 ? gapAfter(this.sliceSize(gapAxis), machine) : 0;
    copier.run(array, machine.samples, address / machine.size, gapAxis, gap);
  }

  private apply(fork: Fork, address: number): void {
    const { kernels, size } = this.machine;
    const { axis, addresses } = fork;
    const inner = this.sliceSize(axis);
    let outer = 1;
    for (let other = 0; other < axis; other++) outer *= this.spans[other].size;
    if (!fork.orients) {
      this.filter.run(this.tile[axis], address, fork, outer, inner);
      return;
    }
    const turn = this.direction === 'forward' ? kernels.orient : kernels.unorient;
    turn(addresses[0], addresses[1], address, inner * size, (outer * this.spans[axis].size) / 2);
  }

  /** Samples of the tile for each index along an axis. */
  private sliceSize(axis: number): number {
    let size = 1;
    for (let other = axis + 1; other < 3; other++) size *= this.spans[other].size;
    return size;
  }
}
