import type { Machine } from '../engine/machine.js';
import { type AxisPlan, type Direction, planAxis } from '../engine/stage.js';
import type { Copy } from '../engine/tiles/copy.js';
import { type LineBuffer, LineFilter } from '../engine/tiles/line.js';
import type { Queue } from './queue.js';
import { groupsWithin, type ScheduledLevel } from './schedule.js';

/** The length of a signal whose end is not in sight. No run reaches it, and it is still a small integer. */
const OPEN = 2 ** 28;
const MOST_GROUPS = 2 ** 24;

/**
 * One level of a stream, in one direction. It drops what it no longer needs a whole group at a time, so what is
 * left is a short signal that ends as the real one does, and the batch code for the end of a signal applies.
 */
export class StreamLevel {
  private readonly filter: LineFilter;
  private readonly direction: Direction;
  private readonly open: AxisPlan;
  /** The queues of the signal, the lowpass and the highpass, and the same as the filter should see them. */
  private readonly queues: readonly Queue[];
  private readonly buffers: LineBuffer[];
  /** Samples of each queue that it reads in a group. */
  private readonly intake: number;
  private readonly history: number;
  /** The first group yet to be computed, counted from the start of the queues that it reads. */
  private next = 0;
  private dropped = 0;

  constructor(
    machine: Machine,
    private readonly level: ScheduledLevel,
    private readonly splits: boolean,
    readonly signal: Queue,
    readonly low: Queue,
    readonly high: Queue,
    copy: Copy,
  ) {
    const { stage, block, restarts } = level;
    const options = { copy, block: restarts ? block : undefined };
    this.direction = splits ? 'forward' : 'inverse';
    this.filter = new LineFilter(machine, stage, this.direction, options);
    this.open = planAxis(stage, OPEN, this.direction);
    this.queues = [signal, low, high];
    this.buffers = this.queues.map(({ data }) => ({ data, origin: 0 }));
    this.intake = splits ? stage.step : stage.bandStep;
    // Two groups more than the reach, for the padding and the mirror at the end.
    this.history = Math.ceil(this.open.operator.before / this.intake) + 2;
  }

  /** Computes every block whose samples have all arrived. */
  advance(): void {
    const { block, stage } = this.level;
    for (;;) {
      const available = this.splits ? this.signal.length : Math.min(this.low.length, this.high.length);
      const groups = Math.min(groupsWithin(available, this.next, this.open.operator, this.intake, block), MOST_GROUPS);
      if (groups === 0) return;
      this.run(this.open, groups, groups * stage.step, groups * stage.bandStep, groups * stage.bandStep);
      this.next += groups;
      this.forget();
    }
  }

  /** Computes the rest, given the length of this level's whole signal. */
  finish(length: number): void {
    const { stage } = this.level;
    const plan = planAxis(stage, length - this.dropped * stage.step, this.direction);
    const { signal, low, high, groups } = plan;
    const made = this.next * stage.bandStep;
    this.run(plan, groups - this.next, signal.length - this.next * stage.step, low.length - made, high.length - made);
  }

  reset(): void {
    this.next = 0;
    this.dropped = 0;
    for (const queue of this.queues) queue.clear();
  }

  /** Only the counts of the side that it writes matter. */
  private run(plan: AxisPlan, groups: number, signals: number, lows: number, highs: number): void {
    const { step, bandStep } = this.level.stage;
    this.aim(0, !this.splits, signals, step);
    this.aim(1, this.splits, lows, bandStep);
    this.aim(2, this.splits, highs, bandStep);
    this.filter.run(plan, this.buffers[0], this.buffers[1], this.buffers[2], this.next, groups);
  }

  /** A queue that is written gets `count` more samples, and group `next` lands on the first of them. */
  private aim(index: number, writes: boolean, count: number, perGroup: number): void {
    const queue = this.queues[index];
    this.buffers[index].origin = writes ? queue.extend(count) - this.next * perGroup : queue.origin;
    this.buffers[index].data = queue.data;
  }

  private forget(): void {
    const groups = this.next - this.history;
    if (groups <= 0) return;
    this.next -= groups;
    this.dropped += groups;
    if (this.splits) {
      this.signal.drop(groups * this.intake);
    } else {
      this.low.drop(groups * this.intake);
      this.high.drop(groups * this.intake);
    }
  }
}
