import { type Copy, copyInBulk } from '../engine/tiles/copy.js';
import { StreamLevel } from './level.js';
import { Queue } from './queue.js';
import type { Schedule } from './schedule.js';

export interface CascadeOptions {
  /** Samples of the stream that the queues hold without growing. */
  capacity?: number;
  copy?: Copy;
}

/** All levels of a stream in one direction, each joined to the next by a queue. */
export class Cascade {
  readonly signal: Queue;
  readonly lowpass: Queue;
  readonly highpasses: readonly Queue[];
  /** Finest first. */
  readonly levels: readonly StreamLevel[];

  constructor(
    private readonly schedule: Schedule,
    private readonly splits: boolean,
    { capacity = 0, copy = copyInBulk }: CascadeOptions = {},
  ) {
    const { machine } = schedule;
    const reach = Math.max(...schedule.levels.map(({ stage }) => stage.split.before + stage.split.after));
    const queue = (rate: number): Queue => new Queue(machine.Samples, Math.ceil(capacity / rate) + reach + 16);
    this.signal = queue(1);
    this.lowpass = this.signal;
    const levels: StreamLevel[] = [];
    for (const level of schedule.levels) {
      const rate = (level.rate * level.stage.step) / level.stage.bandStep;
      const low = queue(rate);
      levels.push(new StreamLevel(machine, level, splits, this.lowpass, low, queue(rate), copy));
      this.lowpass = low;
    }
    this.levels = levels;
    this.highpasses = levels.map(({ high }) => high);
  }

  advance(): void {
    const last = this.levels.length - 1;
    for (let i = 0; i <= last; i++) this.levels[this.splits ? i : last - i].advance();
  }

  /** For a whole signal of this length: the samples that go into each level, and its two bands' lengths. */
  lengthsFor(length: number): { signal: number; low: number; high: number }[] {
    let next = length;
    return this.schedule.levels.map(({ stage }) => {
      const { signal, low, high } = length === 0 ? EMPTY : stage.layout(next);
      next = low.length;
      return { signal: signal.length, low: low.length, high: high.length };
    });
  }

  finish(length: number): void {
    if (length === 0) return;
    const lengths = this.lengthsFor(length);
    const last = this.levels.length - 1;
    for (let i = 0; i <= last; i++) {
      const level = this.splits ? i : last - i;
      this.levels[level].finish(lengths[level].signal);
    }
  }

  reset(): void {
    for (const level of this.levels) level.reset();
  }
}

const EMPTY = { signal: [], low: [], high: [] };
