import type { Machine } from '../machine.js';
import { ROW } from '../simd-module.js';
import { type Direction, operatorFor, type Stage } from '../stage.js';
import { gapAfter, type Panels, type ScratchAllocator, takePanels } from './scratch.js';
import type { Span } from './span.js';
import type { AxisTile } from './tiling.js';

/** The most words that a row of a window takes in a span's tables: its source, and two terms of three words. */
export const TABLE_WORDS = 7;

/** Where a part of a tile lies in the scratch. */
export interface Part {
  readonly address: number;
  /** Whether a gap follows each slice across the filtered axis, or each line along the last axis. */
  readonly gapped: boolean;
  /** For lines that pair up into two orientations: where minus lies, while plus lies at `address`. */
  readonly minus: number | undefined;
}

/** One of a tile's three arrays, of shape [outer, the span's size, inner], and its way in and out of a panel. */
export class Port {
  private span!: Span;
  private part!: Part;
  /** The first row of the span's window in the panel. */
  private window = 0;
  /** Bytes between neighbours along the axis; or 0 where lines are contiguous, and a panel is their transpose. */
  private across = 0;
  /** Bytes from one outer index to the next. */
  private pitch = 0;

  constructor(
    private readonly machine: Machine,
    /** The row of its first group in a panel, and the bytes from row to row. */
    private readonly origin: number,
    private readonly stride: number,
    private readonly spare: number,
    private readonly table: number,
  ) {}

  open(span: Span, before: number, part: Part, axis: number, inner: number): void {
    const { machine } = this;
    const gap = part.gapped ? gapAfter(axis === 2 ? span.size : inner, machine) : 0;
    const bytes = ((inner === 1 ? span.size : inner) + gap) * machine.size;
    this.span = span;
    this.part = part;
    this.window = this.origin - before * this.stride;
    this.across = inner === 1 ? 0 : bytes;
    this.pitch = inner === 1 ? bytes : span.size * bytes;
    if (span.table) machine.words.set(span.table, this.table / 4);
    if (span.terms) machine.words.set(span.terms, this.table / 4 + span.window);
  }

  load(outer: number, column: number): void {
    const { kernels } = this.machine;
    const { span, window, stride, table, pitch } = this;
    const { address, minus } = this.part;
    const { offset, size, terms } = span;
    // Samples from far away, as under a periodic boundary, wait in the spare panel for the table to place them.
    const stored = offset === undefined ? this.spare : window + offset * stride;
    const storedStride = offset === undefined ? ROW : stride;
    const at = outer * pitch + column;
    if (this.across > 0) kernels.copyRows(stored, storedStride, address + at, this.across, size);
    else if (minus === undefined) kernels.linesToRows(stored, storedStride, address + at, pitch, size);
    else kernels.orientedToRows(address + (at >> 1), minus + (at >> 1), pitch, stored, storedStride, size);
    if (!span.table) return;
    const end = offset === undefined ? 0 : offset + size;
    kernels.extendRows(window, stride, stored, storedStride, offset ?? 0, table);
    kernels.extendRows(window + end * stride, stride, stored, storedStride, span.window - end, table + 4 * end);
    if (terms) kernels.addTerms(window, stride, stored, storedStride, terms.length / 3, table + 4 * span.window, 0);
  }

  store(outer: number, column: number): void {
    const { size, kernels, samples } = this.machine;
    const { span, window, stride, table, pitch } = this;
    const { address, minus } = this.part;
    const from = span.table ? this.spare : window + (span.offset ?? 0) * stride;
    if (span.table) {
      samples.fill(0, from / size, (from + span.size * ROW) / size);
      kernels.foldRows(from, window, span.window, table);
      if (span.terms) kernels.addTerms(from, ROW, window, ROW, span.terms.length / 3, table + 4 * span.window, 1);
    }
    const at = outer * pitch + column;
    if (this.across > 0) kernels.copyRows(address + at, this.across, from, stride, span.size);
    else if (minus === undefined) kernels.rowsToLines(address + at, pitch, from, stride, span.size);
    else kernels.rowsToOriented(address + (at >> 1), minus + (at >> 1), pitch, from, stride, span.size);
  }
}

/** Runs a stage along one axis of a tile that lies in the scratch, a panel at a time. */
export class AxisFilter {
  private readonly splits: boolean;
  private readonly panels: Panels;
  private readonly signal: Port;
  private readonly low: Port;
  private readonly high: Port;

  constructor(
    private readonly machine: Machine,
    stage: Stage,
    direction: Direction,
    scratch: ScratchAllocator,
    maxGroups: number,
  ) {
    const { before, after } = operatorFor(stage, direction);
    this.splits = direction === 'forward';
    this.panels = takePanels(scratch, stage, direction, maxGroups);
    const { input, output, spare } = this.panels;
    const port = (reads: boolean, row: number, stride: number): Port => {
      const table = scratch.take(4 * TABLE_WORDS * (before + maxGroups * stage.step + after));
      return new Port(machine, (reads ? input : output) + row, stride, spare - before * ROW, table);
    };
    this.signal = port(this.splits, 0, ROW);
    this.low = port(!this.splits, 0, 2 * ROW);
    this.high = port(!this.splits, ROW, 2 * ROW);
  }

  run(tile: AxisTile, axis: number, whole: Part, low: Part, high: Part, outer: number, inner: number): void {
    const { lanes, size, words } = this.machine;
    const { before } = tile.operator;
    words.set(tile.constants);
    this.signal.open(tile.signal, this.splits ? before : 0, whole, axis, inner);
    this.low.open(tile.low, this.splits ? 0 : before, low, axis, inner);
    this.high.open(tile.high, this.splits ? 0 : before, high, axis, inner);
    // A last panel that would stick out steps back instead, and computes some lines again.
    if (inner === 1) {
      for (let line = 0; line < outer; line += lanes) this.panel(tile, Math.max(0, Math.min(line, outer - lanes)), 0);
      return;
    }
    for (let plane = 0; plane < outer; plane++)
      for (let column = 0; column < inner; column += lanes)
        this.panel(tile, plane, Math.max(0, Math.min(column, inner - lanes)) * size);
  }

  private panel({ operator, groups }: AxisTile, outer: number, column: number): void {
    const { input, output, spare } = this.panels;
    if (this.splits) {
      this.signal.load(outer, column);
      operator.run(this.machine.kernels, input, output, spare, groups);
      this.low.store(outer, column);
      this.high.store(outer, column);
    } else {
      this.low.load(outer, column);
      this.high.load(outer, column);
      operator.run(this.machine.kernels, input, output, spare, groups);
      this.signal.store(outer, column);
    }
  }
}
