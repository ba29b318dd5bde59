/**
 * A tile's way through a forward pass that filters the last two axes of a dual tree. The inverse goes right to left.
 *
 *                          axis 1        axis 2, orienting
 *                                        ┌ low ───────────── lowpass
 *                         ┌ low ─────────┤
 *   signal ── copy ── tile┤              └ high ──┬ plus ─── band 2
 *                         │                       └ minus ── band 3
 *                         └ high ── the same, for bands 0 and 5, and 1 and 4
 *
 * At each fork, ./axis.ts takes the part into panels, runs the stage's operator on them, and lays out the two halves.
 */
import type { Samples } from '../../core/signal.js';
import type { Machine } from '../machine.js';
import { ROW } from '../simd-module.js';
import type { Direction, Stage } from '../stage.js';
import { AxisFilter, type Part } from './axis.js';
import { BoxCopier } from './box.js';
import { addByElement, copyInBulk } from './copy.js';
import { gapAfter, ScratchAllocator } from './scratch.js';
import { halvedSpan, type Span, spanAfter } from './span.js';
import { type AxisTile, tilesOf } from './tiling.js';

/**
 * The arrays of a level, by a mask that has bit `a` set if they are highpass along axis `a`. An entry is one real
 * array, or a dual tree's complex bands: by the sign of the turn along axis 1, then along axis 0, plus first.
 */
export type Subbands = readonly (readonly Samples[])[];

/** Where a part of a tile divides into lowpass and highpass. */
interface Fork {
  readonly axis: number;
  readonly low: Part;
  readonly high: Part;
  /** In place of `low`, if that is lowpass along every axis and so stays real. */
  readonly lowpass: Part;
}

export interface PassOptions {
  /** Three axes; an image has a first axis of length 1. */
  readonly shape: readonly number[];
  /** The axes to filter, in rising order. */
  readonly filtered: readonly number[];
  /** The axes along which trees combine into orientations: none, [1] or [1, 0]. Such a pass filters axis 2. */
  readonly oriented: readonly number[];
  /** The mask of the array on the signal's side. */
  readonly mask: number;
}

/** One trip through an array, tile by tile, that filters one or two of its axes while a tile is in cache. */
export class Pass {
  private readonly forward: boolean;
  private readonly tiles: AxisTile[][];
  /** Tiles follow each other down an image, and the bands that they merge overlap by the reach. */
  private readonly keepsOverlap: boolean;
  private readonly filter: AxisFilter;
  private readonly root: Part;
  private readonly forks: Fork[];
  /** Where a volume's two orientations along axis 0 lie. */
  private readonly turned: readonly [plus: number, minus: number] | undefined;
  private readonly bytes: number;
  /** The tile of the moment, and its spans at the fork of the moment. */
  private readonly tile: AxisTile[] = [];
  private readonly spans: Span[] = [];
  private above: AxisTile | undefined;
  private readonly signalCopier: BoxCopier;
  private readonly bandCopier: BoxCopier;

  constructor(
    private readonly machine: Machine,
    stage: Stage,
    private readonly direction: Direction,
    private readonly options: PassOptions,
  ) {
    const { shape, filtered, oriented } = options;
    this.forward = direction === 'forward';
    this.tiles = tilesOf(stage, machine, direction, shape, filtered);
    this.keepsOverlap = !this.forward && filtered[0] === 1 && this.tiles[0].every(({ signal }) => signal.size === 1);
    const most = (axis: number, measure: (tile: AxisTile) => number): number =>
      this.tiles[axis].reduce((max, tile) => Math.max(max, measure(tile)), 0);
    const scratch = new ScratchAllocator(...filtered.map((axis) => this.tiles[axis][0]));
    const maxGroups = Math.max(...filtered.map((axis) => most(axis, ({ groups }) => groups)));
    this.filter = new AxisFilter(machine, stage, direction, scratch, maxGroups);
    const sizes = shape.map((_, axis) => most(axis, ({ signal }) => signal.size));
    // With room for the gaps, and for a panel of lines that sticks out past the last line.
    const take = (share = 1): number =>
      scratch.take(
        share * sizes[0] * sizes[1] * (sizes[2] * machine.size + ROW) + (Math.max(...sizes) + machine.lanes) * ROW,
      );
    // Gaps break up a copy, so only a filter that walks across slices has them, on both of its sides.
    this.root = { address: take(), gapped: filtered[0] < 2, minus: undefined };
    this.forks = filtered.map((axis) => {
      sizes[axis] = most(axis, ({ low, high }) => Math.max(low.size, high.size));
      const part = (): Part =>
        axis === 2 && oriented.length > 0
          ? { address: take(0.5), gapped: false, minus: take(0.5) }
          : { address: take(), gapped: axis < 2, minus: undefined };
      const low = part();
      return { axis, low, high: part(), lowpass: { ...low, minus: undefined } };
    });
    this.turned = oriented.includes(0) ? [take(0.25), take(0.25)] : undefined;
    this.bytes = scratch.end;
    this.signalCopier = new BoxCopier(this.spans, direction === 'adjoint' ? addByElement : copyInBulk, this.forward);
    this.bandCopier = new BoxCopier(this.spans, copyInBulk, !this.forward);
  }

  run(signal: Samples, subbands: Subbands): void {
    const { tiles, tile, spans, root, forward } = this;
    const { shape, mask } = this.options;
    this.machine.reserve(this.bytes);
    if (this.direction === 'adjoint') signal.fill(0, 0, shape[0] * shape[1] * shape[2]);
    for (tile[0] of tiles[0])
      for (tile[2] of tiles[2])
        for (let row = 0; row < tiles[1].length; row++) {
          tile[1] = tiles[1][row];
          this.above = this.keepsOverlap ? tiles[1][row - 1] : undefined;
          for (let axis = 0; axis < 3; axis++) spans[axis] = tile[axis].signal;
          if (forward) this.transfer(this.signalCopier, signal, root.address, root.gapped);
          this.visit(subbands, 0, root, mask);
          if (!forward) this.transfer(this.signalCopier, signal, root.address, root.gapped);
        }
  }

  /** Depth first, so that few parts of the tile are live at a time. Splits on the way down, or merges on the way up. */
  private visit(subbands: Subbands, depth: number, part: Part, mask: number): void {
    const { spans } = this;
    if (depth === this.forks.length) {
      this.transferBands(subbands[mask], part);
      return;
    }
    const fork = this.forks[depth];
    const { axis, high } = fork;
    const low = mask === 0 ? fork.lowpass : fork.low;
    const tile = this.tile[axis];
    const outer = this.sizeOf(0, axis);
    const inner = this.sizeOf(axis + 1, 3);
    if (this.forward) this.filter.run(tile, axis, part, low, high, outer, inner);
    const above = depth === 0 ? this.above : undefined;
    this.visit(subbands, depth + 1, this.enter(axis, low, tile.low, above?.low), mask);
    this.visit(subbands, depth + 1, this.enter(axis, high, tile.high, above?.high), mask | (1 << axis));
    spans[axis] = tile.signal;
    if (!this.forward) this.filter.run(tile, axis, part, low, high, outer, inner);
  }

  /** Makes `span` that of the moment, less the rows that the tile above has merged already. Returns where the rest go. */
  private enter(axis: number, part: Part, span: Span, above: Span | undefined): Part {
    const rest = above && spanAfter(above, span);
    this.spans[axis] = rest ?? span;
    if (!above || !rest) return part;
    const { machine } = this;
    const columns = this.spans[2].size;
    const pitch = columns + gapAfter(columns, machine);
    const start = part.address / machine.size;
    const end = start + above.size * pitch;
    const kept = (span.size - rest.size) * pitch;
    machine.samples.copyWithin(start, end - kept, end);
    return { ...part, address: part.address + kept * machine.size };
  }

  private transferBands(bands: readonly Samples[], { address, minus, gapped }: Part): void {
    const { spans } = this;
    if (minus === undefined) {
      this.transfer(this.bandCopier, bands[0], address, gapped);
      return;
    }
    const rows = spans[1];
    spans[1] = halvedSpan(rows);
    this.transferOrientation(bands, 0, address);
    this.transferOrientation(bands, 1, minus);
    spans[1] = rows;
  }

  /** An orientation along axis 1 is a band of an image. In a volume it divides once more, along axis 0. */
  private transferOrientation(bands: readonly Samples[], sign: number, address: number): void {
    const { spans, turned, bandCopier } = this;
    if (!turned) {
      this.transfer(bandCopier, bands[sign], address, false);
      return;
    }
    const { kernels, size } = this.machine;
    const planes = spans[0];
    const bytes = this.sizeOf(1, 3) * size;
    if (this.forward) kernels.orient(turned[0], turned[1], address, bytes, planes.size / 2);
    spans[0] = halvedSpan(planes);
    this.transfer(bandCopier, bands[2 * sign], turned[0], false);
    this.transfer(bandCopier, bands[2 * sign + 1], turned[1], false);
    spans[0] = planes;
    if (!this.forward) kernels.unorient(turned[0], turned[1], address, bytes, planes.size / 2);
  }

  private transfer(copier: BoxCopier, array: Samples, address: number, gapped: boolean): void {
    const { machine } = this;
    const { axis } = this.forks[0];
    const gap = gapped ? gapAfter(this.sizeOf(axis + 1, 3), machine) : 0;
    copier.run(array, machine.samples, address / machine.size, axis, gap);
  }

  /** The product of the spans' sizes, from one axis up to another. */
  private sizeOf(from: number, to: number): number {
    let size = 1;
    for (let axis = from; axis < to; axis++) size *= this.spans[axis].size;
    return size;
  }
}
