/**
 * Short lines, side by side in the lanes of a panel. They stay there through all levels, so that each sample and each
 * coefficient is copied and transposed once.
 */
import type { Samples } from '../../core/signal.js';
import type { Machine } from '../../engine/machine.js';
import { ROW } from '../../engine/simd-module.js';
import { Port, TABLE_WORDS } from '../../engine/tiles/axis.js';
import { copyInBulk } from '../../engine/tiles/copy.js';
import { type Panels, ScratchAllocator, takePanels } from '../../engine/tiles/scratch.js';
import type { Span } from '../../engine/tiles/span.js';
import { type AxisTile, tilesOf } from '../../engine/tiles/tiling.js';
import type { LevelLoop, LoopSetup, PyramidArrays } from './loop.js';

/** The one tile of each level, if every level's lines lie whole in one. */
export function wholeTilesOf({ machine, direction, levels, keepLowpasses }: LoopSetup): AxisTile[] | undefined {
  // An adjoint folds its signal, and a kept lowpass is stored: both leave the panel anyway.
  if (direction === 'adjoint' || keepLowpasses) return undefined;
  const tiles = levels.map(({ stage, shapes }) => tilesOf(stage, machine, direction, [1, 1, ...shapes.input], [2])[2]);
  const isWhole = ([{ signal, low, high }, other]: AxisTile[]): boolean =>
    !other && [signal, low, high].every(({ size, length }) => size === length);
  return tiles.every(isWhole) ? tiles.map(([tile]) => tile) : undefined;
}

/** One of a level's three arrays, and where it lies outside the level's own panels. */
class PanelArray {
  private readonly port: Port;
  /** The lines, back to back; or the rows of the level before. */
  private readonly place = { address: 0, gapped: false, minus: undefined };
  /** Samples from one row to the next there, which is 1 in lines. */
  private inner = 1;
  private readonly rows: number;

  constructor(
    private readonly machine: Machine,
    scratch: ScratchAllocator,
    private readonly span: Span,
    origin: number,
    private readonly stride: number,
    spare: number,
    private readonly before: number,
  ) {
    this.port = new Port(machine, origin, stride, spare, scratch.take(4 * TABLE_WORDS * span.window));
    this.rows = origin + (span.offset ?? 0) * stride;
  }

  stageLines(scratch: ScratchAllocator, items: number): void {
    const { lanes, size } = this.machine;
    this.place.address = scratch.take(Math.max(items, lanes) * this.span.size * size);
  }

  /** It reads what another level left in its panel. */
  follow(other: PanelArray): void {
    this.place.address = other.rows;
    this.inner = other.stride / this.machine.size;
  }

  open(): void {
    this.port.open(this.span, this.before, this.place, 2, this.inner);
  }

  load(line: number): void {
    this.port.load(this.inner === 1 ? line : 0, 0);
  }

  store(line: number): void {
    this.port.store(line, 0);
  }

  copyIn(lines: Samples, items: number): void {
    const { samples, size } = this.machine;
    copyInBulk(samples, this.place.address / size, lines, 0, items * this.span.size);
  }

  copyOut(lines: Samples, items: number): void {
    const { samples, size } = this.machine;
    copyInBulk(lines, 0, samples, this.place.address / size, items * this.span.size);
  }
}

interface PanelLevel {
  readonly level: number;
  readonly tile: AxisTile;
  readonly panels: Panels;
  /** What it takes from the step before it and what it hands to the next: the signal or the lowpass. */
  readonly from: PanelArray;
  readonly to: PanelArray;
  readonly high: PanelArray;
}

export class PanelLoop implements LevelLoop {
  /** In the order in which they run. */
  private readonly steps: PanelLevel[];
  private readonly bytes: number;

  constructor(
    private readonly setup: LoopSetup,
    tiles: readonly AxisTile[],
  ) {
    const { machine, direction, levels, items } = setup;
    const splits = direction === 'forward';
    const scratch = new ScratchAllocator(...tiles);
    const steps = tiles.map((tile, level): PanelLevel => {
      const panels = takePanels(scratch, levels[level].stage, direction, tile.groups);
      const { before } = tile.operator;
      const side = (span: Span, reads: boolean, row: number, stride: number): PanelArray => {
        const origin = (reads ? panels.input : panels.output) + row;
        return new PanelArray(machine, scratch, span, origin, stride, panels.spare - before * ROW, reads ? before : 0);
      };
      const signal = side(tile.signal, splits, 0, ROW);
      const low = side(tile.low, !splits, 0, 2 * ROW);
      const high = side(tile.high, !splits, ROW, 2 * ROW);
      high.stageLines(scratch, items);
      return { level, tile, panels, from: splits ? signal : low, to: splits ? low : signal, high };
    });
    this.steps = splits ? steps : steps.reverse();
    this.steps[0].from.stageLines(scratch, items);
    for (let k = 1; k < steps.length; k++) this.steps[k].from.follow(this.steps[k - 1].to);
    this.steps[steps.length - 1].to.stageLines(scratch, items);
    this.bytes = scratch.end;
  }

  run(signal: Samples, { lowpass, highpasses }: PyramidArrays): void {
    const { steps } = this;
    const { machine, direction, items } = this.setup;
    const splits = direction === 'forward';
    machine.reserve(this.bytes);
    steps[0].from.copyIn(splits ? signal : lowpass.data, items);
    for (const { level, from, to, high } of steps) {
      from.open();
      to.open();
      high.open();
      if (!splits) high.copyIn(highpasses[level][0].data, items);
    }
    this.filter(splits);
    if (splits) for (const { level, high } of steps) high.copyOut(highpasses[level][0].data, items);
    steps[steps.length - 1].to.copyOut(splits ? lowpass.data : signal, items);
  }

  private filter(splits: boolean): void {
    const { steps } = this;
    const { machine, items } = this.setup;
    let constants: Int32Array | undefined;
    for (let start = 0; start < items; start += machine.lanes) {
      // A last panel that would stick out steps back instead, and computes some lines again.
      const line = Math.max(0, Math.min(start, items - machine.lanes));
      for (const { tile, panels, from, high } of steps) {
        if (tile.constants !== constants) machine.words.set(tile.constants);
        constants = tile.constants;
        from.load(line);
        if (!splits) high.load(line);
        tile.operator.run(machine.kernels, panels.input, panels.output, panels.spare, tile.groups);
        if (splits) high.store(line);
      }
      steps[steps.length - 1].to.store(line);
    }
  }
}
