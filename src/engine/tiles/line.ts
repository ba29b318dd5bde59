import type { Extension } from '../extension.js';
import type { Machine } from '../machine.js';
import { ROW } from '../simd-module.js';
import { type AxisPlan, type Direction, type Operator, operatorFor, type Stage, wholeLineStage } from '../stage.js';
import { addByElement, type Copy, copyInBulk } from './copy.js';
import { type LineBuffer, Margin } from './margin.js';
import { type Panels, ScratchAllocator, takePanels } from './scratch.js';

export type { LineBuffer };

/** A line's margins before its start and after its end. */
type Margins = readonly [Margin, Margin];

const newMargins = (): Margins => [new Margin(), new Margin()];

export interface LineOptions {
  /** Groups in a lane, for results that do not depend on how much is asked for at a time. */
  block?: number;
  /** The most groups that a run will have, if known: a short line then takes less scratch. */
  groups?: number;
  copy?: Copy;
}

/** Samples in a lane: enough for long copies and a small overlap. A power of two would crowd a few cache sets. */
const LANE_LENGTH = 1016;

function laneLength({ split }: Stage): number {
  return Math.max(LANE_LENGTH, 8 * split.before);
}

/** Runs a stage along a single line. The line is cut into overlapping blocks, one for each lane of a panel. */
export class LineFilter {
  /** The groups that fill a panel. */
  readonly stretch: number;
  private readonly reach: Pick<Operator, 'before' | 'after'>;
  private readonly fixed: boolean;
  private readonly block: number;
  private readonly copy: Copy;
  private readonly panels: Panels;
  /** Where a stretch of the line lies on its way to or from a panel. */
  private readonly staging: number;
  private readonly margins = { signal: newMargins(), low: newMargins(), high: newMargins() };
  /** The last short line that it ran whole, and the filter and plan that did so. */
  private whole: { of: AxisPlan; filter: LineFilter; plan: AxisPlan } | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly stage: Stage,
    private readonly direction: Direction,
    { block, groups = Number.POSITIVE_INFINITY, copy = copyInBulk }: LineOptions = {},
  ) {
    this.reach = operatorFor(stage, direction);
    this.fixed = block !== undefined;
    this.block = block ?? Math.min(this.blockFor(groups), Math.ceil(laneLength(stage) / stage.step));
    this.stretch = this.block * machine.lanes;
    this.copy = copy;
    const scratch = new ScratchAllocator(stage);
    this.panels = takePanels(scratch, stage, direction, this.block);
    this.staging = scratch.take(this.block * stage.step * ROW + (this.reach.before + this.reach.after) * machine.size);
    machine.reserve(scratch.end);
  }

  /** Computes `groups` groups from group `first` on. The adjoint adds to the signal. */
  run(plan: AxisPlan, signal: LineBuffer, low: LineBuffer, high: LineBuffer, first: number, groups: number): void {
    const { machine, stage, margins } = this;
    const whole = groups === plan.groups ? this.wholeFor(plan) : undefined;
    if (whole) {
      whole.filter.run(whole.plan, signal, low, high, first, groups);
      return;
    }
    const { operator } = plan;
    const { input, output, spare } = this.panels;
    const { step, bandStep } = stage;
    machine.words.set(stage.constants);
    for (let group = first; group < first + groups; group += this.stretch) {
      const count = Math.min(first + groups - group, this.stretch);
      const block = this.fixed ? this.block : this.blockFor(count);
      if (this.direction === 'forward') {
        this.load(input, ROW, signal, plan.signal, margins.signal, group * step, count * step, block * step);
        operator.run(machine.kernels, input, output, spare, block);
        this.store(output, 2 * ROW, low, plan.low, margins.low, group * bandStep, count * bandStep, block * bandStep);
        this.store(
          output + ROW,
          2 * ROW,
          high,
          plan.high,
          margins.high,
          group * bandStep,
          count * bandStep,
          block * bandStep,
        );
      } else {
        this.load(input, 2 * ROW, low, plan.low, margins.low, group * bandStep, count * bandStep, block * bandStep);
        this.load(
          input + ROW,
          2 * ROW,
          high,
          plan.high,
          margins.high,
          group * bandStep,
          count * bandStep,
          block * bandStep,
        );
        operator.run(machine.kernels, input, output, spare, block);
        this.store(output, ROW, signal, plan.signal, margins.signal, group * step, count * step, block * step);
      }
    }
  }

  /** A line no longer than a recursion's warm-up is faster in one lane, from its exact state, than spread over all. */
  private wholeFor(plan: AxisPlan): LineFilter['whole'] {
    if (this.whole?.of === plan) return this.whole;
    const { machine, direction, copy } = this;
    const short = !this.fixed && plan.groups * this.stage.step <= this.stage.split.before;
    const stage = short && wholeLineStage(this.stage, plan);
    if (!stage) return undefined;
    const filter = new LineFilter(machine, stage, direction, { block: plan.groups, copy });
    this.whole = { of: plan, filter, plan: { ...plan, operator: operatorFor(stage, direction) } };
    return this.whole;
  }

  private blockFor(groups: number): number {
    return Math.ceil(groups / this.machine.lanes);
  }

  /** Positions `start` to `start + count`, and the reach around them, go into lanes of `lane` samples each. */
  private load(
    rows: number,
    stride: number,
    line: LineBuffer,
    view: Extension,
    margins: Margins,
    start: number,
    count: number,
    lane: number,
  ): void {
    const { samples, size, lanes, kernels } = this.machine;
    const { before, after } = this.reach;
    const from = start - before - view.shift;
    const to = from + before + count + after;
    const base = this.staging / size - from;
    const inside = clamp(0, from, to);
    const outside = clamp(view.length, inside, to);
    margins[0].extend(samples, base, line, view, from, inside);
    this.copy(samples, base + inside, line.data, line.origin + inside, outside - inside);
    margins[1].extend(samples, base, line, view, outside, to);
    // Idle lanes would otherwise filter stale numbers, which may be subnormal and slow.
    if (count < lanes * lane) samples.fill(0, base + to, base + to + lanes * lane - count);
    kernels.linesToRows(rows - before * stride, stride, this.staging, lane * size, before + lane + after);
  }

  private store(
    rows: number,
    stride: number,
    line: LineBuffer,
    view: Extension,
    margins: Margins,
    start: number,
    count: number,
    lane: number,
  ): void {
    const { samples, size, kernels } = this.machine;
    kernels.rowsToLines(this.staging, lane * size, rows, stride, lane);
    const from = start - view.shift;
    const to = from + count;
    const base = this.staging / size - from;
    const inside = clamp(0, from, to);
    const outside = clamp(view.length, inside, to);
    const folds = this.direction === 'adjoint';
    (folds ? addByElement : this.copy)(line.data, line.origin + inside, samples, base + inside, outside - inside);
    if (!folds) return;
    margins[0].fold(samples, base, line, view, from, inside);
    margins[1].fold(samples, base, line, view, outside, to);
  }
}

function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}
