import type { Samples } from '../../core/signal.js';
import { BOUNDARIES } from '../../engine/boundaries.js';
import type { Extension } from '../../engine/extension.js';
import { type AxisPlan, planAxis } from '../../engine/stage.js';
import { type LineBuffer, LineFilter } from '../../engine/tiles/line.js';
import { type LevelLoop, type LoopSetup, NOTHING, type PyramidArrays } from './loop.js';

/** What a level takes from the level before it, or hands to the next: the signal or the lowpass. */
interface Side {
  readonly buffer: LineBuffer;
  readonly view: Extension;
  readonly perGroup: number;
}

interface Link {
  readonly level: number;
  readonly filter: LineFilter;
  readonly plan: AxisPlan;
  readonly from: Side;
  readonly to: Side;
  readonly high: LineBuffer;
  /** The groups that it computes at a time, and the samples before them that it or the mirror at the end may read. */
  readonly stretch: number;
  readonly history: number;
  done: number;
}

/** The index, in one of a link's arrays, at which its group `count` starts. */
function indexAt({ plan }: Link, { view, perGroup }: Side, count: number): number {
  return (plan.first + count) * perGroup - view.shift;
}

/**
 * The levels of a 1-D transform as a chain, in which each asks the one before it for just the next stretch. The
 * lowpasses between them are then short windows that slide along and stay in cache.
 */
export class LineLoop implements LevelLoop {
  private readonly links: Link[];

  constructor(private readonly setup: LoopSetup) {
    const { machine, direction, boundary, levels, keepLowpasses } = setup;
    const forward = direction === 'forward';
    // A periodic level reads its far end first, and an adjoint one adds to what it wrote before.
    const slides = BOUNDARIES[boundary].local && direction !== 'adjoint' && !keepLowpasses;
    const buffers = [...levels, 'lowpass'].map((): LineBuffer => ({ data: NOTHING, origin: 0 }));
    const links = levels.map(({ stage, shapes }, level): Link => {
      const plan = planAxis(stage, shapes.input[0], direction);
      const filter = new LineFilter(machine, stage, direction, { groups: plan.groups });
      const signal = { buffer: buffers[level], view: plan.signal, perGroup: stage.step };
      const low = { buffer: buffers[level + 1], view: plan.low, perGroup: stage.bandStep };
      const [from, to] = forward ? [signal, low] : [low, signal];
      const stretch = slides ? filter.stretch : plan.groups;
      const history = 2 * (plan.operator.before + plan.operator.after + stage.step);
      return { level, filter, plan, from, to, high: { data: NOTHING, origin: 0 }, stretch, history, done: 0 };
    });
    this.links = forward ? links : links.reverse();
  }

  run(signal: Samples, { lowpass, highpasses, lowpasses }: PyramidArrays): void {
    const { links } = this;
    const last = links.length - 1;
    const forward = this.setup.direction === 'forward';
    links[0].from.buffer.data = forward ? signal : lowpass.data;
    links[last].to.buffer.data = forward ? lowpass.data : signal;
    for (let k = 0; k <= last; k++) {
      const link = links[k];
      link.done = 0;
      link.high.data = highpasses[link.level][0].data;
      if (k === last) continue;
      if (lowpasses && this.setup.keepLowpasses) link.to.buffer.data = lowpasses[k].data;
      else this.openWindow(link, links[k + 1]);
    }
    while (links[last].done < links[last].plan.groups) this.advance(last);
    links[0].from.buffer.data = NOTHING;
    for (let k = 0; k <= last; k++) {
      links[k].to.buffer.data = NOTHING;
      links[k].high.data = NOTHING;
    }
  }

  private openWindow({ to, stretch, level }: Link, reader: Link): void {
    const size = stretch * to.perGroup + reader.stretch * reader.from.perGroup + 2 * reader.history;
    to.buffer.data = this.setup.workspace.get(Math.min(level, reader.level), Math.min(size, to.view.length));
    to.buffer.origin = 0;
  }

  private advance(k: number): void {
    const link = this.links[k];
    const { plan, from, to, done } = link;
    const groups = Math.min(link.stretch, plan.groups - done);
    if (k > 0) {
      const writer = this.links[k - 1];
      const needed = indexAt(link, from, done + groups) + plan.operator.after;
      const finishes = done + groups === plan.groups;
      while (writer.done < writer.plan.groups && (finishes || indexAt(writer, writer.to, writer.done) < needed))
        this.advance(k - 1);
    }
    if (done > 0 && k < this.links.length - 1) slide(link, this.links[k + 1]);
    const { direction } = this.setup;
    if (direction === 'adjoint') to.buffer.data.fill(0, 0, to.view.length);
    if (direction === 'forward') link.filter.run(plan, from.buffer, to.buffer, link.high, plan.first + done, groups);
    else link.filter.run(plan, to.buffer, from.buffer, link.high, plan.first + done, groups);
    link.done += groups;
  }
}

/** Moves what the reader still needs to the start of the window. */
function slide(writer: Link, reader: Link): void {
  const { buffer } = writer.to;
  const keep = indexAt(reader, reader.from, reader.done) - reader.history;
  if (buffer.origin + keep <= 0) return;
  buffer.data.copyWithin(0, buffer.origin + keep, buffer.origin + indexAt(writer, writer.to, writer.done));
  buffer.origin = -keep;
}
